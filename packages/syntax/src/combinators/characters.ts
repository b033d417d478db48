/** What each character may be part of, and the scans that every token is built on. */
import { RAW_BYTE } from "../source/encoding.js";

export const NAME_START = 1;
export const NAME_PART = 2;
export const DIGIT = 4;
export const BLANK = 8;
/** A newline, `;` or the end of the text. */
export const TERMINATOR = 16;

export const NEWLINE = 0x0a;
const RETURN = 0x0d;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const PERCENT = 0x25;
export const APOSTROPHE = 0x27;
export const OPEN_PAREN = 0x28;
export const CLOSE_PAREN = 0x29;
export const STAR = 0x2a;
export const COMMA = 0x2c;
export const HYPHEN = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const EQUALS = 0x3d;
export const AT_SIGN = 0x40;
export const BACKSLASH = 0x5c;
export const OPEN_BRACE = 0x7b;

const ASCII_CLASSES = new Uint8Array(128);
for (const [characters, flags] of [
  ["abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_.$", NAME_START | NAME_PART],
  ["0123456789", DIGIT | NAME_PART],
  [" \t\v\f", BLANK],
  ["\n\r;", TERMINATOR],
] as const) {
  for (let i = 0; i < characters.length; i++) ASCII_CLASSES[characters.charCodeAt(i)] = flags;
}

/** No-break and other wide spaces, and a byte-order mark that joining files has left in the middle. */
const WIDE_BLANK = /[\u00a0\u2000-\u200b\u202f\u205f\u3000\ufeff\udca0]/;
/** Quotes and dashes that a word processor puts in. As names, they would turn a typo into an undefined symbol. */
const TYPOGRAPHIC = /[\u2010-\u201f\u2212\udc91-\udc94\udc96\udc97]/;

export function classOf(code: number): number {
  return code < 128 ? ASCII_CLASSES[code] : classOfWide(code);
}

function classOfWide(code: number): number {
  if (Number.isNaN(code)) return TERMINATOR;
  const character = String.fromCharCode(code);
  return WIDE_BLANK.test(character) ? BLANK : TYPOGRAPHIC.test(character) ? 0 : NAME_START | NAME_PART;
}

export function isAt(input: string, at: number, flags: number): boolean {
  return (classOf(input.charCodeAt(at)) & flags) !== 0;
}

/** A pattern takes longer to start than a loop, and then runs faster. C++ names have hundreds of characters. */
const LONG_NAME = 24;
const ASCII_NAME_PARTS = /[\w.$]*/y;

export function skipName(input: string, start: number): number {
  let at = start;
  while ((classOf(input.charCodeAt(at)) & NAME_PART) !== 0) {
    if (++at - start === LONG_NAME) at = skipPattern(ASCII_NAME_PARTS, input, at);
  }
  return at;
}

/** The pattern is sticky, and matches the empty text too. */
export function skipPattern(sticky: RegExp, input: string, at: number): number {
  sticky.lastIndex = at;
  return sticky.test(input) ? sticky.lastIndex : at;
}

/** Skips white space, and block comments that end on the line where they start. */
export function skipBlanks(input: string, at: number): number {
  for (;;) {
    const code = input.charCodeAt(at);
    if ((classOf(code) & BLANK) !== 0) {
      at++;
      continue;
    }
    if (code !== SLASH) return at;
    const end = skipInlineComment(input, at);
    if (end === at) return at;
    at = end;
  }
}

function skipInlineComment(input: string, start: number): number {
  if (input.charCodeAt(start + 1) !== STAR) return start;
  for (let at = start + 2; at < input.length && input.charCodeAt(at) !== NEWLINE; at++) {
    if (input.charCodeAt(at) === STAR && input.charCodeAt(at + 1) === SLASH) return at + 2;
  }
  return start;
}

export function skipLine(input: string, at: number): number {
  while (at < input.length && input.charCodeAt(at) !== NEWLINE && input.charCodeAt(at) !== RETURN) at++;
  return at;
}

/** Where the text that leads up to `at` ends, without the blanks after it. */
export function beforeBlanks(input: string, start: number, at: number): number {
  while (at > start && isAt(input, at - 1, BLANK)) at--;
  return at;
}

/** The text of the token at `at`, for a message. */
export function tokenAt(input: string, at: number): string {
  const isSigil = "%$@#".includes(input[at]);
  return input.slice(at, Math.max(skipName(input, isSigil ? at + 1 : at), at + 1));
}

export function isRawByte(code: number): boolean {
  return code >= RAW_BYTE + 0x80 && code <= RAW_BYTE + 0xff;
}
