/** Hands the finished sections, symbols and relocations to the ELF writer. */
import {
  compressionHeader,
  ELFOSABI,
  EM,
  ObjectWriter,
  SHF,
  STB,
  STT,
  type ElfSymbol,
  type SectionOptions,
} from "@tsas/elf";
import { quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import { NO_RELOCATION } from "../sections/fixup.js";
import type { Section } from "../sections/section.js";
import type { Resolver } from "../symbols/resolver.js";
import { SymbolWriter } from "./write-symbols.js";

/** The writer, for its caller to take the bytes from if no error was reported. */
export function describeObject(as: Assembler, resolver: Resolver): ObjectWriter {
  const { objectBits: bits, sections } = as;
  const osAbi = usesGnuExtensions(as) ? ELFOSABI.GNU : ELFOSABI.NONE;
  const writer = new ObjectWriter({ bits, machine: bits === 64 ? EM.X86_64 : EM.I386, osAbi });
  for (const section of sections.all) section.handle = writer.addSection(sectionOptions(as, section));
  const symbols = new SymbolWriter(as, writer, resolver);
  symbols.writeAll();
  addGroups(sections.all, writer, symbols);
  for (const section of sections.all) if (section.link !== undefined) link(as, writer, section, section.link);
  as.output.fixups.forEach(({ fragment, offset, type, plus, constant }) => {
    if (type === NO_RELOCATION) return;
    const symbol = plus === undefined ? undefined : symbols.handleOf(plus);
    // A 32-bit object's addends are already in the contents.
    const addend = bits === 64 ? constant : undefined;
    writer.addRelocation(fragment.section.handle!, {
      offset: fragment.address + offset,
      type,
      symbol,
      addend,
      size: 0,
    });
  });
  return writer;
}

function usesGnuExtensions({ sections, symbols }: Assembler): boolean {
  return (
    sections.all.some(({ flags }) => flags & (SHF.GNU_RETAIN | SHF.GNU_MBIND)) ||
    symbols.all.some(
      ({ details }) => details !== undefined && (details.type === STT.GNU_IFUNC || details.binding === STB.GNU_UNIQUE),
    )
  );
}

function sectionOptions({ options, objectBits: bits }: Assembler, section: Section): SectionOptions {
  const { name, type, flags, alignment, entrySize, info, size, contents } = section;
  if (section.isVirtual) return { name, type, flags, alignment, entrySize, info, size };
  const plain = { name, type, flags, alignment, entrySize, info, data: contents };
  const compress = options.debug?.compress;
  if (compress === undefined || !name.startsWith(".debug_") || flags & SHF.ALLOC) return plain;

  const { style, deflate } = compress;
  const header = compressionHeader({ style, bits, size, alignment });
  const stream = deflate(contents);
  if (header.length + stream.length >= size) return plain;
  const data = new Uint8Array(header.length + stream.length);
  data.set(header);
  data.set(stream, header.length);
  if (style === "gnu") return { ...plain, name: `.z${name.slice(1)}`, alignment: 1, data };
  return { ...plain, flags: flags | SHF.COMPRESSED, alignment: bits / 8, data };
}

function addGroups(sections: readonly Section[], writer: ObjectWriter, symbols: SymbolWriter): void {
  const groups = new Map<
    string,
    { signature: ElfSymbol; sections: NonNullable<Section["handle"]>[]; comdat: boolean }
  >();
  for (const { group, handle } of sections) {
    if (group === undefined) continue;
    let entry = groups.get(group.signature);
    if (entry === undefined) {
      groups.set(
        group.signature,
        (entry = { signature: symbols.signature(group.signature), sections: [], comdat: false }),
      );
    }
    entry.sections.push(handle!);
    entry.comdat ||= group.comdat;
  }
  for (const group of groups.values()) writer.addGroup(group);
}

function link(as: Assembler, writer: ObjectWriter, section: Section, at: NonNullable<Section["link"]>): void {
  const linked = as.symbols.find(at.name)?.fragment?.section ?? as.sections.find(at.name);
  if (linked !== undefined) return writer.linkSection(section.handle!, linked.handle!);
  as.reporter.errorAt(at, {
    code: "undefined-link",
    message: `${quote(at.name)} is neither a section nor a label in this file`,
  });
}
