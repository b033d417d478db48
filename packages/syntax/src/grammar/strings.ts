/** String literals and character constants. */
import type { Expression } from "@tsas/expr";
import type { StringLiteral } from "../ast.js";
import { BACKSLASH, isRawByte, NEWLINE, QUOTE, skipBlanks, skipLine, skipPattern } from "../combinators/characters.js";
import { miss, primitive, success, type Parser } from "../combinators/core.js";
import { SourceError } from "../problem.js";
import { TextBuilder } from "../source/encoding.js";
import { skipCharacter } from "./boundaries.js";

/** After a backslash, any other character stands for itself. */
const ESCAPES: Readonly<Record<string, number | undefined>> = { b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const NUMERIC_ESCAPE = /\d{1,3}|x[\da-f]*/iy;
const PLAIN_RUN = /[^"\\\n]*/y;
const A_STRING = ["a string"];

export const string: Parser<StringLiteral> = primitive((input, start) => {
  if (input.charCodeAt(start) !== QUOTE) return miss(start, A_STRING);
  // Debugging information has megabytes of names, which a pattern scans faster than a loop.
  let close = skipPattern(PLAIN_RUN, input, start + 1);
  let value = input.slice(start + 1, close);
  if (input.charCodeAt(close) === BACKSLASH) {
    const rest = new TextBuilder();
    close = readEscaped(input, close, rest);
    value += rest.finish();
  }
  if (input.charCodeAt(close) !== QUOTE) {
    const span = { start, end: skipLine(input, start) };
    throw new SourceError("unclosed-string", "this string has no closing quote", span, "for a new line, write \\n");
  }
  return success<StringLiteral>(skipBlanks(input, close + 1), { kind: "string", value, start, end: close + 1 });
});

/** Returns where the string stops. */
function readEscaped(input: string, at: number, text: TextBuilder): number {
  while (at < input.length) {
    const code = input.charCodeAt(at);
    if (code === QUOTE || code === NEWLINE) break;
    at++;
    if (code !== BACKSLASH) {
      text.add(code);
      continue;
    }
    NUMERIC_ESCAPE.lastIndex = at;
    const digits = NUMERIC_ESCAPE.exec(input)?.[0];
    if (digits !== undefined) text.addByte(escapedByte(digits));
    else if (input.startsWith("\r\n", at)) text.add(input.charCodeAt(++at));
    else if (at < input.length) text.add(ESCAPES[input[at]] ?? input.charCodeAt(at));
    at += digits?.length ?? 1;
  }
  return at;
}

function escapedByte(digits: string): number {
  if (digits[0] > "9") return parseInt(`0${digits.slice(1)}`.slice(-2), 16);
  let value = 0;
  for (const digit of digits) value = value * 8 + Number(digit);
  return value & 0xff;
}

/** Starts at an apostrophe: `'a`, `'a'`, `'\n'`. */
export const character: Parser<Expression> = primitive((input, start) => {
  const end = skipCharacter(input, start);
  const value = characterValue(input, start);
  if (value === undefined) {
    const message = "an apostrophe must be followed by one character of one byte";
    throw new SourceError("bad-character", message, { start, end }, "a string goes in double quotes");
  }
  return success<Expression>(skipBlanks(input, end), { kind: "integer", value, start, end });
});

export function characterValue(input: string, apostrophe: number): number | undefined {
  const isEscaped = input.charCodeAt(apostrophe + 1) === BACKSLASH;
  const at = apostrophe + (isEscaped ? 2 : 1);
  const code = input.charCodeAt(at);
  if (isEscaped && input[at] !== "v" && code < 0x80) return ESCAPES[input[at]] ?? code;
  return (code < 0x80 && code !== NEWLINE) || isRawByte(code) ? code & 0xff : undefined;
}
