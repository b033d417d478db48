/**
 * Gives the statements of a program one at a time, with macros, repetitions, conditions and includes carried out.
 *
 * It keeps a stack of *frames*: the texts that are being read, innermost last. A statement's offsets are in the text
 * of `source`, or in one line of it: the host is told where they count from.
 */
import type { Span } from "@tsas/expr";
import type { Block, Control, ErrorNode, MacroCall, Statement } from "./ast.js";
import type { Grammar } from "./grammar/grammar.js";
import { DEFAULT_NESTING } from "./grammar/grammar.js";
import { keywordAt, nextDirective } from "./grammar/blocks.js";
import { BRANCHES } from "./grammar/controls.js";
import { asExpression, CONDITIONS, isNonZero, usage, type Facts } from "./macros/conditions.js";
import { MacroTable, type Expansion } from "./macros/macro-table.js";
import { limitError, problemOf, quote, SourceError, type Problem } from "./problem.js";
import type { Origin, Source, SourceMap } from "./source/source-map.js";

export interface ReaderLimits {
  /** Brackets and unary operators within each other. */
  readonly nesting: number;
  /** Macro calls, repetitions and includes within each other. */
  readonly depth: number;
  /** All the characters that macros, repetitions and includes add. */
  readonly expandedText: number;
  /** All the statements that macros and repetitions add. One with several operands or arguments counts for each. */
  readonly expandedStatements: number;
}

export const READER_LIMITS: ReaderLimits = {
  nesting: DEFAULT_NESTING,
  depth: 1000,
  expandedText: 64 * 2 ** 20,
  expandedStatements: 3_000_000,
};

export interface ReaderHost extends Facts {
  /** Throws a `SourceError` if there is no such file. */
  include(path: string, span: Span): { readonly name: string; readonly content: string | Uint8Array };
  /** A macro cannot take the name of a directive. */
  isDirective(name: string): boolean;
  /** Says which statement the spans from now on are in: its text starts at the location `base`. */
  begin(statement: Span, base: number): void;
  report(severity: "error" | "warning", problem: Problem): void;
}

/** Where the next statement is looked for. */
export interface Cursor {
  readonly source: Source;
  at: number;
  /** No statement starts from here on. */
  readonly end: number;
}

/** A whole line of a source, with its newline, and its offset there. */
export interface Line {
  readonly text: string;
  readonly start: number;
}

/** Carries out statements that need not be parsed. */
export interface Shortcut {
  /** Moves the cursor past as many as it can, up to a weight of `allowance`, and gives their weight. */
  run(cursor: Cursor, allowance: number): number;
  /** The line at the cursor, if that spares decoding the whole source. */
  lineAt(cursor: Cursor): Line | undefined;
  /** A statement that starts with this word may now be a macro's call. */
  avoid(word: string): void;
}

type Plain = Exclude<Statement, Control | Block | MacroCall>;

interface Frame extends Cursor {
  source: Source;
  readonly start: number;
  end: number;
  readonly kind: "file" | "macro" | "repeat";
  /** How many conditions were open when it started. */
  readonly conditions: number;
  /** Gives the source for the next time round, if there is one. */
  readonly again: (() => Source | undefined) | undefined;
  /** What one of its statements counts for. */
  weight: number;
}

interface Condition {
  /** Of the `.if`. */
  readonly span: Span;
  readonly source: Source;
  /** A branch has been taken, so the rest are skipped. */
  taken: boolean;
  sawElse: boolean;
}

/** An expansion costs about as much time and memory as this many statements, even when it is empty. */
const STATEMENTS_PER_EXPANSION = 8;
const STATEMENTS_PER_INCLUDE = 64;
/** A long `.rept` that defines no symbols is a table. It costs little, so its later rounds count for less. */
const FULL_ROUNDS = 100_000;
const LATER_ROUND = 1 / 8;
const DEFINES_SYMBOLS = /[=:]|\.(?:set|eq|rep|ir)/i;

export class Reader {
  /** The text of the latest statement. */
  source!: Source;
  readonly macros: MacroTable;
  shortcut: Shortcut | undefined = undefined;
  /** The location that the offsets of the latest statement count from. */
  private base = 0;
  private frame: Frame | undefined = undefined;
  private readonly outerFrames: Frame[] = [];
  private readonly conditions: Condition[] = [];
  private latestFile!: Source;
  private hasEnded = false;
  private text = 0;
  private statements = 0;

