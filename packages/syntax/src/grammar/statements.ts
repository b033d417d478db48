/** A statement: a label, an assignment, a directive or an instruction. */
import type { Statement } from "../ast.js";
import { COLON, DOT, EQUALS, QUOTE, skipBlanks, skipName } from "../combinators/characters.js";
import {
  byFirstCharacter,
  choose,
  pattern,
  refuse,
  required,
  sequence,
  symbol,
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
  const label = sequence(rules.name, symbol(":"), ({ name, start }, end): Statement => ({
    kind: "label",
    name,
    start,
    end,
  }));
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
  const { instruction } = rules;
  // Any name can be a label, so what follows the first word decides.
  const named = choose<Statement>((input, at) => {
    const first = input.charCodeAt(at);
    const next = input.charCodeAt(skipBlanks(input, first === QUOTE ? skipString(input, at) : skipName(input, at)));
    return next === COLON ? label : next === EQUALS ? assignment : first === DOT ? directive : instruction;
  });
  return byFirstCharacter<Statement>({ "0123456789": numericLabel, "/": unclosedComment }, named);
}

export function notAStatement(input: string, at: number): SourceError {
  return expectedError(A_STATEMENT, input, at);
}
