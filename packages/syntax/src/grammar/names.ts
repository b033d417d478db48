/** The names of symbols and registers. */
import type { RegisterReference, SymbolReference } from "@tsas/expr";
import {
  beforeBlanks,
  isAt,
  NAME_START,
  OPEN_PAREN,
  PERCENT,
  skipBlanks,
  skipName,
} from "../combinators/characters.js";
import { byFirstCharacter, map, miss, primitive, stepOf, success, type Parser } from "../combinators/core.js";
import { keyword } from "../combinators/keywords.js";
import { SourceError } from "../problem.js";
import { expectedError } from "./mistakes.js";
import { string } from "./strings.js";

const A_NAME = ["a name"];
const A_REGISTER = ["a register"];

const plainName: Parser<SymbolReference> = primitive((input, start) => {
  if (!isAt(input, start, NAME_START)) return miss(start, A_NAME);
  const end = skipName(input, start + 1);
  return success<SymbolReference>(skipBlanks(input, end), {
    kind: "symbol",
    name: input.slice(start, end),
    start,
    end,
  });
});

const quotedName = map(string, ({ value, start, end }): SymbolReference => {
  if (value === "" || value.includes("\0")) {
    throw new SourceError("bad-name", "a name cannot be empty or hold a NUL", { start, end });
  }
  return { kind: "symbol", name: value, start, end };
});

export const name: Parser<SymbolReference> = byFirstCharacter({ '"': quotedName }, plainName);

const STACK_INDEX = /\([ \t]*(\d+)[ \t]*\)/y;

/** Any word after a `%`: which of them are registers is the instruction set's business. */
export function registerRule(): Parser<RegisterReference> {
  const word = stepOf(keyword("a register", (text) => text));
  return primitive((input, start) => {
    if (input.charCodeAt(start) !== PERCENT) return miss(start, A_REGISTER);
    const reply = word._(input, skipBlanks(input, start + 1));
    if (!reply.status) throw expectedError("a register's name", input, reply.furthest);
    let { value: name, index: next } = reply;
    if (input.charCodeAt(next) === OPEN_PAREN && name === "st") {
      STACK_INDEX.lastIndex = next;
      const match = STACK_INDEX.exec(input);
      if (match === null) throw expectedError("a number from 0 to 7 in brackets", input, next + 1);
      name = `st(${match[1]})`;
      next = skipBlanks(input, STACK_INDEX.lastIndex);
    }
    return success<RegisterReference>(next, { kind: "register", name, start, end: beforeBlanks(input, start, next) });
  });
}
