/** A symbol: a label, a name for a value, or a name that another object defines. */
import { STB, STT, type ElfSymbol } from "@tsas/elf";
import type { Expression, Integer, Span, Value } from "@tsas/expr";
import type { Register } from "@tsas/isa";
import type { Fragment } from "../sections/section.js";

export type SymbolValue = Value<AsmSymbol>;

/** An operation that had to wait for the values of its operands. Its span holds locations. */
export class Deferred implements Span {
  constructor(
    readonly operator: string,
    readonly left: SymbolValue,
    readonly right: SymbolValue,
    readonly start: number,
    readonly end: number,
  ) {}
}

// A symbol's flags.
/** Set by `.set`, and so free to be set again. */
export const REASSIGNABLE = 1;
/** It has no name in the source: `.`, a numeric label, a deferred operation. */
export const ANONYMOUS = 2;
/** It was set again, and the name now belongs to a newer symbol. Earlier uses keep this one. */
export const SUPERSEDED = 4;
export const IN_RELOCATION = 8;
/** An expression has named it. */
export const USED = 16;
/** Named by `.weakref` as a target, so it is weak unless it is also used directly. */
export const WEAKLY_USED = 32;
/** It stands for the start of a section. */
export const SECTION_START = 64;
/** An operand that was only this name, which is also a register's. */
export const LIKE_REGISTER = 128;
/** It was written with a suffix such as `@GOTOFF`. */
export const WITH_SUFFIX = 256;
/** It is predefined, or is the alias of a `.weakref`, whose every use is a use of its target. */
export const UNLISTED = 512;

export interface Version {
  /** `name@VERSION`, with one to three at signs. */
  readonly name: string;
  readonly at: Span;
}

/** What few symbols have, kept apart so that the many plain labels stay small. */
export class Details {
  /** One of `STB`, if the source has said. */
  binding: number | undefined = undefined;
  type = 0;
  visibility = 0;
  /** With the locations of its expression. */
  size: (Span & { readonly value: SymbolValue }) | undefined = undefined;
  /** `index` is the reserved section index. */
  common: { readonly alignment: Integer; readonly index: number } | undefined = undefined;
  /** From `.eqv`: worked out anew at each use. */
  formula: Expression | undefined = undefined;
  register: Register | undefined = undefined;
  versions: Version[] | undefined = undefined;
  /** What `.symver` has asked for the name without a version. */
  plainName: "remove" | "local" | "hidden" | undefined = undefined;
  /** In the object. */
  handle: ElfSymbol | undefined = undefined;
}

/** A label has a `fragment`, a name for a value has a `definition`, and an undefined symbol has neither. */
export class AsmSymbol {
  fragment: Fragment | undefined = undefined;
  /** From the start of the fragment. */
  offset = 0;
  definition: SymbolValue | Deferred | undefined = undefined;
  details: Details | undefined = undefined;
  /** What the `FixupList` calls it, or 0. */
  fixupNumber = 0;
  /** The 12 of `.LVL12`, or -1. Such labels are most of all symbols, and this spares each a string of its own. */
  serial = -1;

  constructor(
    /** The name, less its `serial`. */
    public stem: string,
    public flags: number,
    /** Of its definition; until then, of its first mention. */
    public location: number,
  ) {}

  get name(): string {
    return this.serial < 0 ? this.stem : this.stem + this.serial;
  }

  get isDefined(): boolean {
    return this.fragment !== undefined || this.definition !== undefined;
  }

  /** Of a label, from the start of its section, once that is laid out. */
  get address(): number {
    return this.fragment!.address + this.offset;
  }

  get span(): Span {
    return { start: this.location, end: this.location + (this.flags & ANONYMOUS ? 1 : this.name.length) };
  }

  detailed(): Details {
    return (this.details ??= new Details());
  }
}

/** A label, other than an indirect function, whose name stands for what its code chooses at run time. */
export function hasPlace({ fragment, details }: AsmSymbol): boolean {
  return fragment !== undefined && details?.type !== STT.GNU_IFUNC;
}

/** Global, weak or unique. */
export function isExported({ details }: AsmSymbol): boolean {
  return details !== undefined && details.binding !== undefined && details.binding !== STB.LOCAL;
}

/** An alias takes the type and size of what it stands for, where it has none of its own. */
export function inherit(alias: AsmSymbol, { details }: AsmSymbol): void {
  if (details === undefined) return;
  const own = alias.detailed();
  if (own.type === STT.NOTYPE || (own.type === STT.OBJECT && details.type === STT.FUNC)) own.type = details.type;
  own.size ??= details.size;
}

/** How the source names it, for a message. */
export function spelling({ name, flags }: AsmSymbol): string {
  if ((flags & ANONYMOUS) === 0 || flags & SECTION_START) return name;
  return /^\.L(\d+)\x02/.exec(name)?.[1].concat(":") ?? (name.startsWith("%") ? name : ".");
}
