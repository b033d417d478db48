/** The part of a fragment whose size depends on where things end up. */
import type { Integer, Span } from "@tsas/expr";
import type { Reporter } from "../reporter.js";
import { asRelocatable } from "../sections/fixup.js";
import type { FixupList } from "../sections/fixup-list.js";
import type { Fragment } from "../sections/section.js";
import { Failure, type Resolver } from "../symbols/resolver.js";
import { spelling, type AsmSymbol, type SymbolValue } from "../symbols/symbol.js";
import { quote } from "@tsas/syntax/internal";

/** One walk over a section's fragments, in order. Those not reached yet still have their addresses from the last. */
export interface Pass {
  readonly resolver: Resolver;
  /** How far the fragment at hand has moved in this pass. */
  stretch: number;
  /** By fragment index: how many tails before it could absorb a stretch. */
  readonly regions: Int32Array;
  /** The last tail to change was a number whose size keeps going up and down. */
  isBouncing: boolean;
}

/** For writing a tail, once all addresses are final. */
export interface Finish {
  readonly resolver: Resolver;
  readonly reporter: Reporter;
  readonly fixups: FixupList;
}

export interface Tail {
  size: number;
  /** Its size depends on an expression, which may name any section. */
  readonly isComputed: boolean;
  /** It pads up to an address, so growth before it may leave what follows in place. */
  readonly absorbs: boolean;
  /** The size to start from, at address `at`. */
  estimate(at: number, fragment: Fragment, resolver: Resolver): number;
  measure(at: number, fragment: Fragment, pass: Pass): number;
  /** `bytes` holds zeros. It is absent for a section without contents, whose tails can still be wrong. */
  write(bytes: Uint8Array | undefined, at: number, fragment: Fragment, finish: Finish): void;
}

/** A tail whose size comes from a constant that is known only after the layout. Its span holds locations. */
export abstract class ComputedTail implements Span {
  size = 0;
  readonly start: number;
  readonly end: number;

  // The parts of the value. Debugging information has a tail for each line or two, so they are not a second object.
  private readonly plus: AsmSymbol | undefined;
  private readonly minus: AsmSymbol | undefined;
  private readonly constant: Integer;

  constructor(value: SymbolValue, { start, end }: Span) {
    ({ plus: this.plus, minus: this.minus, constant: this.constant } = asRelocatable(value));
    this.start = start;
    this.end = end;
  }

  protected get value(): SymbolValue {
    const { plus, minus, constant } = this;
    return plus === undefined && minus === undefined ? constant : { plus, minus, constant, modifier: undefined };
  }

  get isComputed(): boolean {
    return true;
  }

  get absorbs(): boolean {
    return false;
  }

  /** While the layout is under way, a value that cannot be had counts as 0. */
  protected guess(resolver: Resolver): Integer {
    const value = resolver.reduce(this.value, this);
    return typeof value === "object" ? 0 : value;
  }

  protected final({ resolver, reporter }: Finish): Integer | undefined {
    const value = resolver.reduce(this.value, this);
    if (typeof value !== "object") return value;
    if (value instanceof Failure) {
      reporter.errorAt(value.at, value.problem);
      return undefined;
    }
    const missing = [value.plus, value.minus].find((symbol) => symbol !== undefined && !symbol.isDefined);
    const help =
      missing === undefined
        ? "two labels of one section may be subtracted"
        : `${quote(spelling(missing))} is not defined`;
    reporter.errorAt(this, { code: "not-constant", message: "this value must be a constant, not an address", help });
    return undefined;
  }
}
