/**
 * Records to bytes. The file holds, in this order: its header; the groups, which the ABI wants before their members;
 * each section followed by its relocations; the symbol and string tables; and the section headers.
 *
 * `serialize` first numbers everything, then gives each section its offset, and so fills one array of the exact size.
 */
import { SHF, SHN, SHT, STB, STT } from "./constants.js";
import { ElfError, quote } from "./error.js";
import {
  CURRENT_VERSION,
  ET_REL,
  GRP_COMDAT,
  LITTLE_ENDIAN,
  MAGIC,
  relocationEntrySize,
  SIZES,
  type Sizes,
} from "./format.js";
import { alignUp, highHalf, lowHalf, type Integer } from "./integers.js";
import {
  ADDEND_HIGH,
  ADDEND_LOW,
  IN_OWN_GROUP,
  OFFSET,
  SECTION_AND_SIZE,
  SIZE_BITS,
  STRIDE,
  SYMBOL,
  TYPE,
  type GroupRecord,
  type ObjectRecord,
  type SymbolRecord,
} from "./records.js";
import { StringTable } from "./string-table.js";

/** A linker copies sections out of an object, so a larger alignment would only waste room in the file. */
const LARGEST_FILE_ALIGNMENT = 16;
const LARGEST_FILE = 0xffff_ffff;

class Header {
  flags = 0;
  offset = 0;
  link = 0;
  info = 0;

  constructor(
    readonly name: number,
    readonly type: number,
    public size: Integer,
    readonly alignment: number,
    readonly entrySize: number,
  ) {}
}

export function serialize(object: ObjectRecord): Uint8Array {
  const plan = new Plan(object);
  const file = new Output(plan.fileSize, plan.sizes);
  writeFileHeader(file, plan);
  object.groups.forEach((group, i) => writeGroup(file, plan, group, plan.headers[1 + i]));
  for (const { data, id } of object.sections) {
    if (data !== undefined) file.bytes.set(data, plan.headers[plan.sectionIndexes[id]].offset);
  }
  writeRelocations(file, plan);
  writeSymbols(file, plan);
  plan.symbolNames.writeTo(file.bytes, plan.headers[plan.symbolTable + 1].offset);
  plan.sectionNames.writeTo(file.bytes, plan.headers[plan.symbolTable + 2].offset);
  file.at = plan.headersOffset;
  for (const header of plan.headers) writeSectionHeader(file, header);
  return file.bytes;
}

/** The index and the offset of everything in the file. */
class Plan {
  readonly sizes: Sizes;
  readonly headers = [new Header(0, SHT.NULL, 0, 0, 0)];
  readonly sectionNames = new StringTable();
  readonly symbolNames = new StringTable();
  /** By record id. A section's relocations are at the next index. */
  readonly sectionIndexes: Uint32Array;
  readonly symbolIndexes: Uint32Array;
  readonly symbolNameOffsets: Uint32Array;
  /** Followed by the symbols' names, the sections' names and, if needed, the symbols' large section indexes. */
  readonly symbolTable: number;
  readonly headersOffset: number;
  readonly fileSize: number;

  constructor(readonly object: ObjectRecord) {
    this.sizes = SIZES[object.bits];
    this.sectionIndexes = new Uint32Array(object.sections.length);
    this.symbolIndexes = new Uint32Array(object.symbols.length + 1);
    this.symbolNameOffsets = new Uint32Array(object.symbols.length + 1);
    this.symbolTable = this.numberSections();
    const firstGlobal = this.numberSymbols();
    this.addGroups();
    this.addSections();
    this.addTables(firstGlobal);
    this.headersOffset = this.placeSections();
    this.fileSize = this.headersOffset + this.headers.length * this.sizes.sectionHeader;
    // Counts too large for the file header's 16 bits go into the null section's header.
    if (this.headers.length >= SHN.LORESERVE) this.headers[0].size = this.headers.length;
    if (this.symbolTable + 2 >= SHN.LORESERVE) this.headers[0].link = this.symbolTable + 2;
  }

  private numberSections(): number {
    let next = 1 + this.object.groups.length;
    for (const section of this.object.sections) {
      this.sectionIndexes[section.id] = next;
      next += section.relocationCount > 0 ? 2 : 1;
    }
    return next;
  }

