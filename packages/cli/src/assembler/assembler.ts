/**
 * The state of one assembly, and the first of its two halves: each statement in turn defines symbols or appends to a
 * section. `finish.ts` has the second half. What differs between dialects comes from `policies` and the tables.
 */
import { integer, type Expression, type Integer, type Span } from "@tsas/expr";
import {
  SourceError,
  type CustomDirective,
  type Directive,
  type Instruction,
  type Problem,
  type Statement,
} from "@tsas/syntax";
import {
  BLOCK_CLOSERS,
  CONTROL_NAMES,
  grammarFor,
  problemOf,
  quote,
  Reader,
  SourceMap,
  type Grammar,
  type ReaderHost,
} from "@tsas/syntax/internal";
import { Frames } from "./debug/frames.js";
import { Lines } from "./debug/lines.js";
import { withoutBraceComments } from "./dialects/brace-comments.js";
import { NUMBER_DIRECTIVES, writeValue } from "./directives/data.js";
import { alignTo, boundaryOf } from "./directives/padding.js";
import type { Assembly, Dialect, DirectiveDefinition, Expansion, Policies, PseudoInstruction } from "./extension.js";
import { Bundles } from "./instructions/bundles.js";
import { InstructionWriter } from "./instructions/encode.js";
import { Processor } from "./instructions/processor.js";
import { Listing } from "./listing.js";
import type { AssembleOptions, InputFile, Limits } from "./options.js";
import { Repeats } from "./repeats.js";
import { Reporter } from "./reporter.js";
import { Output } from "./sections/output.js";
import { SectionTable } from "./sections/table.js";
import { assign } from "./symbols/assign.js";
import { Evaluator } from "./symbols/evaluator.js";
import type { Resolver } from "./symbols/resolver.js";
import { SymbolTable } from "./symbols/table.js";
import { tablesFor } from "./tables.js";
import { reportUnreadable, unknownDirective } from "./unknown-statements.js";

/** In a smaller file, remembering statements costs more than it saves. */
const LEAST_FOR_REPEATS = 8192;

export class Assembler implements Assembly, ReaderHost {
  readonly policies: Policies;
  /** The class of the object, which `.code16` and the like do not change. */
  readonly objectBits: 32 | 64;
  readonly relaxesRelocations: boolean;
  readonly sources: SourceMap;
  readonly reporter: Reporter;
  readonly output: Output;
  readonly sections: SectionTable;
  readonly symbols: SymbolTable;
  readonly evaluator: Evaluator;
  readonly processor: Processor;
  readonly instructions: InstructionWriter;
  readonly bundles = new Bundles(this);
  readonly frames = new Frames(this);
  readonly lines: Lines;
  readonly listing: Listing | undefined;
  /** For each mnemonic, the latest extension's first. */
  readonly pseudoInstructions: ReadonlyMap<string, readonly PseudoInstruction[]>;

  /** Of the directive at hand, for messages. */
  directiveName = "";
  /** From `.file`. */
  readonly fileNames: string[] = [];
  readonly printed: string[] = [];
  readonly attributes = new Map<number, number | string>();
  /** Work that directives leave for when the whole source has been read, and for when addresses are known. */
  readonly beforeLayout: (() => void)[] = [];
  readonly afterLayout: ((resolver: Resolver) => void)[] = [];
  knownMnemonics: readonly string[] | undefined = undefined;

  private readonly directives: ReadonlyMap<string, DirectiveDefinition>;
  private readonly grammar: Grammar;
  private readonly reader: Reader;
  private repeats: Repeats | undefined = undefined;
  /** One that is being expanded does not see its own result. */
  private readonly expanding: PseudoInstruction[] = [];

