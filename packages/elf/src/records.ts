/** What an `ObjectWriter` has been told, checked and ready for `serialize`. The records double as the user's handles. */
import type { Integer } from "./integers.js";

export class SectionRecord {
  link: SectionRecord | "symbols" | undefined = undefined;
  group: GroupRecord | undefined = undefined;
  symbol: SymbolRecord | undefined = undefined;
  relocationCount = 0;

  constructor(
    readonly owner: ObjectRecord,
    /** Position in `owner.sections`. */
    readonly id: number,
    readonly name: string,
    readonly type: number,
    readonly flags: number,
    readonly alignment: number,
    readonly entrySize: number,
    readonly info: number,
    readonly data: Uint8Array | undefined,
    readonly size: Integer,
  ) {}
}

/** In place of a reserved index: the symbol is in the section of the group whose signature it is. */
export const IN_OWN_GROUP = -1;

export class SymbolRecord {
  constructor(
    readonly owner: ObjectRecord,
    /** Position in `owner.symbols`, plus one: 0 stands for no symbol. */
    readonly id: number,
    readonly name: string,
    /** Absent for a symbol with a `reservedIndex`. */
    readonly section: SectionRecord | undefined,
    readonly reservedIndex: number,
    readonly value: Integer,
    readonly size: Integer,
    readonly binding: number,
    readonly type: number,
    readonly other: number,
  ) {}
}

export interface GroupRecord {
  readonly signature: SymbolRecord;
  readonly sections: readonly SectionRecord[];
  readonly comdat: boolean;
}

/** Where each field of a relocation is, among its `STRIDE` words in a chunk of a `RelocationList`. */
export const SECTION_AND_SIZE = 0;
export const OFFSET = 1;
export const TYPE = 2;
export const SYMBOL = 3;
export const ADDEND_LOW = 4;
export const ADDEND_HIGH = 5;
export const STRIDE = 6;
/** The low bits of `SECTION_AND_SIZE`: how many bytes of the addend go into the section's contents. */
export const SIZE_BITS = 4;

const LARGEST_CHUNK = 16_384 * STRIDE;

/** Relocations can number a million, so they are words in chunks: no object for each, and no copying on growth. */
export class RelocationList {
  private readonly full: Int32Array[] = [];
  private chunk = new Int32Array(0);
  private used = 0;

  add(
    section: number,
    storedSize: number,
    offset: number,
    type: number,
    symbol: number,
    low: number,
    high: number,
  ): void {
    if (this.used === this.chunk.length) {
      this.full.push(this.chunk);
      this.chunk = new Int32Array(Math.min(4 * this.used + 2 * STRIDE, LARGEST_CHUNK));
      this.used = 0;
    }
    const { chunk, used } = this;
    chunk[used + SECTION_AND_SIZE] = (section << SIZE_BITS) | storedSize;
    chunk[used + OFFSET] = offset;
    chunk[used + TYPE] = type;
    chunk[used + SYMBOL] = symbol;
    chunk[used + ADDEND_LOW] = low;
    chunk[used + ADDEND_HIGH] = high;
    this.used = used + STRIDE;
  }

  chunks(): Int32Array[] {
    return [...this.full, this.chunk.subarray(0, this.used)];
  }
}

export interface ObjectRecord {
  readonly bits: 32 | 64;
  readonly machine: number;
  readonly osAbi: number;
  readonly abiVersion: number;
  readonly flags: number;
  readonly rela: boolean;
  readonly sections: SectionRecord[];
  readonly symbols: SymbolRecord[];
  readonly groups: GroupRecord[];
  readonly relocations: RelocationList;
}
