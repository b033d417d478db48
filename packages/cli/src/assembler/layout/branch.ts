/** A `jmp` or conditional jump, which takes two bytes until its target proves to be out of reach. */
import { STB, STT, STV } from "@tsas/elf";
import { add, relocatable, type Relocatable, type Span } from "@tsas/expr";
import { BRANCH, PC_RELATIVE, SIGNED, VIA_PLT, writeInteger } from "../sections/fixup.js";
import type { FixupList } from "../sections/fixup-list.js";
import type { Fragment } from "../sections/section.js";
import { isAddress, type Resolver } from "../symbols/resolver.js";
import { AsmSymbol, isExported } from "../symbols/symbol.js";
import type { Finish, Pass, Tail } from "./tail.js";

export const SHORT_SIZE = 2;
export const SHORT_JUMP = 0xeb;
const LONG_JUMP = 0xe9;

/** What the long form is like. */
export interface Reach {
  /** Of the distance. */
  readonly fieldSize: 2 | 4;
  readonly viaPlt: boolean;
  /** Before the 386, a conditional jump is always short, so the opposite one skips over a long `jmp`. */
  readonly skipsJump: boolean;
}

export const REACHES = {
  8086: { fieldSize: 2, viaPlt: false, skipsJump: true },
  16: { fieldSize: 2, viaPlt: false, skipsJump: false },
  32: { fieldSize: 4, viaPlt: false, skipsJump: false },
  64: { fieldSize: 4, viaPlt: true, skipsJump: false },
} as const satisfies Record<number, Reach>;

export class Branch implements Tail, Span {
  size = SHORT_SIZE;
  /** Where it goes, if that is in its own section and cannot be replaced at link time. */
  target: Fragment | undefined = undefined;
  targetOffset = 0;
  /** The target's place depends on the layout in more than being a label. */
  isComputed = false;
  /** Nearly always a plain symbol, which needs no object of its own. */
  private readonly goal: AsmSymbol | Relocatable<AsmSymbol>;

  constructor(
    private readonly shortOpcode: number,
    private readonly reach: Reach,
    value: Relocatable<AsmSymbol>,
    readonly start: number,
    readonly end: number,
  ) {
    const { plus, minus, constant, modifier } = value;
    this.goal = plus !== undefined && minus === undefined && constant === 0 && modifier === undefined ? plus : value;
  }

  private get value(): Relocatable<AsmSymbol> {
    return this.goal instanceof AsmSymbol ? relocatable(this.goal) : this.goal;
  }

  get absorbs(): boolean {
    return false;
  }

  get longSize(): number {
    const { fieldSize, skipsJump } = this.reach;
    return (this.shortOpcode === SHORT_JUMP ? 1 : skipsJump ? 3 : 2) + fieldSize;
  }

  estimate(_at: number, fragment: Fragment, resolver: Resolver): number {
    const { plus, minus, modifier } = this.value;
    this.isComputed = plus?.fragment === undefined ? plus?.definition !== undefined : minus !== undefined;
    if (plus !== undefined && isBoundHere(plus, modifier)) this.aim(fragment, resolver);
    return this.target === undefined ? this.longSize : SHORT_SIZE;
  }

  measure(at: number, fragment: Fragment, { stretch, regions, resolver }: Pass): number {
    if (this.size !== SHORT_SIZE) return this.size;
    if (this.isComputed) this.aim(fragment, resolver);
    const target = this.target!;
    let goal = target.address + this.targetOffset;
    if (stretch !== 0 && target.index > fragment.index) {
      // The target has not moved yet. It will, unless padding on the way absorbs the stretch; then the next pass tells.
      if (stretch < 0 || regions[target.index] === regions[fragment.index]) goal += stretch;
      else if (goal <= at) return SHORT_SIZE;
    }
    return isInShortReach(goal - at) ? SHORT_SIZE : this.longSize;
  }

  write(bytes: Uint8Array | undefined, at: number, fragment: Fragment, { fixups }: Finish): void {
    const { size, target, shortOpcode } = this;
    const fieldSize = size === SHORT_SIZE ? 1 : this.reach.fieldSize;
    if (size === SHORT_SIZE) {
      bytes![at] = shortOpcode;
    } else if (shortOpcode === SHORT_JUMP) {
      bytes![at] = LONG_JUMP;
    } else if (this.reach.skipsJump) {
      bytes!.set([shortOpcode ^ 1, 1 + fieldSize, LONG_JUMP], at);
    } else {
      bytes![at] = 0x0f;
      bytes![at + 1] = shortOpcode + 0x10;
    }
    const field = at + size - fieldSize;
    if (target !== undefined && !this.isComputed && fieldSize !== 2) {
      return writeInteger(bytes!, field, target.address + this.targetOffset - (at + size), fieldSize);
    }
    this.addFixup(fixups, fragment, field - fragment.address, fieldSize);
  }

  private addFixup(fixups: FixupList, fragment: Fragment, offset: number, size: number): void {
    const { target, value } = this;
    let flags = PC_RELATIVE | BRANCH | (size === 2 ? 0 : SIGNED);
    if (this.reach.viaPlt && mayNeedPlt(value)) flags |= VIA_PLT;
    // A target that is bound here needs no relocation, even if it is global.
    const bound =
      target === undefined ? value : relocatable(fragment.section.symbol, target.address + this.targetOffset);
    fixups.add(fragment, offset, size, flags, bound, add(bound.constant, -size), this.start, this.end);
  }

  private aim(fragment: Fragment, resolver: Resolver): void {
    const value = this.isComputed ? resolver.reduce(this.value, this) : this.value;
    if (!isAddress(value) || value.plus.fragment?.section !== fragment.section || typeof value.constant !== "number")
      return;
    this.target = value.plus.fragment;
    this.targetOffset = value.plus.offset + value.constant;
  }
}

/** `distance` is from the start of the branch. */
export function isInShortReach(distance: number): boolean {
  return distance - SHORT_SIZE >= -128 && distance - SHORT_SIZE <= 127;
}

/** Whether a jump can go straight to this symbol, because no other definition can take its place. */
function isBoundHere(symbol: AsmSymbol, modifier: string | undefined): boolean {
  const { details } = symbol;
  if (modifier !== undefined && modifier !== "plt") return false;
  if (details === undefined) return true;
  if (details.type === STT.GNU_IFUNC || details.binding === STB.WEAK) return false;
  return !isExported(symbol) || details.visibility !== STV.DEFAULT || modifier === undefined;
}

/** Whether, for all that is known so far, a branch to this value may go to another module. */
export function mayNeedPlt({ plus, constant }: Relocatable<AsmSymbol>): boolean {
  if (plus === undefined || constant !== 0) return false;
  return !plus.isDefined || isExported(plus) || (typeof plus.definition === "object" && plus.stem !== "");
}