  constructor(
    dialect: Dialect,
    readonly options: AssembleOptions,
    readonly limits: Limits,
  ) {
    const { extensions = [] } = options;
    const tables = tablesFor(dialect, extensions);
    this.directives = tables.directives;
    this.pseudoInstructions = tables.instructions;
    this.policies = dialect.policies;
    this.objectBits = options.bits ?? this.policies.defaultBits;
    this.relaxesRelocations = options.relaxRelocations ?? this.policies.relaxRelocations;
    this.grammar = grammarFor(dialect, extensions, limits.nesting);
    this.sources = new SourceMap(!options.ignoreLineMarkers);
    this.reporter = new Reporter(this.sources, this.policies.severities, options);
    this.output = new Output(this.reporter, limits.objectSize);
    this.sections = new SectionTable(this.output, this.reporter, this.objectBits);
    this.symbols = new SymbolTable(this.reporter);
    this.evaluator = new Evaluator(this.symbols, this.output, this.reporter, this.grammar.operations, this.sections);
    this.processor = new Processor(this.objectBits, tables.rows, this.policies, options);
    this.instructions = new InstructionWriter(this);
    this.lines = new Lines(this);
    this.listing = options.listing ? new Listing(this) : undefined;
    this.reader = new Reader(this.grammar, this.sources, this, limits);
    this.reader.macros.alternate = options.alternateMacros === true;
  }

  assembleFile({ name, content }: InputFile): void {
    const { reader, reporter, listing } = this;
    reader.open(name, this.options.braceComments ? withoutBraceComments(content) : content);
    // An extension's rules may read the same text in another way each time, and a listing needs every statement.
    const mayRepeat = content.length >= LEAST_FOR_REPEATS && !this.options.extensions?.length && listing === undefined;
    const repeats = mayRepeat ? (this.repeats ??= new Repeats(this, reader, this.grammar.boundaries)) : undefined;
    while (!reporter.isHalted && this.step(repeats));
  }

  /** Carries out the next statement, if there is one. */
  private step(repeats: Repeats | undefined): boolean {
    repeats?.replay();
    const statement = this.reader.next();
    if (statement === undefined) return false;
    try {
      if (this.listing === undefined) this.carryOut(statement);
      else this.record(this.listing, statement);
    } catch (thrown) {
      this.reporter.error(problemOf(thrown));
    }
    repeats?.learn(statement);
    return true;
  }

  /** A method of its own, so that its closure costs nothing on each statement of a run without a listing. */
  private record(listing: Listing, statement: Statement): void {
    listing.record(statement, () => this.carryOut(statement));
  }

  /** Nothing is waiting to be told of the next bytes. */
  get onlyAppends(): boolean {
    const { lines, output } = this;
    return (
      !lines.isPending && !lines.describesSource && this.bundles.size === 1 && output.part.section.watcher === undefined
    );
  }

  /** Goes up whenever a statement depends on a symbol or its place, or draws a remark. */
  get effects(): number {
    return this.evaluator.references + this.reporter.remarks + this.output.placeholders;
  }

  /** Whether the statement, if it has no `effects`, always gives the same bytes. */
  isPlain(statement: Statement): boolean {
    if (statement.kind === "instruction") return !this.pseudoInstructions.has(statement.mnemonic);
    return statement.kind === "directive" && NUMBER_DIRECTIVES.has(this.directives.get(statement.name)!);
  }

  private carryOut(statement: Statement): void {
    switch (statement.kind) {
      case "instruction":
        return this.instruction(statement);
      case "directive":
        return this.directive(statement, statement.arguments);
      case "label":
        this.output.place(this.symbols.claim(statement.name, statement.start));
        if (this.lines.marksLabels) this.lines.noteLabel();
        return;
      case "numeric-label":
        return void this.output.place(this.symbols.claimNumeric(statement.label, statement.start));
      case "assignment":
        return assign(this, statement.name, statement, statement.value, statement.operator === "=" ? "set" : "formula");
      case "custom":
        return this.directive(statement, statement.value);
      case "error":
        return reportUnreadable(this, statement);
      default:
        throw new SourceError("unsupported", "an extension must give macros and conditions as text, not as statements");
    }
  }

  private directive(statement: Directive | CustomDirective, value: unknown): void {
    const { name } = statement;
    const definition = this.directives.get(name);
    if (definition === undefined) throw unknownDirective(this, name, statement.start);
    this.directiveName = name;
    const expansion = definition.run(value, this);
    if (expansion !== undefined) this.expand(expansion, name);
  }

  private instruction(statement: Instruction): void {
    const candidates = this.pseudoInstructions.size === 0 ? undefined : this.pseudoInstructions.get(statement.mnemonic);
    if (candidates !== undefined && candidates.some((pseudo) => this.tryPseudo(pseudo, statement))) return;
    if (this.bundles.size === 1) return this.instructions.write(statement);
    this.bundles.lock();
    try {
      this.instructions.write(statement);
    } finally {
      this.bundles.unlock();
    }
  }