  /** Returns the index of the first symbol that is not local. */
  private numberSymbols(): number {
    const { symbols, bits, sections } = this.object;
    if (bits === 32 && symbols.length >= 2 ** 24 && sections.some((section) => section.relocationCount > 0)) {
      throw new ElfError(`32-bit relocations cannot tell ${symbols.length} symbols apart`);
    }
    let next = 1;
    const number = (symbol: SymbolRecord): void => {
      this.symbolIndexes[symbol.id] = next++;
      this.symbolNameOffsets[symbol.id] = this.symbolNames.add(symbol.name);
    };
    const file = symbols.find((symbol) => symbol.type === STT.FILE && symbol.binding === STB.LOCAL);
    if (file !== undefined) number(file);
    for (const symbol of symbols) if (symbol.binding === STB.LOCAL && symbol !== file) number(symbol);
    const firstGlobal = next;
    for (const symbol of symbols) if (symbol.binding !== STB.LOCAL) number(symbol);
    return firstGlobal;
  }

  private addGroups(): void {
    if (this.object.groups.length === 0) return;
    const name = this.sectionNames.add(".group");
    for (const group of this.object.groups) {
      let words = 1;
      for (const section of group.sections) words += section.relocationCount > 0 ? 2 : 1;
      const header = this.add(name, SHT.GROUP, 4 * words, 4, 4);
      header.link = this.symbolTable;
      header.info = this.symbolIndexes[group.signature.id];
    }
  }

  private addSections(): void {
    const { rela, sections } = this.object;
    const prefix = rela ? ".rela" : ".rel";
    const entrySize = relocationEntrySize(this.sizes, rela);
    for (const section of sections) {
      const { relocationCount, link, flags } = section;
      // `.text` is the tail of `.rela.text`, so one string serves both.
      const name = this.sectionNames.add(relocationCount > 0 ? prefix + section.name : section.name);
      const ownName = relocationCount > 0 ? name + prefix.length : name;
      const groupFlag = section.group === undefined ? 0 : SHF.GROUP;
      const header = this.add(ownName, section.type, section.size, section.alignment, section.entrySize);
      header.flags = flags - (flags & groupFlag) + groupFlag;
      header.link = link === undefined ? 0 : link === "symbols" ? this.symbolTable : this.sectionIndexes[link.id];
      header.info = section.info;
      if (relocationCount === 0) continue;
      const table = this.add(name, rela ? SHT.RELA : SHT.REL, relocationCount * entrySize, this.sizes.word, entrySize);
      table.flags = SHF.INFO_LINK | groupFlag;
      table.link = this.symbolTable;
      table.info = this.sectionIndexes[section.id];
    }
  }

  private addTables(firstGlobal: number): void {
    const { sectionNames: names, sizes } = this;
    const count = this.object.symbols.length + 1;
    const symbols = this.add(names.add(".symtab"), SHT.SYMTAB, count * sizes.symbol, sizes.word, sizes.symbol);
    symbols.link = this.symbolTable + 1;
    symbols.info = firstGlobal;
    this.add(names.add(".strtab"), SHT.STRTAB, this.symbolNames.size, 1, 0);
    const nameTable = this.add(names.add(".shstrtab"), SHT.STRTAB, 0, 1, 0);
    if (this.symbolTable > SHN.LORESERVE) {
      this.add(names.add(".symtab_shndx"), SHT.SYMTAB_SHNDX, 4 * count, 4, 4).link = this.symbolTable;
    }
    nameTable.size = names.size;
  }

  private add(name: number, type: number, size: Integer, alignment: number, entrySize: number): Header {
    const header = new Header(name, type, size, alignment, entrySize);
    this.headers.push(header);
    return header;
  }

  /** Returns where the section headers start. */
  private placeSections(): number {
    let offset = this.sizes.fileHeader;
    for (let i = 1; i < this.headers.length; i++) {
      const header = this.headers[i];
      header.offset = offset = alignUp(offset, Math.min(header.alignment || 1, LARGEST_FILE_ALIGNMENT));
      if (header.type !== SHT.NOBITS) offset += Number(header.size);
    }
    return alignUp(offset, this.sizes.word);
  }
}

/** The file's bytes, and the place to write next. */
class Output {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly wide: boolean;
  at = 0;

  constructor(size: number, sizes: Sizes) {
    if (size > LARGEST_FILE) throw new ElfError(`the object would take ${size} bytes, and the most is 4 GiB`);
    this.bytes = new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
    this.wide = sizes.word === 8;
  }

  u8(value: number): void {
    this.bytes[this.at++] = value;
  }

  u16(value: number): void {
    this.view.setUint16(this.at, value, true);
    this.at += 2;
  }

  u32(value: number): void {
    this.view.setUint32(this.at, value, true);
    this.at += 4;
  }

  word(value: Integer): void {
    this.u32(lowHalf(value));
    if (this.wide) this.u32(highHalf(value));
  }
}

