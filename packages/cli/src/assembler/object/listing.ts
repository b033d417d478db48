/** Says where each statement went, for a caller that asks. */
import { FragmentRow, ListedRow, NO_RELOCATION } from "../kernel/generated/rows.js";
import type { ListedRelocation, ListingEntry } from "../options.js";
import { Fixup } from "../program/fixup.js";
import type { Program } from "../program/program.js";
import { relocationName } from "../program/relocation-types.js";
import { spelling } from "../program/symbol.js";
import type { SourceMap } from "../sources.js";

type Tables = Pick<Program, "kernel" | "sections" | "symbols" | "objectBits">;

/** Once the object is complete. */
export function listingOf(tables: Tables, sources: SourceMap): ListingEntry[] {
  const { kernel, sections } = tables;
  const relocations = relocationsBySection(tables);
  const contents = new Map<number, Uint8Array>();
  const entries: ListingEntry[] = [];
  for (const row = new ListedRow(kernel.heap, kernel.state.firstListedRow); row.at !== 0; row.at = row.nextRow) {
    const last = new FragmentRow(row.heap, row.toRow);
    const from = Number(new FragmentRow(row.heap, row.fromRow).address) + row.fromOffset;
    const to = Number(last.address) + row.toOffset;
    const section = sections.views.of(last.sectionRow);
    if (!contents.has(section.at)) contents.set(section.at, section.data.slice());
    const call = sources.outermostCall(row.start);
    const { start, end } = call ?? row;
    const source = sources.sourceAt(start);
    const own = sources.sourceAt(row.start);
    const { file, line, column, endColumn } = sources.place(start, end);
    entries.push({
      section: section.name,
      offset: from,
      size: to - from,
      bytes: contents.get(section.at)!.subarray(from, to),
      relocations: between(relocations.get(section.at) ?? [], from, to),
      file,
      line,
      column,
      endColumn,
      input: source.name,
      start: start - source.base,
      end: end - source.base,
      text: own.text.slice(row.start - own.base, row.end - own.base),
      expanded: call !== undefined || sources.isRepeated(row.start),
    });
  }
  return entries;
}

/** By the row of their section. Each list is in order of place. */
function relocationsBySection({ kernel, symbols, objectBits }: Tables): Map<number, ListedRelocation[]> {
  const lists = new Map<number, ListedRelocation[]>();
  for (const fixup = new Fixup(kernel.heap, kernel.state.firstFixupRow); fixup.at !== 0; fixup.at = fixup.nextRow) {
    const { sectionRow, place: offset, size, type, plusRow, constant: addend } = fixup;
    if (type === NO_RELOCATION) continue;
    if (!lists.has(sectionRow)) lists.set(sectionRow, []);
    const target = plusRow === 0 ? "" : spelling(symbols.of(plusRow));
    lists.get(sectionRow)!.push({ offset, size, type: relocationName(objectBits, type), target, addend });
  }
  for (const list of lists.values()) list.sort((a, b) => a.offset - b.offset);
  return lists;
}

function between(sorted: readonly ListedRelocation[], start: number, end: number): ListedRelocation[] {
  let first = 0;
  for (let high = sorted.length; first < high;) {
    const middle = (first + high) >> 1;
    if (sorted[middle].offset < start) first = middle + 1;
    else high = middle;
  }
  let last = first;
  while (last < sorted.length && sorted[last].offset < end) last++;
  return sorted.slice(first, last);
}
