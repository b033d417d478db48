/** Source to a whole tree, for tools. Nothing is expanded or evaluated: the assembler uses `Reader` instead. */
import type { Statement } from "./ast.js";
import type { Diagnostic } from "./diagnostic.js";
import { gnuSyntax } from "./dialects/gnu.js";
import { solarisSyntax } from "./dialects/solaris.js";
import type { Rules, SyntaxDialect, SyntaxExtension } from "./grammar/extension.js";
import { grammarFor, type Grammar } from "./grammar/grammar.js";
import { MacroTable } from "./macros/macro-table.js";
import { problemOf, type Problem } from "./problem.js";
import { describe } from "./source/describe.js";
import { decodeSource } from "./source/encoding.js";
import { SourceMap } from "./source/source-map.js";

export interface SyntaxOptions {
  /** Default: `"solaris"`. */
  readonly dialect?: "solaris" | "gnu" | SyntaxDialect;
  readonly extensions?: readonly SyntaxExtension[];
}

export interface ParseOptions extends SyntaxOptions {
  /** For diagnostics. Default: `<input>`. */
  readonly filename?: string;
}

export interface Program {
  /** What the spans count in: the source, decoded, without a byte-order mark and with a last newline. */
  readonly text: string;
  readonly statements: readonly Statement[];
  /** One for each error node, and any warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

const DIALECTS = new Map([
  ["solaris", solarisSyntax],
  ["gnu", gnuSyntax],
]);

export function grammarOf({ dialect = "solaris", extensions }: SyntaxOptions): Grammar {
  const syntax = typeof dialect === "string" ? DIALECTS.get(dialect) : dialect;
  if (syntax === undefined) throw new RangeError(`the dialect must be "solaris" or "gnu", not "${dialect}"`);
  return grammarFor(syntax, extensions);
}

/** The finished rules of a dialect and its extensions, to use on their own or in a parser of yours. */
export function rulesOf(options: SyntaxOptions = {}): Rules {
  return grammarOf(options).rules;
}

export function parse(source: string | Uint8Array, options: ParseOptions = {}): Program {
  const grammar = grammarOf(options);
  const sources = new SourceMap();
  const { text } = sources.add(options.filename ?? "<input>", decodeSource(source));
  const macros = new MacroTable(grammar, { constant: () => 0, isDefined: () => false });
  const statements: Statement[] = [];
  const diagnostics: Diagnostic[] = [];
  const report = (severity: Diagnostic["severity"], problem: Problem, statement: Statement): void => {
    diagnostics.push(describe(sources, severity, problem, problem.span ?? statement));
  };
  for (let at = grammar.boundaries.nextStatement(text, 0); at < text.length;) {
    const reply = macros.readCall(text, at) ?? grammar.read(text, at);
    const statement = trackMacros(reply.value!, macros, text);
    statements.push(statement);
    const warning = grammar.dialect.lint?.(text, statement);
    if (warning !== undefined) report("warning", warning, statement);
    if (statement.kind === "error") report("error", statement.problem, statement);
    at = grammar.boundaries.nextStatement(text, reply.index);
  }
  return { text, statements, diagnostics };
}

/** A call's arguments are free text, so the parser must know which names are macros. */
function trackMacros(statement: Statement, macros: MacroTable, text: string): Statement {
  if (statement.kind === "control" && statement.name === ".purgem") {
    for (const argument of statement.arguments) if (argument.kind === "symbol") macros.remove(argument.name);
  } else if (statement.kind === "block" && statement.name === ".macro") {
    try {
      macros.define(statement, 0);
    } catch (thrown) {
      const problem = problemOf(thrown);
      const { start, end } = statement;
      // The two definitions may be in two branches of an `.if`.
      if (problem.code !== "macro-redefined")
        return { kind: "error", text: text.slice(start, end), problem, start, end };
    }
  }
  return statement;
}