  constructor(
    public grammar: Grammar,
    private readonly sources: SourceMap,
    private readonly host: ReaderHost,
    private readonly limits: ReaderLimits,
  ) {
    this.macros = new MacroTable(grammar, host);
  }

  /** The latest statement comes from a macro or a repetition. */
  get isExpanding(): boolean {
    return this.frame !== undefined && this.frame.kind !== "file";
  }

  /** Starts on a file. Macros from earlier files stay defined. */
  open(name: string, content: string | Uint8Array): void {
    this.source = this.latestFile = this.sources.addFile(name, content);
    if (!this.hasEnded) this.push("file", this.source);
  }

  /** Reads `text` next, as the expansion of the latest statement. It is in AT&T syntax, whatever is around it. */
  insert(text: string, description: string, statement: Span): void {
    this.charge(text.length, STATEMENTS_PER_EXPANSION, statement);
    const origin = this.originOf(statement, description, this.base + statement.start);
    const { syntax, bareRegisters, mnemonics } = this.grammar.mode;
    const isPlain = syntax !== "intel" && !bareRegisters && mnemonics !== "intel";
    const switchBack = (): undefined => {
      this.grammar = this.grammar.switched({ syntax, bareRegisters, mnemonics });
    };
    this.push(
      "macro",
      this.sources.add(this.source.name, `${text}\n`, origin),
      statement,
      isPlain ? undefined : switchBack,
    );
    if (!isPlain) this.grammar = this.grammar.switched({ syntax: "att", bareRegisters: false, mnemonics: "att" });
  }

  /** Makes the end of the latest file the place of what is reported or inserted from now on. */
  standAtEnd(): void {
    const end = (this.source = this.latestFile).text.trimEnd().length;
    this.host.begin({ start: end, end }, (this.base = this.source.base));
  }

  /** Reads no further, in this file or a later one. */
  stop(): void {
    this.hasEnded = true;
    this.frame = undefined;
    this.outerFrames.length = this.conditions.length = 0;
  }

  next(): Plain | undefined {
    const { shortcut } = this;
    for (let frame = this.frame; frame !== undefined; frame = this.frame) {
      this.source = frame.source;
      if (shortcut !== undefined) {
        if (frame.kind === "file") shortcut.run(frame, Infinity);
        else {
          const allowance = (this.limits.expandedStatements - this.statements) / frame.weight;
          this.statements += shortcut.run(frame, allowance) * frame.weight;
        }
        const line = frame.at < frame.end ? shortcut.lineAt(frame) : undefined;
        const before = frame.at;
        const statement = line && this.readAlone(frame, line);
        if (statement !== undefined) return statement;
        if (frame.at > before) continue;
      }
      const text = frame.at < frame.end ? frame.source.text : "";
      const { grammar } = this;
      const at = grammar.boundaries.nextStatement(text, frame.at);
      if (at >= Math.min(frame.end, text.length)) {
        this.finishFrame(frame);
        continue;
      }
      const reply = this.macros.readCall(text, at) ?? grammar.read(text, at);
      const statement = reply.value!;
      frame.at = reply.index;
      this.begin(text, statement, frame.source.base);
      if (
        frame.kind !== "file" &&
        (this.statements += weightOf(statement) * frame.weight) > this.limits.expandedStatements
      ) {
        return this.errorNode(this.tooMuch(statement), statement);
      }
      const { kind } = statement;
      if (kind !== "control" && kind !== "block" && kind !== "call") {
        if (kind === "error" && CONDITIONS.has(keywordAt(text, at)))
          this.branch(this.openCondition(statement), undefined);
        return statement;
      }
      try {
        this.carryOut(statement);
      } catch (thrown) {
        return this.errorNode(thrown, statement);
      }
    }
    return undefined;
  }

  /** The statement at the cursor, if it is a plain one that needs no other line. The cursor passes over comments. */
  private readAlone(frame: Frame, { text, start }: Line): Plain | undefined {
    if (text.includes("/*")) return undefined;
    const at = this.grammar.boundaries.nextStatement(text, frame.at - start);
    frame.at = start + at;
    if (at === text.length || this.macros.readCall(text, at) !== undefined) return undefined;
    const { index, value } = this.grammar.read(text, at);
    const statement = value!;
    if (statement.kind === "error" || statement.kind === "control") return undefined;
    if (statement.kind === "block" || statement.kind === "call" || index >= text.length) return undefined;
    frame.at = start + index;
    this.begin(text, statement, frame.source.base + start);
    return statement;
  }

