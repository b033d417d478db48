/** Splits the text after a macro's name into arguments, as GNU as does. */
import { isAt, NAME_PART, skipBlanks, skipPattern } from "../combinators/characters.js";
import { skipCharacter, skipString } from "../grammar/boundaries.js";
import { characterValue } from "../grammar/strings.js";

/** Besides names, GNU as counts these as words on x86, since an operand may start with them. */
const WORD_LIKE = "*%-([{}";
/** Anything but printable ASCII, and also a blank, `'` or `/`. A text without one has nothing to squeeze. */
const MAY_CHANGE = /[^!-&(-.0-~]/;
/** None of these ends an argument, or opens or closes anything. */
const PLAIN = /[^, <"'()[\]]*/y;

/**
 * Drops the blanks that do not stand between two words, so that `1 + 2` is one argument and `1 2` is two; so is
 * `1 -2`. A character constant becomes its number.
 */
export function squeeze(text: string): string {
  if (!MAY_CHANGE.test(text)) return text;
  let result = "";
  let afterWord = false;
  for (let at = 0; at < text.length;) {
    const start = skipBlanks(text, at);
    if (start === text.length) break;
    const first = text[start];
    const value = first === "'" ? characterValue(text, start) : undefined;
    const isWord = isAt(text, start, NAME_PART) || WORD_LIKE.includes(first) || first === '"' || value !== undefined;
    if (start > at && afterWord && (isWord || first === "\\")) result += " ";
    at = first === '"' ? skipString(text, start) : value !== undefined ? skipCharacter(text, start) : start + 1;
    result += value ?? text.slice(start, at);
    afterWord = isWord && value === undefined;
  }
  return result;
}

/** In `.altmacro` mode, gives the decimal value of the expression at `at`, and where that ends. */
export type Calculate = (text: string, at: number) => readonly [string, number];

/** A cursor in squeezed text. */
export class ArgumentReader {
  at = 0;

  constructor(
    readonly text: string,
    /** Present in `.altmacro` mode. */
    private readonly calculate: Calculate | undefined,
  ) {}

  get isDone(): boolean {
    return this.at >= this.text.length;
  }

  /** Consumes what a sticky pattern matches. */
  take(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at;
    const match = sticky.exec(this.text);
    if (match !== null) this.at = sticky.lastIndex;
    return match;
  }

  skipSeparator(): void {
    this.take(/ *,? */y);
  }

  rest(): string {
    const rest = this.text.slice(this.at);
    this.at = this.text.length;
    return rest;
  }

  value(): string {
    this.take(/ */y);
    const first = this.text[this.at];
    if (this.calculate === undefined) return first === '"' ? this.quoted() : this.bare();
    if (first === "%") {
      const [value, end] = this.calculate(this.text, this.at + 1);
      this.at = end;
      return value;
    }
    return first === "<" ? this.quoted() : first === '"' || first === "'" ? `"${this.quoted()}"` : this.bare();
  }

  /** A blank inside brackets belongs to the argument, but a comma ends it even there. */
  private bare(): string {
    const { text } = this;
    const start = this.at;
    const closers: string[] = [];
    for (; (this.at = skipPattern(PLAIN, text, this.at)) < text.length; this.at++) {
      const character = text[this.at];
      if (character === "," || (character === " " && closers.length === 0)) break;
      if (character === "<" && this.calculate !== undefined) break;
      if (character === '"' || character === "'") {
        const close = text.indexOf(character, this.at + 1);
        this.at = close < 0 ? text.length - 1 : close;
      } else if (character === "(" || character === "[") {
        closers.push(character === "(" ? ")" : "]");
      } else if (character === closers.at(-1)) {
        closers.pop();
      }
    }
    return text.slice(start, this.at);
  }

  /** One or more quoted pieces, without their quotes. */
  private quoted(): string {
    const { text } = this;
    const isAlternate = this.calculate !== undefined;
    let value = "";
    while (!this.isDone && (isAlternate ? `"'<` : '"').includes(text[this.at])) {
      const opener = text[this.at++];
      for (let depth = 1; !this.isDone;) {
        const character = text[this.at++];
        if (character === "!" && isAlternate) {
          value += text[this.at++] ?? "";
        } else if (opener === "<") {
          depth += character === "<" ? 1 : character === ">" ? -1 : 0;
          if (depth === 0) break;
          value += character;
        } else if (character === "\\") {
          value += character + (text[this.at++] ?? "");
        } else if (character !== opener || text[this.at++] === opener) {
          value += character;
        } else {
          this.at--;
          break;
        }
      }
    }
    return value;
  }
}
