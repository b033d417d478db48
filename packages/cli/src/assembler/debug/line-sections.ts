/** After the layout: makes `.debug_line`, and the least `.debug_info` that goes with it where the source has none. */
import {
  buildCompileUnit,
  buildLineTable,
  SHF,
  STB,
  STT,
  type LineFile,
  type LineSequence,
  type UnitFunction,
} from "@tsas/elf";
import type { Assembler } from "../assembler.js";
import type { Section } from "../sections/section.js";
import type { Resolver } from "../symbols/resolver.js";
import { SUPERSEDED, type AsmSymbol } from "../symbols/symbol.js";
import { Appendix } from "./built.js";

const STRINGS = { flags: SHF.MERGE | SHF.STRINGS, entrySize: 1 };

export function writeLineSections(as: Assembler, resolver: Resolver): void {
  const { lines, sections, reporter } = as;
  const hasOwn = (name: string): boolean => sections.find(name)?.isEmpty === false;
  const hasRows = lines.sequences.size > 0;
  if (hasOwn(".debug_line") && hasRows && !lines.describesSource) {
    const message = "the source writes `.debug_line` itself, so it cannot also use `.loc`";
    return reporter.errorAt(lines.firstAt!, { code: "duplicate-line-table", message });
  }
  if (hasOwn(".debug_info") ? hasOwn(".debug_line") : !hasRows) return;

  const version = lines.version ?? 3;
  const { directories, files } = fileLists(as, version);
  const sequences = sequencesOf(as);
  const table = new Appendix(as, { name: ".debug_line" });
  const strings = version >= 5 ? new Appendix(as, { name: ".debug_line_str", ...STRINGS }) : undefined;
  const bits = as.objectBits;
  const built = buildLineTable({
    version: version === 2 ? 3 : version,
    bits,
    directories,
    files,
    sequences,
    stringsAt: strings?.place,
  });
  table.append(built);
  strings?.append({ bytes: built.strings, relocations: [] });
  if (hasOwn(".debug_info")) return;

  const unitVersion = lines.version ?? (lines.describesSource ? 2 : 3);
  const [info, abbrev, str] = [
    { name: ".debug_info" },
    { name: ".debug_abbrev" },
    { name: ".debug_str", ...STRINGS },
  ].map((request) => new Appendix(as, request));
  const aranges = new Appendix(as, { name: ".debug_aranges" }, bits / 4);
  const rangesOf = (): Appendix =>
    unitVersion >= 5
      ? new Appendix(as, { name: ".debug_rnglists" })
      : new Appendix(as, { name: ".debug_ranges" }, bits / 4);
  const ranges = sequences.length > 1 ? rangesOf() : undefined;
  const main = version >= 5 ? files[0] : (files[1] ?? files[0]);
  const unit = buildCompileUnit({
    version: unitVersion,
    bits,
    name: main.directory ? `${directories[main.directory]}/${main.name}` : main.name,
    directory: remap(as, as.options.debug?.directory ?? "."),
    producer: as.policies.producer,
    ranges: sequences.map(({ target, end }) => ({ start: { target, offset: 0 }, size: end })),
    functions: functionsOf(as, resolver),
    at: { line: table.place, info: info.place, abbrev: abbrev.place, str: str.place, ranges: ranges?.place },
  });
  info.append(unit.info);
  abbrev.append(unit.abbrev);
  str.append(unit.str);
  aranges.append(unit.aranges);
  ranges?.append(unit.ranges!);
}

function remap({ options }: Assembler, path: string): string {
  const entry = options.debug?.prefixMap?.findLast(([from]) => path.startsWith(from));
  return entry === undefined ? path : entry[1] + path.slice(entry[0].length);
}

function fileLists(as: Assembler, version: number): { directories: string[]; files: LineFile[] } {
  const { table, firstAt } = as.lines;
  const directories = table.directories.map((path) => remap(as, path ?? as.options.debug?.directory ?? "."));
  const files = Array.from(table.files, (file, number) => {
    if (file === undefined && number > 0) {
      const message = `no \`.file\` gives a name to file ${number}, though a higher number is used`;
      as.reporter.errorAt(firstAt ?? as.sections.all[0].symbol.span, { code: "unassigned-file", message });
    }
    return file ?? table.files[1] ?? { name: "?" };
  });
  return { directories, files: files.length === 0 && version >= 5 ? [{ name: "" }] : files };
}

/** One for each section, in order of their first rows. */
function sequencesOf({ lines }: Assembler): LineSequence<AsmSymbol>[] {
  const sections = new Set<Section>();
  for (const [{ section }, { rows }] of lines.sequences) {
    sections.add(section);
    for (const row of rows) row.offset += row.fragment.address;
  }
  return [...sections].map(({ symbol, size, subsections }) => {
    const parts = subsections.map((part) => lines.sequences.get(part)?.rows ?? []);
    return { target: symbol, end: size, rows: parts.length === 1 ? parts[0] : parts.flat() };
  });
}

function functionsOf({ symbols }: Assembler, resolver: Resolver): UnitFunction<AsmSymbol>[] {
  return symbols.all.flatMap((symbol) => {
    const { details } = symbol;
    if (
      (details?.type !== STT.FUNC && details?.type !== STT.GNU_IFUNC) ||
      symbol.fragment === undefined ||
      symbol.flags & SUPERSEDED
    )
      return [];
    const size = details.size && resolver.reduce(details.size.value, details.size);
    if (typeof size !== "number" || size <= 0) return [];
    const external = details.binding === STB.GLOBAL;
    return [{ name: symbol.name, external, start: { target: symbol, offset: 0 }, size }];
  });
}