  private begin(text: string, statement: Statement, base: number): void {
    this.host.begin(statement, (this.base = base));
    const warning = this.grammar.lint(text, statement);
    if (warning !== undefined) this.host.report("warning", warning);
  }

  private errorNode(thrown: unknown, { start, end }: Span): ErrorNode {
    return { kind: "error", text: "", problem: problemOf(thrown), start, end };
  }

  private carryOut(statement: Control | Block | MacroCall): void {
    if (statement.kind === "call") return this.expand("macro", this.macros.expandCall(statement), statement);
    if (statement.kind === "control") return this.control(statement);
    const header = { start: statement.start, end: statement.header.end };
    if (statement.name.startsWith(".rep")) return this.repeat(statement, header);
    if (statement.name !== ".macro") {
      return this.expand("repeat", this.macros.expandRepeat(statement, this.source.base), header);
    }
    const name = this.macros.define(statement, this.source.base);
    this.shortcut?.avoid(name);
    if (this.host.isDirective(name)) {
      this.macros.remove(name);
      this.warn("macro-ignored", `${quote(name)} is a directive, so this macro is ignored`, header);
    }
  }

  private control(statement: Control): void {
    const { name, arguments: list } = statement;
    const test = CONDITIONS.get(name);
    if (test !== undefined) return this.branch(this.openCondition(statement), () => test(statement, this.host));
    const branch = BRANCHES.get(name);
    if (branch !== undefined) return this.nextBranch(branch, statement);
    switch (name) {
      case ".include":
        return this.include(statement);
      case ".purgem":
        for (const argument of list) {
          const macro = asExpression(argument);
          if (macro.kind !== "symbol") throw usage(statement, "the names of macros");
          if (!this.macros.remove(macro.name)) this.warn("no-such-macro", `${quote(macro.name)} is not a macro`, macro);
        }
        return;
      case ".altmacro":
      case ".noaltmacro":
        this.macros.alternate = name === ".altmacro";
        return;
      case ".exitm":
      case ".mexit":
        if (!this.isExpanding) return this.warn("unmatched", `\`${name}\` is outside any macro`, statement);
        this.conditions.length = Math.min(this.conditions.length, this.frame!.conditions);
        this.frame = this.outerFrames.pop();
        return;
      case ".end":
        return this.stop();
      default:
        return this.warn(
          "unmatched",
          `this \`${name}\` has no ${name === ".endm" ? "`.macro`" : "`.rept` or `.irp`"}`,
          statement,
        );
    }
  }

  private openCondition({ start, end }: Span): Condition {
    const condition = { span: { start, end }, source: this.source, taken: false, sawElse: false };
    this.conditions.push(condition);
    return condition;
  }

  private nextBranch(branch: "elseif" | "else" | "endif", statement: Control): void {
    const condition = this.conditions.at(-1);
    if (condition === undefined)
      throw new SourceError("unmatched", `this \`${statement.name}\` has no \`.if\``, statement);
    if (branch === "endif") return void this.conditions.pop();
    if (condition.sawElse)
      throw new SourceError("unmatched", `this \`${statement.name}\` comes after the \`.else\``, statement);
    condition.sawElse = branch === "else";
    this.branch(condition, () => branch === "else" || isNonZero(statement, this.host));
    if (branch === "else" && statement.arguments.length > 0) throw usage(statement, "no condition: that is `.elseif`");
  }

  /** Enters the branch or skips it. After a condition that cannot be decided, no branch is entered. */
  private branch(condition: Condition, holds: (() => boolean) | undefined): void {
    const wasTaken = condition.taken;
    let isEntered = false;
    condition.taken = true;
    try {
      if (!wasTaken && holds !== undefined) condition.taken = isEntered = holds();
    } finally {
      if (!isEntered) this.skipBranch(this.frame!);
    }
  }

  private skipBranch(frame: Frame): void {
    const { boundaries } = this.grammar;
    const { text } = frame.source;
    let at = nextDirective(text, frame.at, boundaries);
    const end = Math.min(frame.end, text.length);
    for (let depth = 0; at < end; at = nextDirective(text, boundaries.skipStatement(text, at), boundaries)) {
      const name = keywordAt(text, at);
      const branch = BRANCHES.get(name);
      if (branch !== undefined && depth === 0) break;
      depth += CONDITIONS.has(name) ? 1 : branch === "endif" ? -1 : 0;
    }
    frame.at = at;
  }

