/** The syntax of the Solaris assembler. */
import type { Statement } from "../ast.js";
import { isAt, NAME_PART, skipName, SLASH } from "../combinators/characters.js";
import { byFirstCharacter, firstOf, pattern, refuse, required, sequence } from "../combinators/core.js";
import type { Operator, SyntaxDialect } from "../grammar/extension.js";
import { expecting } from "../grammar/mistakes.js";
import { quote, SourceError, type Problem } from "../problem.js";
import { GNU_OPERATORS } from "./gnu.js";

/** With `*` or `%`, the author probably expects precedence too, and would silently get another value. */
function bare(operator: string, meaning: string): Operator {
  return {
    refuse: {
      code: "bare-operator",
      message: `a bare \`${operator}\` is not an operator in the Solaris dialect`,
      help:
        `for ${meaning} write \\${operator}, and group with [ ], since operators apply from left to right\n` +
        `for GNU's operators and precedence, assemble with --dialect=gnu`,
    },
  };
}

const { "/": _slash, "!!": _doubleBang, ...SHARED_OPERATORS } = GNU_OPERATORS;

/** With a blank after the `#`, only what no comment would say counts: `# if it fails` is a comment. */
const HASH_STATEMENTS =
  /(?:include|define|undef|if|ifdef|ifndef|elif|else|endif|pragma|error|ident)\b|[ \t]+(?:include[ \t]*["<]|ident[ \t]*"|define[ \t]+[A-Z_]{2}|ifn?def[ \t]+\w+[ \t]*$)/my;

const needsPreprocessor = refuse((input, start) => {
  const end = skipName(input, start + 1 + input.slice(start + 1, start + 80).search(/\w/));
  const message = `${quote(input.slice(start, end))} is for the C preprocessor, which has not run`;
  return new SourceError("needs-preprocessor", message, { start, end }, "assemble with -P");
});

export const solarisSyntax: SyntaxDialect = {
  slashComments: true,
  precedence: false,
  ampersandParameters: false,
  hashStatements: HASH_STATEMENTS,
  operators: {
    ...SHARED_OPERATORS,
    "\\*": { means: "*" },
    "\\/": { means: "/" },
    "\\%": { means: "%" },
    "!": { means: "&~" },
    "*": bare("*", "a product"),
    "%": bare("%", "a remainder"),
  },
  rules: {
    statement: (previous, rules) => {
      const ident = sequence(
        pattern(/#[ \t]*(?:pragma[ \t]+)?ident\b/y, "#ident", () => undefined),
        required(rules.string, expecting("a string")),
        (_, text, start): Statement => ({ kind: "directive", name: ".ident", arguments: [text], start, end: text.end }),
      );
      return byFirstCharacter({ "#": firstOf(ident, needsPreprocessor) }, previous);
    },
  },
  lint: tightSlash,
};

/** `32/2` is 32 and a comment. */
function tightSlash(text: string, statement: Statement): Problem | undefined {
  const { end } = statement;
  if (text.charCodeAt(end) !== SLASH || !(isAt(text, end + 1, NAME_PART) || "[(".includes(text[end + 1])))
    return undefined;
  if (!endsInTerm(statement)) return undefined;
  return {
    code: "slash-comment",
    message: "this `/` starts a comment, though it looks like division",
    help: "to divide, write \\/\nfor a comment, put a space before it",
    span: { start: end, end: end + 1 },
  };
}

function endsInTerm(statement: Statement): boolean {
  if (statement.kind === "assignment") return true;
  if (statement.kind === "directive" || statement.kind === "control") {
    const last = statement.arguments.at(-1);
    return last !== undefined && last.kind !== "string";
  }
  const last = statement.kind === "instruction" ? statement.operands.at(-1) : undefined;
  return last?.kind === "immediate" || (last?.kind === "memory" && last.end === last.displacement?.end);
}
