/** Records where each statement went, for a caller that asks. */
import type { Statement } from "@tsas/syntax";
import type { Assembler } from "./assembler.js";
import { relocationName } from "./object/relocation-types.js";
import type { ListedRelocation, ListingEntry } from "./options.js";
import { NO_RELOCATION, type Fixup } from "./sections/fixup.js";
import type { FixupList } from "./sections/fixup-list.js";
import type { Section } from "./sections/section.js";
import { spelling, type AsmSymbol } from "./symbols/symbol.js";

interface Listed {
  readonly from: AsmSymbol;
  readonly to: AsmSymbol;
  /** Locations. */
  readonly start: number;
  readonly end: number;
}

export class Listing {
  private readonly listed: Listed[] = [];

  constructor(private readonly as: Assembler) {}

  record(statement: Statement, assemble: () => void): void {
    const { output, reporter } = this.as;
    const { part } = output;
    const from = output.mark();
    assemble();
    const to = output.mark();
    // A statement that changes the section is listed where it leads.
    if (to.fragment !== undefined)
      this.listed.push({ from: part === output.part ? from : to, to, ...reporter.locate(statement) });
  }

  /** Once the object is complete. */
  entries(): ListingEntry[] {
    const { sources } = this.as;
    const relocations = relocationsBySection(this.as.output.fixups);
    return this.listed.map(({ from, to, ...written }) => {
      const { section } = to.fragment!;
      const call = sources.outermostCall(written.start);
      const { start, end } = call ?? written;
      const source = sources.sourceAt(start);
      const own = sources.sourceAt(written.start);
      const { file, line, column, endColumn } = sources.place(start, end);
      return {
        section: section.name,
        offset: from.address,
        size: to.address - from.address,
        bytes: section.contents.subarray(from.address, to.address),
        relocations: between(relocations.get(section) ?? [], from.address, to.address).map((fixup) =>
          this.describe(fixup),
        ),
        file,
        line,
        column,
        endColumn,
        input: source.name,
        start: start - source.base,
        end: end - source.base,
        text: own.text.slice(written.start - own.base, written.end - own.base),
        expanded: call !== undefined,
      };
    });
  }

  private describe(fixup: Fixup): ListedRelocation {
    const { size, type, plus, constant } = fixup;
    return {
      offset: placeOf(fixup),
      size,
      type: relocationName(this.as.objectBits, type),
      target: plus ? spelling(plus) : "",
      addend: constant,
    };
  }
}

function placeOf({ fragment, offset }: Fixup): number {
  return fragment.address + offset;
}

/** Each list is in order of place. */
function relocationsBySection(fixups: FixupList): Map<Section, Fixup[]> {
  const lists = new Map<Section, Fixup[]>();
  fixups.forEach((fixup) => {
    const { section } = fixup.fragment;
    if (!lists.has(section)) lists.set(section, []);
    if (fixup.type !== NO_RELOCATION) lists.get(section)!.push({ ...fixup });
  });
  for (const list of lists.values()) list.sort((a, b) => placeOf(a) - placeOf(b));
  return lists;
}

function between(sorted: readonly Fixup[], start: number, end: number): Fixup[] {
  let first = 0;
  for (let high = sorted.length; first < high;) {
    const middle = (first + high) >> 1;
    if (placeOf(sorted[middle]) < start) first = middle + 1;
    else high = middle;
  }
  let last = first;
  while (last < sorted.length && placeOf(sorted[last]) < end) last++;
  return sorted.slice(first, last);
}
