/** Reads the source: gives the reader of `@tsas/syntax` the files and the facts that it asks for. */
import type { Expression, Integer, Span } from "@tsas/expr";
import { SourceError, type Problem } from "@tsas/syntax";
import type { Needs } from "../directives/tools.js";
import type { Vocabulary } from "../instructions/explain.js";
import type { AssembleOptions, InputFile, Limits } from "../options.js";
import { BLOCK_CLOSERS, CONTROL_NAMES, Reader } from "../reading.js";
import type { Grammar, ReaderHost } from "../reading.js";
import type { SourceMap } from "../sources.js";
import { quote } from "../wording.js";
import { withoutBraceComments } from "./brace-comments.js";
import type { Tables } from "./tables.js";

export class Source implements ReaderHost, Vocabulary {
  readonly reader: Reader;

  constructor(
    private readonly tools: Needs<"sections">,
    private readonly tables: Tables,
    grammar: Grammar,
    sources: SourceMap,
    private readonly options: AssembleOptions,
    limits: Limits,
  ) {
    this.reader = new Reader(grammar, sources, this, limits);
    this.reader.macros.alternate = options.alternateMacros === true;
  }

  open(file: InputFile): void {
    const { name, content } = this.prepared(file);
    this.reader.open(name, content);
  }

  begin(statement: Span, base: number): void {
    this.tools.reporter.statement = statement;
    this.tools.reporter.base = base;
  }

  constant(expression: Expression): Integer {
    return this.tools.evaluator.constant(expression);
  }

  isDefined(name: string): boolean {
    const symbol = this.tools.symbols.find(name);
    if (symbol?.isDefined || symbol?.isCommon) return true;
    return name.startsWith("%") || this.tools.sections.find(name) !== undefined;
  }

  isDirective(name: string): boolean {
    return (
      this.tables.directives.has(name) ||
      this.reader.grammar.isSwitch(name) ||
      BLOCK_CLOSERS.has(name) ||
      CONTROL_NAMES.has(name)
    );
  }

  /** Those that the reader carries out too, and macros. */
  directiveNames(): string[] {
    return [
      ...this.tables.directives.keys(),
      ...this.reader.grammar.switchNames(),
      ...CONTROL_NAMES,
      ...BLOCK_CLOSERS.keys(),
      ...this.reader.macros.names(),
    ];
  }

  otherMnemonics(): string[] {
    return [...this.reader.macros.names(), ...this.tables.instructions.keys()];
  }

  include(path: string, span: Span): InputFile {
    return this.prepared(this.readFile(path, span));
  }

  report(severity: "error" | "warning", problem: Problem): void {
    if (severity === "error") this.tools.reporter.error(problem);
    else this.tools.reporter.doubt(problem);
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
    if (file === undefined || file === null) throw fail("there is no such file", "-I adds a folder to look in");
    if (typeof file.content === "string" || ArrayBuffer.isView(file.content)) return file;
    const help = "return { name, content }, with a string or a Uint8Array as the content, and no promise";
    throw fail("`readFile` gave something that is not a file", help);
  }

  private prepared(file: InputFile): InputFile {
    return this.options.braceComments ? { name: file.name, content: withoutBraceComments(file.content) } : file;
  }
}
