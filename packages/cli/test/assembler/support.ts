/** Assembles in this process, and compares objects with those of GNU as by what a linker would see in them. */
import { readFileSync } from "node:fs";
import { readObject, SHT, STT } from "@tsas/elf";
import { expect } from "vitest";
import { assemble, type AssembleOptions } from "../../src/index.js";
import { Folder } from "../command/support.js";

export const GNU_AS = ["as", "--nocompress-debug-sections", "-mx86-used-note=no"];

/** Leaves out the order of things, section symbols, string tables, and an empty `.text`, `.data` or `.bss`. */
export function meaningOf(bytes: Uint8Array) {
  const { bits, machine, sections, symbols, groups } = readObject(bytes);
  const keys = sections.map(({ name }) => name);
  for (const { signature, sections: members, comdat } of groups) {
    const { name, type, section } = symbols[signature];
    for (const member of members) keys[member] += `[${type === STT.SECTION ? sections[section].name : name},${comdat}]`;
  }
  const counts = new Map();
  keys.forEach((key, i) => (keys[i] += `#${counts.set(key, (counts.get(key) ?? 0) + 1).get(key)}`));
  const place = (section) => (typeof section === "number" ? keys[section] : JSON.stringify(section));
  const target = ({ type, section, name }) => (type === STT.SECTION ? `section ${place(section)}` : name);
  const described = sections.flatMap(
    ({ name, type, flags, alignment, entrySize, size, data, link, relocations }, i) => {
      if (type === SHT.STRTAB || (size === 0 && /^\.(text|data|bss)#1$/.test(keys[i]))) return [];
      const lines = relocations.map((each) => {
        return `${each.offset} ${each.type} ${each.symbol === undefined ? "" : target(symbols[each.symbol])} ${each.addend}`;
      });
      const header = `${name} ${type} ${flags} ${alignment || 1} ${entrySize} ${size} ${place(link)}`;
      return [[keys[i], { header, hex: Buffer.from(data).toString("hex"), relocations: lines.sort() }]];
    },
  );
  return {
    bits,
    machine,
    sections: Object.fromEntries(described),
    symbols: symbols
      .filter(({ type }) => type !== STT.SECTION)
      .map((each) =>
        [each.name, each.binding, each.type, each.other, place(each.section), each.value, each.size].join(" "),
      )
      .sort(),
  };
}

export function gnuObject(source: string | Uint8Array, flags: string[]) {
  const folder = new Folder({ "case.s": source });
  folder.succeed([...GNU_AS, ...flags, "case.s", "-o", "want.o"]);
  return readFileSync(folder.at("want.o"));
}

export function objectOf(source: string | Uint8Array, options: AssembleOptions = {}) {
  const { object, diagnostics } = assemble(source, options);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return object!;
}

export function hexOf(source: string | Uint8Array, options: AssembleOptions = {}, section = ".text") {
  const { data } = readObject(objectOf(source, options)).sections.find(({ name }) => name === section)!;
  return Buffer.from(data).toString("hex");
}

export function expectLikeGnuAs(source: string | Uint8Array, bits: 32 | 64) {
  expect(meaningOf(objectOf(source, { dialect: "gnu", bits }))).toEqual(meaningOf(gnuObject(source, [`--${bits}`])));
}
