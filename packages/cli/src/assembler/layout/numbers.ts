/** Tails that hold a number in as few bytes as it needs. */
import { leb128Size, writeLeb128, type Integer, type Span } from "@tsas/expr";
import { writeInteger } from "../sections/fixup.js";
import type { Fragment } from "../sections/section.js";
import type { SymbolValue } from "../symbols/symbol.js";
import { ComputedTail, type Finish, type Pass, type Tail } from "./tail.js";

// An exception table's length may span an alignment that shrinks when the length takes another byte, and so on for
// ever. Like GNU as, the alignment first adds padding; if that does not help, the number keeps its larger size.
const SHRINKS_BEFORE_PADDING = 2;
const MOST_SHRINKS = 8;

export class Leb128 extends ComputedTail implements Tail {
  private shrinks = 0;

  constructor(
    value: SymbolValue,
    private readonly signed: boolean,
    at: Span,
  ) {
    super(value, at);
  }

  estimate(): number {
    this.shrinks = 0;
    return 1;
  }

  measure(_at: number, _fragment: Fragment, pass: Pass): number {
    const size = leb128Size(this.guess(pass.resolver), this.signed);
    if (size < this.size && ++this.shrinks > MOST_SHRINKS) return this.size;
    if (size > this.size) pass.isBouncing = this.shrinks >= SHRINKS_BEFORE_PADDING;
    return size;
  }

  write(bytes: Uint8Array | undefined, at: number, _fragment: Fragment, finish: Finish): void {
    const value = this.final(finish);
    if (value !== undefined) writeLeb128(bytes!, at, value, this.signed, this.size);
  }
}

const ADVANCE_LOC = 0x40;
/** `DW_CFA_advance_loc1`, `2` and `4`, by the size of the whole instruction. */
const ADVANCE_OPCODES: Readonly<Record<number, number>> = { 2: 2, 3: 3, 5: 4 };

/** The shortest call frame instruction that advances by a distance. */
export class FrameAdvance extends ComputedTail implements Tail {
  constructor(
    distance: SymbolValue,
    /** The size for a distance of 0, which needs no instruction. */
    private readonly leastSize: 0 | 1,
    at: Span,
  ) {
    super(distance, at);
  }

  estimate(): number {
    return this.leastSize;
  }

  measure(_at: number, _fragment: Fragment, { resolver }: Pass): number {
    return this.sizeFor(this.guess(resolver));
  }

  write(bytes: Uint8Array | undefined, at: number, _fragment: Fragment, finish: Finish): void {
    const distance = this.final(finish) ?? 0;
    if (distance < 0 || distance > 0xffff_ffff) {
      finish.reporter.errorAt(this, { code: "out-of-range", message: `a frame cannot advance by ${distance} bytes` });
    } else if (this.size > 0) {
      bytes![at] = ADVANCE_OPCODES[this.size] ?? ADVANCE_LOC + Number(distance);
      writeInteger(bytes!, at + 1, distance, this.size - 1);
    }
  }

  private sizeFor(distance: Integer): number {
    return distance === 0 ? this.leastSize : distance < 0x40 ? 1 : distance < 0x100 ? 2 : distance < 0x10000 ? 3 : 5;
  }
}