  private include(statement: Control): void {
    const [path, extra] = statement.arguments;
    if (path?.kind !== "string" || extra !== undefined) throw usage(statement, "a file's name in double quotes");
    const { name, content } = this.host.include(path.value, path);
    this.charge(content.length, STATEMENTS_PER_INCLUDE, statement);
    this.push("file", this.sources.addFile(name, content, this.originOf(statement, "included from here")), statement);
  }

  /** Unless it has `\+`, the body needs no change, so it is read where it stands. */
  private repeat(block: Block, span: Span): void {
    const { header, body } = block;
    const count = Number(this.host.constant(asExpression(header)));
    if (count < 0) throw new SourceError("out-of-range", `the number of repeats is negative: ${count}`, header);
    if (count === 0 || this.grammar.boundaries.nextStatement(this.source.text, body.start) >= body.end) return;
    if (body.text.includes("\\+")) {
      if (this.statements + count * STATEMENTS_PER_EXPANSION > this.limits.expandedStatements) throw this.tooMuch(span);
      return this.expand("repeat", this.macros.expandRounds(block, count, this.source.base), span);
    }
    const laterWeight = count > FULL_ROUNDS && !DEFINES_SYMBOLS.test(body.text) ? LATER_ROUND : 1;
    const rounds = Math.min(count, FULL_ROUNDS) + Math.max(count - FULL_ROUNDS, 0) * laterWeight;
    if (this.statements + rounds > this.limits.expandedStatements) throw this.tooMuch(span);
    this.charge(rounds * body.text.length, 0, span);
    const { source } = this;
    this.sources.noteRepeated(source, body);
    let done = 0;
    const again = (): Source | undefined => {
      if (++done === FULL_ROUNDS) this.frame!.weight = laterWeight;
      return done < count ? source : undefined;
    };
    this.push("repeat", source, span, again, body);
  }

  private expand(kind: Frame["kind"], { description, body, template, values }: Expansion, span: Span): void {
    const origin = this.originOf(span, description, body, kind === "repeat");
    const { name } = this.source;
    for (const each of values) this.charge(template.size(each), STATEMENTS_PER_EXPANSION, span);
    let index = 0;
    const again = (): Source | undefined =>
      index < values.length ? this.sources.add(name, template.fill(values[index++]), origin) : undefined;
    this.push(kind, again()!, span, again);
  }

  private push(kind: Frame["kind"], source: Source, cause?: Span, again?: Frame["again"], part?: Span): void {
    if (this.outerFrames.length >= this.limits.depth) {
      const help = kind === "file" ? "a file may be including itself" : "a recursive macro needs an `.if` that ends it";
      throw limitError(`macros and includes are nested more than ${this.limits.depth} deep`, cause, help, "depth");
    }
    if (this.frame !== undefined) this.outerFrames.push(this.frame);
    const { start, end } = part ?? { start: 0, end: source.content.length };
    this.frame = { source, at: start, start, end, kind, conditions: this.conditions.length, again, weight: 1 };
  }

  private finishFrame(frame: Frame): void {
    for (const { source, span } of this.conditions.splice(frame.conditions)) {
      this.host.begin(span, source.base);
      this.host.report("error", { code: "unclosed-condition", message: "this condition has no `.endif`", span });
    }
    const next = frame.again?.();
    if (next === undefined) {
      this.frame = this.outerFrames.pop();
      return;
    }
    if (next !== frame.source) frame.end = next.text.length;
    frame.source = next;
    frame.at = frame.start;
  }

  private originOf({ start, end }: Span, description: string, body?: number, isRepeat = false): Origin {
    return { start: this.base + start, end: this.base + end, description, body, isRepeat };
  }

  private charge(characters: number, statements: number, span: Span): void {
    this.text += characters;
    this.statements += statements;
    if (this.statements > this.limits.expandedStatements) throw this.tooMuch(span);
    if (this.text > this.limits.expandedText) {
      throw limitError(
        `macros, repetitions and includes expand to more than ${this.limits.expandedText} characters`,
        span,
        undefined,
        "expandedText",
      );
    }
  }

  private tooMuch(span: Span): SourceError {
    const message = `macros and repetitions expand to more than ${this.limits.expandedStatements} statements`;
    return limitError(
      message,
      span,
      "for many copies of a value, `.fill` and `.skip` need no expansion",
      "expandedStatements",
    );
  }

  private warn(code: string, message: string, span: Span): void {
    this.host.report("warning", { code, message, span });
  }
}

function weightOf(statement: Statement): number {
  const { kind } = statement;
  return (
    (kind === "instruction" ? statement.operands.length : kind === "directive" ? statement.arguments.length : 0) || 1
  );
}
