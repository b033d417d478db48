/** Stabs: the debugging format before DWARF. Entries of twelve bytes go in one section, and their text in another. */
import { SHT } from "@tsas/elf";
import { relocatable } from "@tsas/expr";
import type { Assembler } from "../assembler.js";
import type { SymbolValue } from "../symbols/symbol.js";
import {
  constantOf,
  named,
  nameStringOf,
  stringOf,
  taking,
  textOf,
  valueOf,
  type Arguments,
  type Directives,
} from "./arguments.js";

const ENTRY_SIZE = 12;

/** `value` is absent for the current place. */
function addStab(as: Assembler, name: string, text: string, [type, other, description, value]: Arguments): void {
  const { sections, output } = as;
  const fields = [type, other, description].map((field) => constantOf(as, field));
  const address = value === undefined ? output.here() : valueOf(as, value);
  const entries = sections.get({ name });
  const strings = sections.get({ name: `${name}str`, type: SHT.STRTAB }).subsection(0);
  const addString = (string: string): number => {
    const offset = strings.size;
    sections.within(strings, () => output.text(`${string}\0`));
    return offset;
  };
  const addEntry = (...values: SymbolValue[]): void =>
    sections.within(entries.subsection(0), () => [4, 1, 1, 2, 4].forEach((size, i) => output.field(values[i], size)));

  if (strings.size === 0) {
    // The first entry names the source, and counts the other entries and the text.
    const [entriesEnd, stringsEnd] = [output.mark(), output.mark()];
    const lengthOf = (end: typeof entriesEnd, start: typeof entriesEnd, constant: number): SymbolValue => ({
      ...relocatable(end, constant),
      minus: start,
    });
    const count = as.evaluator.defer(
      "/",
      lengthOf(entriesEnd, entries.symbol, -ENTRY_SIZE),
      ENTRY_SIZE,
      as.reporter.statement,
    );
    addString("");
    const source = addString(as.fileNames.at(-1) ?? as.sources.fileLine(as.reporter.locate().start).file);
    addEntry(
      source,
      0,
      0,
      as.evaluator.defer("&", count, 0xffff, as.reporter.statement),
      lengthOf(stringsEnd, strings.section.symbol, 0),
    );
    entries.alignment = 4;
    entries.entrySize = ENTRY_SIZE;
    entries.link = { name: strings.section.name, ...as.reporter.locate() };
    as.beforeLayout.push(() => {
      sections.within(entries.subsection(0), () => output.place(entriesEnd));
      sections.within(strings, () => output.place(stringsEnd));
    });
  }
  addEntry(text === "" ? 0 : addString(text), ...fields, address);
}

export const STAB_DIRECTIVES: Directives = named({
  ".stabs": taking('"text", type, other, description, value', (as, [text, ...rest]) =>
    addStab(as, ".stab", nameStringOf(text), rest),
  ),
  ".stabn": taking("type, other, description, value", (as, args) => addStab(as, ".stab", "", args)),
  ".stabd": taking("type, other, description", (as, args) => addStab(as, ".stab", "", args)),
  ".xstabs": taking('"section", "text", type, other, description, value', (as, [section, text, ...rest]) => {
    addStab(as, textOf(section), stringOf(text), rest);
  }),
});
