/** Where statements start and end: comments, separators, and skipping text that is not to be parsed. */
import {
  APOSTROPHE,
  BACKSLASH,
  BLANK,
  classOf,
  HASH,
  NEWLINE,
  QUOTE,
  skipBlanks,
  skipLine,
  skipPattern,
  SLASH,
  STAR,
  TERMINATOR,
} from "../combinators/characters.js";
import type { SyntaxDialect } from "./extension.js";

/** None of these ends a statement, or starts a comment, a string or an escape. */
const PLAIN = /[^\n\r;#/"'\\]*/y;

export class Boundaries {
  private readonly slashComments: boolean;
  private readonly hashStatements: RegExp | undefined;

  constructor(dialect: SyntaxDialect) {
    this.slashComments = dialect.slashComments;
    this.hashStatements = dialect.hashStatements;
  }

  /** A comment that spans lines ends a statement too. */
  isEnd(input: string, at: number): boolean {
    const code = input.charCodeAt(at);
    if ((classOf(code) & TERMINATOR) !== 0 || code === HASH) return true;
    return code === SLASH && (this.slashComments || input.charCodeAt(at + 1) === STAR);
  }

  /** Skips blanks, separators and comments. It stops at a comment that is never closed. */
  nextStatement(input: string, at: number): number {
    while (at < input.length) {
      const code = input.charCodeAt(at);
      if ((classOf(code) & (BLANK | TERMINATOR)) !== 0) {
        at++;
      } else if (code === SLASH && input.charCodeAt(at + 1) === STAR) {
        const close = input.indexOf("*/", at + 2);
        if (close < 0) break;
        at = close + 2;
      } else if (code === SLASH || (code === HASH && !this.isHashStatement(input, at))) {
        at = skipLine(input, at);
      } else {
        break;
      }
    }
    return at;
  }

  /** Where the statement that is under way at `at` ends, whatever it holds. */
  skipToEnd(input: string, at: number): number {
    while (!this.isEnd(input, (at = skipBlanks(input, skipPattern(PLAIN, input, at))))) {
      const code = input.charCodeAt(at);
      if (code === QUOTE) at = skipString(input, at);
      else if (code === APOSTROPHE) at = skipCharacter(input, at);
      else at += code === BACKSLASH && input.charCodeAt(at + 1) === SLASH && this.slashComments ? 2 : 1;
    }
    return at;
  }

  /** Where to go on after a statement that starts at `at` and cannot be read. Always further on. */
  skipStatement(input: string, at: number): number {
    if (input.startsWith("/*", at)) return input.length;
    return input.charCodeAt(at) === HASH ? skipLine(input, at) : Math.max(this.skipToEnd(input, at), at + 1);
  }

  private isHashStatement(input: string, at: number): boolean {
    if (this.hashStatements === undefined) return false;
    // After a statement, `# if it fails` is only a comment.
    let before = at - 1;
    while (before >= 0 && (classOf(input.charCodeAt(before)) & BLANK) !== 0) before--;
    if (before >= 0 && (classOf(input.charCodeAt(before)) & TERMINATOR) === 0) return false;
    this.hashStatements.lastIndex = at + 1;
    return this.hashStatements.test(input);
  }
}

/** Past the closing quote, or at the end of the line if there is none. */
export function skipString(input: string, at: number): number {
  for (at++; at < input.length; at++) {
    const code = input.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === NEWLINE) return at;
    if (code === BACKSLASH) at++;
  }
  return input.length;
}

/** Past `'a`, `'a'` or `'\n'`. */
export function skipCharacter(input: string, at: number): number {
  at += input.charCodeAt(at + 1) === BACKSLASH ? 2 : 1;
  if (at >= input.length || input.charCodeAt(at) === NEWLINE) return Math.min(at, input.length);
  return input.charCodeAt(at + 1) === APOSTROPHE ? at + 2 : at + 1;
}