function writeFileHeader(file: Output, { object, sizes, headers, headersOffset, symbolTable }: Plan): void {
  file.bytes.set([...MAGIC, object.bits / 32, LITTLE_ENDIAN, CURRENT_VERSION, object.osAbi, object.abiVersion]);
  file.at = 16;
  file.u16(ET_REL);
  file.u16(object.machine);
  file.u32(CURRENT_VERSION);
  file.at += 2 * sizes.word; // No entry point and no program headers.
  file.word(headersOffset);
  file.u32(object.flags);
  file.u16(sizes.fileHeader);
  file.at += 4; // The size and count of program headers.
  file.u16(sizes.sectionHeader);
  file.u16(headers.length < SHN.LORESERVE ? headers.length : 0);
  file.u16(symbolTable + 2 < SHN.LORESERVE ? symbolTable + 2 : SHN.XINDEX);
}

function writeSectionHeader(file: Output, header: Header): void {
  file.u32(header.name);
  file.u32(header.type);
  file.word(header.flags);
  file.word(0); // The address, which the linker chooses.
  file.word(header.offset);
  file.word(header.size);
  file.u32(header.link);
  file.u32(header.info);
  file.word(header.alignment);
  file.word(header.entrySize);
}

function writeGroup(file: Output, plan: Plan, group: GroupRecord, header: Header): void {
  file.at = header.offset;
  file.u32(group.comdat ? GRP_COMDAT : 0);
  for (const section of group.sections) {
    file.u32(plan.sectionIndexes[section.id]);
    if (section.relocationCount > 0) file.u32(plan.sectionIndexes[section.id] + 1);
  }
}

function writeSymbols(file: Output, plan: Plan): void {
  const tableOffset = plan.headers[plan.symbolTable].offset;
  const groupIndexes = new Map(plan.object.groups.map((group, i) => [group.signature, 1 + i]));
  for (const symbol of plan.object.symbols) {
    const index = plan.symbolIndexes[symbol.id];
    let section = symbol.reservedIndex;
    if (symbol.section !== undefined || section === IN_OWN_GROUP) {
      section = symbol.section === undefined ? (groupIndexes.get(symbol) ?? 0) : plan.sectionIndexes[symbol.section.id];
      if (section === 0) throw new ElfError(`symbol ${quote(symbol.name)} is in "group", but is no group's signature`);
      if (section >= SHN.LORESERVE) {
        file.at = plan.headers[plan.symbolTable + 3].offset + 4 * index;
        file.u32(section);
        section = SHN.XINDEX;
      }
    }
    file.at = tableOffset + index * plan.sizes.symbol;
    file.u32(plan.symbolNameOffsets[symbol.id]);
    // The two classes order a symbol's fields differently, to keep each aligned.
    if (!file.wide) writeValueAndSize(file, symbol);
    file.u8((symbol.binding << 4) | symbol.type);
    file.u8(symbol.other);
    file.u16(section);
    if (file.wide) writeValueAndSize(file, symbol);
  }
}

function writeValueAndSize(file: Output, symbol: SymbolRecord): void {
  file.word(symbol.value);
  file.word(symbol.size);
}

/** Deals the relocations, which are in one list, out to the tables of their sections. */
function writeRelocations({ bytes, view, wide }: Output, plan: Plan): void {
  const { object, headers, sectionIndexes, symbolIndexes } = plan;
  const { rela } = object;
  const entrySize = relocationEntrySize(plan.sizes, rela);
  const nextEntry = sectionIndexes.map((index) => headers[index + 1].offset);
  for (const chunk of object.relocations.chunks()) {
    for (let i = 0; i < chunk.length; i += STRIDE) {
      const section = chunk[i + SECTION_AND_SIZE] >>> SIZE_BITS;
      const symbol = symbolIndexes[chunk[i + SYMBOL]];
      const at = nextEntry[section];
      nextEntry[section] = at + entrySize;
      view.setInt32(at, chunk[i + OFFSET], true);
      if (wide) {
        view.setInt32(at + 8, chunk[i + TYPE], true);
        view.setInt32(at + 12, symbol, true);
      } else {
        view.setInt32(at + 4, (symbol << 8) | chunk[i + TYPE], true);
      }
      if (rela) {
        view.setInt32(at + (wide ? 16 : 8), chunk[i + ADDEND_LOW], true);
        if (wide) view.setInt32(at + 20, chunk[i + ADDEND_HIGH], true);
      } else {
        const field = headers[sectionIndexes[section]].offset + (chunk[i + OFFSET] >>> 0);
        const size = chunk[i + SECTION_AND_SIZE] & ((1 << SIZE_BITS) - 1);
        for (let k = 0; k < size; k++) bytes[field + k] = chunk[i + ADDEND_LOW + (k >> 2)] >> (8 * (k & 3));
      }
    }
  }
}
