/**
 * What the source has put into a section. A *fragment* is a run of bytes whose size is known, then perhaps a *tail*,
 * such as a branch or an alignment, whose size the layout decides. A label is a fragment and an offset in it.
 */
import { SHF, SHT, type Section as ElfSection } from "@tsas/elf";
import type { Integer, Span } from "@tsas/expr";
import { limitError } from "@tsas/syntax/internal";
import type { Tail } from "../layout/tail.js";
import { ANONYMOUS, AsmSymbol, hasPlace, SECTION_START, type SymbolValue } from "../symbols/symbol.js";

export class Fragment {
  /** Of the fixed bytes. Set when the fragment is closed. */
  size = 0;
  tail: Tail | undefined = undefined;
  /** Fragments with only tails of a known size between them share an anchor, and so are a known distance apart. */
  anchor: Fragment = this;
  /** From the anchor until the layout, then from the start of the section. */
  address = 0;
  /** The place among the section's fragments, once it is laid out. */
  index = 0;

  constructor(
    readonly section: Section,
    /** Where the fixed bytes start in the subsection's buffer. */
    readonly start: number,
  ) {}
}

const NO_BYTES = new Uint8Array(0);
const MOST_SUBSECTIONS = 16_384;

/** One of the parts that a section is joined from, in order of their numbers. */
export class Subsection {
  /** The fixed bytes of all its fragments. */
  bytes = NO_BYTES;
  size = 0;
  /** The last, which is still open. */
  fragment: Fragment;
  readonly fragments: Fragment[];

  constructor(
    readonly section: Section,
    readonly number: number,
  ) {
    this.fragment = new Fragment(section, 0);
    this.fragments = [this.fragment];
  }
}

export interface Group {
  readonly signature: string;
  readonly comdat: boolean;
}

/** Sees each value that a data directive writes, and may write it in its own way. A LEB128 has the size 0. */
export interface Watcher {
  takesValue(value: SymbolValue, size: number, span: Span): boolean;
}

export class Section {
  alignment = 1;
  entrySize = 0;
  info = 0;
  group: Group | undefined = undefined;
  /** For `sh_link`: the name of a section, or of a symbol in it, and the locations where that was written. */
  link: (Span & { readonly name: string }) | undefined = undefined;
  isLinkOnce: boolean;
  watcher: Watcher | undefined = undefined;
  readonly subsections: Subsection[] = [new Subsection(this, 0)];
  /** The label at its start. */
  readonly symbol: AsmSymbol;

  // Known once it is laid out.
  fragments: readonly Fragment[] = [];
  size = 0;
  contents: Uint8Array = NO_BYTES;
  handle: ElfSection | undefined = undefined;

  constructor(
    readonly name: string,
    public type: number,
    public flags: number,
    /** Of the directive that made it. */
    location: number,
  ) {
    this.isLinkOnce = name.startsWith(".gnu.linkonce");
    this.symbol = new AsmSymbol(name, ANONYMOUS | SECTION_START, location);
    this.symbol.fragment = this.subsections[0].fragment;
  }

  get isCode(): boolean {
    return (this.flags & SHF.EXECINSTR) !== 0;
  }

  /** Like `.bss`, it takes no room in the object. */
  get isVirtual(): boolean {
    return this.type === SHT.NOBITS;
  }

  /** The linker keeps only one of the copies that objects have of it. */
  get isDiscardable(): boolean {
    return this.isLinkOnce || this.group?.comdat === true;
  }

  get isEmpty(): boolean {
    return this.subsections.every(({ size, fragments }) => size === 0 && fragments.length === 1);
  }

  /** What is written to it goes at the very end of the section. */
  get lastPart(): Subsection {
    return this.subsections[this.subsections.length - 1];
  }

  subsection(number: number): Subsection {
    const { subsections } = this;
    let low = 0;
    for (let high = subsections.length; low < high;) {
      const middle = (low + high) >> 1;
      if (subsections[middle].number < number) low = middle + 1;
      else high = middle;
    }
    if (subsections[low]?.number === number) return subsections[low];
    if (subsections.length === MOST_SUBSECTIONS)
      throw limitError(`a section has at most ${MOST_SUBSECTIONS} subsections`);
    subsections.splice(low, 0, new Subsection(this, number));
    return subsections[low];
  }
}

/** The distance between two labels, if no tail that is still to be sized lies between them. */
export function fixedDistance(plus: AsmSymbol, minus: AsmSymbol): Integer | undefined {
  return hasPlace(plus) && plus.fragment!.anchor === minus.fragment?.anchor ? plus.address - minus.address : undefined;
}
