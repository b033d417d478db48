/** Tails that fill space: alignment, `.org`, and runs of repeated bytes. */
import type { Span } from "@tsas/expr";
import type { Fragment } from "../sections/section.js";
import { Failure, isAddress, type Resolver } from "../symbols/resolver.js";
import type { SymbolValue } from "../symbols/symbol.js";
import { ComputedTail, type Finish, type Pass, type Tail } from "./tail.js";

/** Bytes to repeat, or a function that writes `size` bytes of no-op instructions. */
export type Fill = Uint8Array | ((bytes: Uint8Array, at: number, size: number) => void);

function writeFill(bytes: Uint8Array | undefined, at: number, size: number, fill: Fill): void {
  if (bytes === undefined || size === 0) return;
  if (typeof fill === "function") return fill(bytes, at, size);
  if (fill.length === 1) {
    if (fill[0] !== 0) bytes.fill(fill[0], at, at + size);
    return;
  }
  bytes.set(fill.subarray(0, size), at);
  for (let done = fill.length; done < size; done *= 2)
    bytes.copyWithin(at + done, at, at + Math.min(done, size - done));
}

/** Its size is known, but it is too long to write out before the object is known to be good. */
export class Repeated implements Tail {
  constructor(
    public size: number,
    private readonly fill: Fill,
  ) {}

  get isComputed(): boolean {
    return false;
  }

  get absorbs(): boolean {
    return false;
  }

  estimate(): number {
    return this.size;
  }

  measure(): number {
    return this.size;
  }

  write(bytes: Uint8Array | undefined, at: number): void {
    writeFill(bytes, at, this.size, this.fill);
  }
}

export class Alignment implements Tail {
  size = 0;
  /** Whole boundaries that were added to stop a number before it from changing size for ever. */
  private extra = 0;

  constructor(
    readonly boundary: number,
    /** If more padding than this is needed, there is none. */
    public most: number,
    private readonly fill: Fill,
    /** The location of the directive. */
    private readonly location: number,
  ) {}

  get isComputed(): boolean {
    return false;
  }

  get absorbs(): boolean {
    return true;
  }

  get span(): Span {
    return { start: this.location, end: this.location + 1 };
  }

  estimate(at: number): number {
    const excess = at % this.boundary;
    const size = excess === 0 ? 0 : this.boundary - excess;
    return (size > this.most ? 0 : size) + this.extra;
  }

  measure(at: number, _fragment: Fragment, pass: Pass): number {
    if (pass.isBouncing && this.estimate(at) < this.size) this.extra += this.boundary;
    return this.estimate(at);
  }

  write(bytes: Uint8Array | undefined, at: number, _fragment: Fragment, { reporter }: Finish): void {
    const { size, fill } = this;
    if (typeof fill !== "function" && size % fill.length !== 0) {
      const message = `the padding is ${size} bytes, which is not a whole number of ${fill.length}-byte fill values`;
      reporter.errorAt(this.span, { code: "bad-fill", message });
    }
    writeFill(bytes, at, size, fill);
  }
}

/** `.skip`, `.fill` or `.nops` with a count that later code decides. */
export class Space extends ComputedTail implements Tail {
  constructor(
    count: SymbolValue,
    private readonly unit: number,
    private readonly fill: Fill,
    at: Span,
  ) {
    super(count, at);
  }

  estimate(): number {
    return 0;
  }

  measure(_at: number, _fragment: Fragment, { resolver }: Pass): number {
    return Math.max(Number(this.guess(resolver)), 0) * this.unit;
  }

  write(bytes: Uint8Array | undefined, at: number, _fragment: Fragment, finish: Finish): void {
    const count = this.final(finish) ?? 0;
    if (count < 0) finish.reporter.doubtAt(this, negativeCount(count));
    writeFill(bytes, at, this.size, this.fill);
  }
}

export function negativeCount(count: number | bigint): { code: string; message: string } {
  return { code: "negative-count", message: `the count is ${count}, which is negative, so nothing is written` };
}

/** `.org`: pads up to an offset in the section, or to a label in it. */
export class Origin extends ComputedTail implements Tail {
  constructor(
    goal: SymbolValue,
    private readonly fill: Fill,
    at: Span,
  ) {
    super(goal, at);
  }

  override get absorbs(): boolean {
    return true;
  }

  estimate(): number {
    return 0;
  }

  measure(at: number, fragment: Fragment, { resolver }: Pass): number {
    return Math.max((this.goal(fragment, resolver) ?? at) - at, 0);
  }

  write(bytes: Uint8Array | undefined, at: number, fragment: Fragment, { resolver, reporter }: Finish): void {
    const value = resolver.reduce(this.value, this);
    const goal = this.goal(fragment, resolver);
    if (value instanceof Failure) {
      reporter.errorAt(value.at, value.problem);
    } else if (goal === undefined) {
      const message = "the location counter can only move to an offset or a label in its own section";
      reporter.errorAt(this, { code: "bad-origin", message });
    } else if (goal < at) {
      const message = `the location counter cannot move backwards, from ${at} to ${goal}`;
      reporter.errorAt(this, { code: "bad-origin", message, help: `what comes before is ${at - goal} bytes too long` });
    }
    writeFill(bytes, at, this.size, this.fill);
  }

  private goal({ section }: Fragment, resolver: Resolver): number | undefined {
    const value = resolver.reduce(this.value, this);
    if (typeof value !== "object") return Number(value);
    return isAddress(value) && value.plus.fragment?.section === section
      ? value.plus.address + Number(value.constant)
      : undefined;
  }
}
