/**
 * All the fixups, in the order that they were made. Debugging information has hundreds of thousands, and an object for
 * each would cost more in memory and garbage collection than the work on it. So a fixup is a row of words, and is an
 * object only if it has a suffix or a number that needs more than a word.
 */
import type { Integer, Relocatable } from "@tsas/expr";
import type { Writable } from "../../writable.js";
import type { AsmSymbol } from "../symbols/symbol.js";
import { NO_RELOCATION, type Fixup } from "./fixup.js";
import type { Fragment } from "./section.js";

type Row = Writable<Fixup>;

// The words of a row. Fragments and symbols are given by their places in lists.
/** For a row that stands for an object: the complement of that object's place. */
const FRAGMENT = 0;
const OFFSET = 1;
/** From the highest: the flags, the size in five bits, and the type in nine. */
const FLAGS_SIZE_TYPE = 2;
const PLUS = 3;
const MINUS = 4;
const CONSTANT = 5;
const START = 6;
const END = 7;
const ROW_WORDS = 8;

const TYPE_MASK = 0x1ff;
const LARGEST_CHUNK = 8192 * ROW_WORDS;

export class FixupList {
  private readonly chunks: Int32Array[] = [];
  private chunk = new Int32Array(0);
  private used = 0;
  private readonly fragments: Fragment[] = [];
  private lastFragment: Fragment | undefined = undefined;
  private readonly symbols: (AsmSymbol | undefined)[] = [undefined];
  private readonly objects: Fixup[] = [];

  /** `start` and `end` are locations. */
  add(
    fragment: Fragment,
    offset: number,
    size: number,
    flags: number,
    { plus, minus, modifier }: Relocatable<AsmSymbol>,
    constant: Integer,
    start: number,
    end: number,
    type = NO_RELOCATION,
  ): void {
    if (this.used === this.chunk.length) this.addChunk();
    const { chunk, used: at } = this;
    this.used = at + ROW_WORDS;
    if (modifier !== undefined || !isWord(constant) || !isWord(offset) || !isWord(end)) {
      chunk[at + FRAGMENT] = ~this.objects.length;
      this.objects.push({ fragment, offset, size, flags, plus, minus, constant, modifier, type, start, end });
      return;
    }
    if (fragment !== this.lastFragment) this.fragments.push((this.lastFragment = fragment));
    chunk[at + FRAGMENT] = this.fragments.length - 1;
    chunk[at + OFFSET] = offset;
    chunk[at + FLAGS_SIZE_TYPE] = (flags << 14) | (size << 9) | (type - NO_RELOCATION);
    chunk[at + PLUS] = this.numberOf(plus);
    chunk[at + MINUS] = this.numberOf(minus);
    chunk[at + CONSTANT] = constant;
    chunk[at + START] = start;
    chunk[at + END] = end;
  }

  /** The object that `visit` gets is reused. If it is turned into a relocation, that is kept. */
  forEach(visit: (fixup: Fixup) => void): void {
    const row = blankRow(this.fragments[0]);
    for (const chunk of this.chunks) {
      const end = chunk === this.chunk ? this.used : chunk.length;
      for (let at = 0; at < end; at += ROW_WORDS) this.visitRow(chunk, at, row, visit);
    }
  }

  private visitRow(chunk: Int32Array, at: number, row: Row, visit: (fixup: Fixup) => void): void {
    const place = chunk[at + FRAGMENT];
    if (place < 0) return visit(this.objects[~place]);
    const packed = chunk[at + FLAGS_SIZE_TYPE];
    const type = (row.type = (packed & TYPE_MASK) + NO_RELOCATION);
    row.fragment = this.fragments[place];
    row.offset = chunk[at + OFFSET];
    row.size = (packed >> 9) & 0x1f;
    row.flags = packed >> 14;
    const plus = (row.plus = this.symbols[chunk[at + PLUS]]);
    row.minus = this.symbols[chunk[at + MINUS]];
    const constant = (row.constant = chunk[at + CONSTANT]);
    row.start = chunk[at + START];
    row.end = chunk[at + END];
    visit(row);
    if (row.type === type && row.plus === plus && row.constant === constant) return;
    if (!isWord(row.constant)) {
      chunk[at + FRAGMENT] = ~this.objects.length;
      this.objects.push({ ...row });
      return;
    }
    chunk[at + FLAGS_SIZE_TYPE] = (packed & ~TYPE_MASK) | (row.type - NO_RELOCATION);
    chunk[at + PLUS] = this.numberOf(row.plus);
    chunk[at + CONSTANT] = row.constant;
  }

  private numberOf(symbol: AsmSymbol | undefined): number {
    return symbol === undefined ? 0 : (symbol.fixupNumber ||= this.symbols.push(symbol) - 1);
  }

  private addChunk(): void {
    this.chunk = new Int32Array(Math.min(4 * this.used + 2 * ROW_WORDS, LARGEST_CHUNK));
    this.chunks.push(this.chunk);
    this.used = 0;
  }
}

function isWord(value: Integer): value is number {
  return typeof value === "number" && (value | 0) === value;
}

function blankRow(fragment: Fragment): Row {
  const [plus, minus, modifier] = [undefined, undefined, undefined];
  return { fragment, offset: 0, size: 0, flags: 0, plus, minus, constant: 0, modifier, type: 0, start: 0, end: 0 };
}
