/** A statement: a label, an assignment, a directive or an instruction. */
import type { Statement } from "../ast.js";
import { COLON, EQUALS, isAt, NAME_START, QUOTE, skipBlanks, skipName } from "../combinators/characters.js";
import {
  pattern,
  primitive,
  refuse,
  required,
  sequence,
  stepFor,
  stepOf,
  stepsByCharacter,
  success,
  type Parser,
} from "../combinators/core.js";
import { SourceError } from "../problem.js";
import { skipString } from "./boundaries.js";
import type { Rules } from "./extension.js";
import { expectedError, expecting } from "./mistakes.js";

const A_STATEMENT = "an instruction, a directive or a label";

const numericLabel: Parser<Statement> = required(
  pattern(/(\d{1,15})[ \t]*:/y, "a label", (match, start, end) => ({
    kind: "numeric-label",
    label: Number(match[1]),
    start,
    end,
  })),
  (input, at) => expectedError(A_STATEMENT, input, at, "a name cannot start with a digit"),
);

/** All other comments are skipped before a statement starts. */
const unclosedComment = refuse(
  (_, start) => new SourceError("unclosed-comment", "this comment has no closing `*/`", { start, end: start + 2 }),
);

export function statementRule(rules: Rules, directive: Parser<Statement>): Parser<Statement> {
  const name = stepOf(rules.name);
  const label = primitive<Statement>((input, start) => {
    const reply = name._(input, start);
    if (!reply.status) return reply;
    const end = reply.index + 1;
    return success<Statement>(skipBlanks(input, end), { kind: "label", name: reply.value.name, start, end });
  });
  const definition = sequence(
    pattern(/==?/y, "`=`", (match) => match[0] as "=" | "=="),
    required(rules.expression, expecting("a value after `=`")),
    (operator, value) => ({ operator, value }),
  );
  const assignment = sequence(rules.name, definition, ({ name, start }, { operator, value }): Statement => ({
    kind: "assignment",
    name,
    operator,
    value,
    start,
    end: value.end,
  }));
  const byStart = stepsByCharacter<Statement>(
    { "0123456789": numericLabel, "/": unclosedComment, ".": directive },
    rules.instruction,
  );
  return primitive((input, at) => {
    const first = input.charCodeAt(at);
    // Any name can be a label, so what follows the first word decides.
    const end = first === QUOTE ? skipString(input, at) : isAt(input, at, NAME_START) ? skipName(input, at) : at;
    const next = end === at ? 0 : input.charCodeAt(skipBlanks(input, end));
    if (next === COLON) return stepOf(label)._(input, at);
    return (next === EQUALS ? stepOf(assignment) : stepFor(byStart, first))._(input, at);
  });
}

export function notAStatement(input: string, at: number): SourceError {
  return expectedError(A_STATEMENT, input, at);
}