  private tryPseudo(pseudo: PseudoInstruction, statement: Instruction): boolean {
    const expansion = this.expanding.includes(pseudo) ? undefined : pseudo(statement, this);
    if (expansion === undefined) return false;
    this.expanding.push(pseudo);
    try {
      // Prefixes that the expansion has not taken over would otherwise be lost.
      const { prefixes } = statement;
      const keepsPrefixes =
        typeof expansion !== "string" &&
        expansion.some((each) => each.kind === "instruction" && each.prefixes.length > 0);
      if (prefixes.length > 0 && !keepsPrefixes)
        throw new SourceError("bad-prefix", `${quote(statement.mnemonic)} takes no prefix`);
      this.expand(expansion, statement.mnemonic);
    } finally {
      this.expanding.pop();
    }
    return true;
  }

  private expand(expansion: Expansion, name: string): void {
    if (typeof expansion === "string")
      this.reader.insert(expansion, `in the expansion of ${quote(name)}`, this.reporter.statement);
    else if (Array.isArray(expansion)) for (const statement of expansion) this.carryOut(statement);
  }

  /** Of every directive, those that the reader carries out too. */
  directiveNames(): string[] {
    return [...this.directives.keys(), ...CONTROL_NAMES, ...BLOCK_CLOSERS.keys()];
  }

  macroNames(): Iterable<string> {
    return this.reader.macros.names();
  }

  // What the reader asks.

  begin(statement: Span, base: number): void {
    this.reporter.statement = statement;
    this.reporter.base = base;
  }

  isDefined(name: string): boolean {
    const symbol = this.symbols.find(name);
    if (symbol?.isDefined || symbol?.details?.common !== undefined) return true;
    return name.startsWith("%") || this.sections.find(name) !== undefined;
  }

  isDirective(name: string): boolean {
    return this.directives.has(name) || BLOCK_CLOSERS.has(name) || CONTROL_NAMES.has(name);
  }

  include(path: string, span: Span): InputFile {
    const { name, content } = this.readFile(path, span);
    return { name, content: this.options.braceComments ? withoutBraceComments(content) : content };
  }

  report(severity: "error" | "warning", problem: Problem): void {
    if (severity === "error") this.reporter.error(problem);
    else this.reporter.doubt(problem);
  }

  readFile(path: string, span: Span): InputFile {
    const { readFile } = this.options;
    const fail = (reason: string, help?: string): SourceError =>
      new SourceError("cannot-read", `cannot read ${quote(path)}: ${reason}`, span, help);
    if (readFile === undefined) throw fail("this assembly has no access to files", "pass `readFile` to assemble()");
    let file: InputFile | undefined;
    try {
      file = readFile(path, this.reader.source.name);
    } catch (thrown) {
      throw fail(thrown instanceof Error ? thrown.message : String(thrown));
    }
    if (file === undefined) throw fail("there is no such file", "-I adds a folder to look in");
    return file;
  }

  // What extensions may do.

  get bits(): 16 | 32 | 64 {
    return this.processor.bits;
  }

  bytes(bytes: ArrayLike<number>): void {
    const wrong = Array.from(bytes).findIndex((byte) => !Number.isInteger(byte) || byte < -128 || byte > 255);
    if (wrong >= 0) throw new SourceError("out-of-range", `${bytes[wrong]} is not a byte`);
    this.output.bytes(bytes);
  }

  data(value: Expression | Integer, size: 1 | 2 | 4 | 8): void {
    writeValue(this, expressionOf(value), size);
  }

  align(boundary: number): void {
    alignTo(this, boundaryOf(this, integer(boundary)));
  }

  constant(expression: Expression): Integer {
    return this.evaluator.constant(expression);
  }

  label(name: string): void {
    this.output.place(this.symbols.claim(name, -1));
  }

  assign(name: string, value: Expression | Integer): void {
    assign(this, name, this.reporter.statement, expressionOf(value), "set");
  }

  warn(problem: Problem): void {
    this.reporter.doubt(problem);
  }
}

function expressionOf(value: Expression | Integer): Expression {
  return typeof value === "object" ? value : integer(value);
}
