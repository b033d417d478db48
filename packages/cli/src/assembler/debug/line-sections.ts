/** After the layout: makes `.debug_line`, and the least `.debug_info` that goes with it where the source has none. */
import { buildCompileUnit, buildLineTable, SHF, STB } from "@tsas/elf";
import type { LineFile, LineRow as Row, LineSequence, UnitFunction } from "@tsas/elf";
import { FragmentRow, LineRow, PartRow } from "../kernel/generated/rows.js";
import type { Layout } from "../layout/layout.js";
import type { DebugOptions } from "../options.js";
import { remap } from "../program/file-table.js";
import type { Target } from "../program/frames.js";
import type { Program } from "../program/program.js";
import type { Section } from "../program/section.js";
import type { SectionRequest } from "../program/sections.js";
import type { Reporter } from "../reporter.js";
import type { Resolver } from "../values/resolver.js";
import { Appendix } from "./appendix.js";
import { hasOwn } from "./line-need.js";

type Tables = Omit<Program, "frames">;
type Options = DebugOptions & { readonly producer: string };

const STRINGS = { flags: SHF.MERGE | SHF.STRINGS, entrySize: 1 };

/** Only if `needsLineSections`. */
export function writeLineSections(tables: Tables, layout: Layout, reporter: Reporter, options: Options): void {
  const { lines, sections, addressBits: bits } = tables;
  const appendix = (request: SectionRequest, boundary?: number): Appendix =>
    new Appendix(tables, layout, request, boundary);

  const version = lines.version ?? 3;
  const { directories, files } = fileLists(tables, reporter, options, version);
  const sequences = sequencesOf(tables);
  const table = appendix({ name: ".debug_line" });
  const strings = version >= 5 ? appendix({ name: ".debug_line_str", ...STRINGS }) : undefined;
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
  if (hasOwn(sections, ".debug_info")) return;

  const unitVersion = lines.version ?? (lines.describesSource ? 2 : 3);
  const [info, abbrev, str] = [
    { name: ".debug_info" },
    { name: ".debug_abbrev" },
    { name: ".debug_str", ...STRINGS },
  ].map((request) => appendix(request));
  const aranges = appendix({ name: ".debug_aranges" }, bits / 4);
  const rangesOf = (): Appendix =>
    unitVersion >= 5 ? appendix({ name: ".debug_rnglists" }) : appendix({ name: ".debug_ranges" }, bits / 4);
  const ranges = sequences.length > 1 ? rangesOf() : undefined;
  const main = version >= 5 ? files[0] : (files[1] ?? files[0]);
  const unit = buildCompileUnit({
    version: unitVersion,
    bits,
    name: main.directory ? `${directories[main.directory]}/${main.name}` : main.name,
    directory: remap(options, options.directory ?? "."),
    producer: options.producer,
    ranges: sequences.map(({ target, end }) => ({ start: { target, offset: 0 }, size: end })),
    functions: functionsOf(tables, layout.newResolver()),
    at: { line: table.place, info: info.place, abbrev: abbrev.place, str: str.place, ranges: ranges?.place },
  });
  info.append(unit.info);
  abbrev.append(unit.abbrev);
  str.append(unit.str);
  aranges.append(unit.aranges);
  ranges?.append(unit.ranges!);
}

function fileLists(
  { lines: { table, firstAt }, sections }: Tables,
  reporter: Reporter,
  options: Options,
  version: number,
): { directories: string[]; files: LineFile[] } {
  const directories = table.directories.map((path) => remap(options, path ?? options.directory ?? "."));
  // Like GNU as, once any file has a sum, the others get zeros.
  const hasSums = table.files.some((file) => file?.md5 !== undefined);
  const named = table.files.map((file) => (hasSums && file ? { ...file, md5: file.md5 ?? new Uint8Array(16) } : file));
  const files = Array.from(named, (file, number) => {
    if (file === undefined && number > 0) {
      const message = `no \`.file\` gives a name to file ${number}, though a higher number is used`;
      reporter.errorAt(firstAt ?? sections.first.span, { code: "unassigned-file", message });
    }
    return file ?? named[1] ?? { name: "?" };
  });
  return { directories, files: files.length === 0 && version >= 5 ? [{ name: "" }] : files };
}

/** One for each section, in order of their first rows. */
function sequencesOf({ kernel, lines, sections }: Tables): LineSequence<Target>[] {
  const described = new Set<Section>();
  for (const part = new PartRow(kernel.heap, lines.next.firstPartRow); part.at !== 0; part.at = part.nextWithLinesRow)
    described.add(sections.views.of(part.sectionRow));
  return [...described].map((section) => ({
    target: section.symbolRow,
    end: Number(section.size),
    rows: { [Symbol.iterator]: () => new Rows(section) },
  }));
}

/** Goes through the rows of a section. It is itself the result of each step, and the row, so it makes no objects. */
class Rows implements Iterator<Row>, Row {
  done = false as const;
  readonly value = this;
  offset = 0;
  file = 0;
  line = 0;
  column = 0;
  flags = 0;
  discriminator = 0;
  isa = 0;
  private readonly part: PartRow;
  private readonly row: LineRow;
  private readonly fragment: FragmentRow;

  constructor({ heap, partsRow }: Section) {
    this.part = new PartRow(heap, partsRow);
    this.row = new LineRow(heap, this.part.firstLineRow);
    this.fragment = new FragmentRow(heap, 0);
  }

  next(): IteratorResult<Row> {
    const { part, row, fragment } = this;
    while (row.at === 0) {
      if ((part.at = part.nextRow) === 0) return { done: true, value: undefined };
      row.at = part.firstLineRow;
    }
    fragment.at = row.fragmentRow;
    this.offset = Number(fragment.address) + row.offset;
    this.file = row.file;
    this.line = row.line;
    this.column = row.column;
    this.flags = row.flags;
    this.discriminator = row.discriminator;
    this.isa = row.isa;
    row.at = row.nextRow;
    return this;
  }
}

function functionsOf({ kernel, symbols }: Tables, resolver: Resolver): UnitFunction<Target>[] {
  const functions: UnitFunction<Target>[] = [];
  for (let row = kernel.call.nextFunction(0); row !== 0; row = kernel.call.nextFunction(row)) {
    const symbol = symbols.of(row);
    const declared = symbols.sizeOf(symbol);
    const size = declared && resolver.reduce(symbols.valueIn(declared), declared);
    if (typeof size !== "number" || size <= 0) continue;
    const external = symbol.detailed().binding === STB.GLOBAL;
    functions.push({ name: symbol.name, external, start: { target: row, offset: 0 }, size });
  }
  return functions;
}
