/**
 * Symbols by name. Most of a compiler's labels are `.L`, a few letters and a serial number, such as `.LVL12`. Those are
 * kept in arrays by that number, which needs no hashing and keeps neighbours in the source near in memory.
 */
import type { AsmSymbol } from "./symbol.js";

const PAGE_BITS = 6;
const PAGE_SIZE = 1 << PAGE_BITS;
const MOST_LETTERS = 4;
const MOST_DIGITS = 7;
const [DOT, ZERO, UPPER_A, UPPER_L, LOWER_Z] = [...".0ALz"].map((character) => character.charCodeAt(0));

type Page = (AsmSymbol | undefined)[];

interface Series {
  readonly stem: string;
  readonly pages: (Page | undefined)[];
}

export class Names {
  private readonly others = new Map<string, AsmSymbol>();
  /** By the letters, six bits to each. */
  private readonly allSeries = new Map<number, Series>();
  // Of the name that was looked up last.
  private series: Series | undefined = undefined;
  private serial = 0;

  get(name: string): AsmSymbol | undefined {
    const series = (this.series = this.seriesOf(name));
    if (series === undefined) return this.others.get(name);
    const index = this.serial >> PAGE_BITS;
    return index < series.pages.length ? series.pages[index]?.[this.serial & (PAGE_SIZE - 1)] : undefined;
  }

  /** The symbol must have the name that was looked up last. */
  put(symbol: AsmSymbol): void {
    const { series, serial } = this;
    if (series === undefined) return void this.others.set(symbol.stem, symbol);
    symbol.stem = series.stem;
    symbol.serial = serial;
    (series.pages[serial >> PAGE_BITS] ??= new Array<undefined>(PAGE_SIZE).fill(undefined))[serial & (PAGE_SIZE - 1)] =
      symbol;
  }

  /** Nothing, for a name that has no serial number. */
  private seriesOf(name: string): Series | undefined {
    const { length } = name;
    if (length < 3 || name.charCodeAt(1) !== UPPER_L || name.charCodeAt(0) !== DOT) return undefined;
    let letters = 0;
    let serial = 0;
    let digits = 0;
    for (let at = 2; at < length; at++) {
      const code = name.charCodeAt(at);
      if (code >= UPPER_A) {
        if (code > LOWER_Z || digits > 0 || at === 2 + MOST_LETTERS) return undefined;
        letters = (letters << 6) | (code - UPPER_A + 1);
      } else {
        // `.L01` is not `.L1`.
        if (code < ZERO || code > ZERO + 9 || digits === MOST_DIGITS || (digits > 0 && serial === 0)) return undefined;
        serial = serial * 10 + (code - ZERO);
        digits++;
      }
    }
    this.serial = serial;
    return digits === 0 ? undefined : (this.allSeries.get(letters) ?? this.addSeries(letters, name.slice(0, -digits)));
  }

  private addSeries(letters: number, stem: string): Series {
    const series = { stem, pages: [] };
    this.allSeries.set(letters, series);
    return series;
  }
}
