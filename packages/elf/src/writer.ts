/**
 * `ObjectWriter`: the calls that describe an object. Each call checks its arguments at once, so that an error points
 * at the call that caused it, and copies them into records; `serialize.ts` turns those into bytes.
 */
import { isCompressed } from "./compression.js";
import { SHN, SHT, STB, STT } from "./constants.js";
import { ElfError, quote } from "./error.js";
import { fits, highHalf, isUpTo, lowHalf } from "./integers.js";
import { IN_OWN_GROUP, RelocationList, SectionRecord, SymbolRecord, type ObjectRecord } from "./records.js";
import { relocationSize } from "./relocation-types.js";
import { serialize } from "./serialize.js";

/** A section of one writer. */
export interface Section {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
}

/** A symbol of one writer. */
export interface ElfSymbol {
  readonly name: string;
  readonly type: number;
  readonly binding: number;
}

export interface ObjectOptions {
  readonly bits: 32 | 64;
  /** One of `EM`, or any other machine number. Objects are little-endian. */
  readonly machine: number;
  readonly osAbi?: number;
  readonly abiVersion?: number;
  /** The header's processor-specific flags. */
  readonly flags?: number;
  /** Keep addends in the relocations (RELA), not in the fields that they fill (REL). Default: RELA for 64 bits. */
  readonly rela?: boolean;
}

export interface SectionOptions {
  readonly name: string;
  /** Default: `SHT.PROGBITS`. */
  readonly type?: number;
  readonly flags?: number;
  /** A power of two, or 0. Default: 1. */
  readonly alignment?: number;
  readonly entrySize?: number;
  /** Read when `toBytes` is called, and never changed. */
  readonly data?: Uint8Array;
  /** In place of `data`: this many zeros, which take no room in the file if the type is `SHT.NOBITS`. */
  readonly size?: number | bigint;
  /** What `sh_link` names: a section, or the symbol table. */
  readonly link?: Section | "symbols";
  readonly info?: number;
}

export interface SymbolOptions {
  readonly name: string;
  /**
   * A number is a reserved index from `SHN`. `"group"` is for a symbol that exists only to be a group's signature.
   * Default: `"undefined"`, or `"absolute"` for an `STT.FILE` symbol.
   */
  readonly section?: Section | "undefined" | "absolute" | "common" | "group" | number;
  /** The offset in the section; for a common symbol, the alignment. */
  readonly value?: number | bigint;
  readonly size?: number | bigint;
  /** Default: `STB.GLOBAL` for an undefined or common symbol, else `STB.LOCAL`. */
  readonly binding?: number;
  readonly type?: number;
  /** The visibility, one of `STV`. */
  readonly other?: number;
}

export interface GroupOptions {
  readonly signature: ElfSymbol;
  readonly sections: readonly Section[];
  /** The linker keeps only one group of each signature. Default: true. */
  readonly comdat?: boolean;
}

export interface RelocationOptions {
  readonly offset: number;
  readonly type: number;
  readonly symbol?: ElfSymbol;
  /** With REL it replaces the field in the output, and without it the field is left as it is. */
  readonly addend?: number | bigint;
  /**
   * Bytes in the field, which must lie inside the section; 0 for a relocation that has none, and so no REL addend.
   * Default: `relocationSize(machine, type)`.
   */
  readonly size?: number;
}

const MAX_UINT32 = 0xffff_ffff;
const RESERVED_INDEXES = new Map<unknown, number>([
  ["undefined", SHN.UNDEF],
  ["absolute", SHN.ABS],
  ["common", SHN.COMMON],
]);
const MADE_BY_WRITER = new Set<number>([SHT.SYMTAB, SHT.SYMTAB_SHNDX, SHT.REL, SHT.RELA, SHT.GROUP]);

/** Builds one relocatable object. Add things in any order, then call `toBytes`. */
export class ObjectWriter {
  readonly #object: ObjectRecord;
  readonly #wordSize: number;
  /** The largest value of a field that is as wide as an address and is given as a number. */
  readonly #maxWord: number;

  constructor({ bits, machine, osAbi = 0, abiVersion = 0, flags = 0, rela = bits === 64 }: ObjectOptions) {
    if (bits !== 32 && bits !== 64) throw new ElfError(`bits must be 32 or 64, not ${quote(bits)}`);
    this.#wordSize = bits / 8;
    this.#maxWord = bits === 32 ? MAX_UINT32 : 2 ** 63;
    this.#object = {
      bits,
      machine: unsigned(machine, 0xffff, "machine"),
      osAbi: unsigned(osAbi, 0xff, "osAbi"),
      abiVersion: unsigned(abiVersion, 0xff, "abiVersion"),
      flags: unsigned(bitMask(flags), MAX_UINT32, "flags"),
      rela,
      sections: [],
      symbols: [],
      groups: [],
      relocations: new RelocationList(),
    };
  }

  addSection(options: SectionOptions): Section {
    const { name, type = SHT.PROGBITS, flags = 0, alignment = 1, entrySize = 0, info = 0, data, link } = options;
    checkName(name, "section");
    if (MADE_BY_WRITER.has(type)) {
      throw new ElfError(
        `section ${quote(name)} has type ${type}: the writer makes symbol, relocation and group sections itself`,
      );
    }
    if (
      unsigned(alignment, this.#maxWord, "alignment", name) !== 0 &&
      2 ** Math.round(Math.log2(alignment)) !== alignment
    ) {
      throw new ElfError(`the alignment of ${quote(name)} must be a power of two, not ${alignment}`);
    }
    const { sections } = this.#object;
    const section = new SectionRecord(
      this.#object,
      sections.length,
      name,
      unsigned(type, MAX_UINT32, "type", name),
      unsigned(bitMask(flags), this.#maxWord, "flags", name),
      alignment,
      unsigned(entrySize, this.#maxWord, "entrySize", name),
      unsigned(info, MAX_UINT32, "info", name),
      data,
      this.#sectionSize(options),
    );
    if (link !== undefined) this.linkSection(section, link);
    sections.push(section);
    return section;
  }

  /** Sets `sh_link`, for a section that names one added after it. */
  linkSection(section: Section, linked: Section | "symbols"): void {
    this.#section(section).link = linked === "symbols" ? linked : this.#section(linked);
  }

  /** Local symbols come first in the file, led by the first `STT.FILE` symbol; otherwise the order is kept. */
  addSymbol(options: SymbolOptions): ElfSymbol {
    const { name, value = 0, size = 0, type = STT.NOTYPE, other = 0 } = options;
    const place = options.section ?? (type === STT.FILE ? "absolute" : "undefined");
    checkName(name, "symbol");
    const section = typeof place === "object" ? this.#section(place) : undefined;
    const index = typeof place === "object" ? 0 : place === "group" ? IN_OWN_GROUP : reservedIndex(place, name);
    const { binding = section !== undefined || index === SHN.ABS || index === IN_OWN_GROUP ? STB.LOCAL : STB.GLOBAL } =
      options;
    const { symbols } = this.#object;
    const symbol = new SymbolRecord(
      this.#object,
      symbols.length + 1,
      name,
      section,
      index,
      this.#word(value, "value", name),
      this.#word(size, "size", name),
      unsigned(binding, 15, "binding", name),
      unsigned(type, 15, "type", name),
      unsigned(other, 0xff, "other", name),
    );
    symbols.push(symbol);
    return symbol;
  }

  /** The symbol that stands for the start of a section, made on first use. */
  sectionSymbol(section: Section): ElfSymbol {
    return (this.#section(section).symbol ??= this.#symbol(this.addSymbol({ name: "", section, type: STT.SECTION })));
  }

  /** The sections get `SHF.GROUP`, and their relocations join the group with them. */
  addGroup({ signature, sections, comdat = true }: GroupOptions): void {
    if (!Array.isArray(sections)) throw new ElfError("a group needs an array of sections");
    const members = sections.map((section: Section) => this.#section(section));
    const group = { signature: this.#symbol(signature), sections: members, comdat };
    for (let i = 0; i < members.length; i++) {
      if (members[i].group !== undefined) {
        for (const member of members.slice(0, i)) member.group = undefined;
        throw new ElfError(`section ${quote(members[i].name)} is already in a group`);
      }
      members[i].group = group;
    }
    this.#object.groups.push(group);
  }

  /** A section's relocations keep the order in which they are added. */
  addRelocation(section: Section, { offset, type, symbol, addend, size }: RelocationOptions): void {
    const object = this.#object;
    const target = this.#section(section);
    const symbolId = symbol === undefined ? 0 : this.#symbol(symbol).id;
    unsigned(type, object.bits === 64 ? MAX_UINT32 : 0xff, "relocation type", target.name);
    unsigned(offset, MAX_UINT32, "relocation offset", target.name);
    const fieldSize =
      size === undefined ? relocationSize(object.machine, type) : unsigned(size, 16, "relocation size", target.name);
    if (offset + (fieldSize ?? 0) > target.size && !isCompressed(target)) {
      throw relocationError(target, offset, `reaches past the end of the section, which has ${target.size} bytes`);
    }
    const storedSize = object.rela || addend === undefined ? 0 : storedAddendSize(target, offset, fieldSize);
    const room = storedSize === 0 ? this.#wordSize : storedSize;
    if (addend !== undefined && !fits(addend, room)) {
      throw relocationError(
        target,
        offset,
        `has the addend ${quote(addend)}, which is not an integer of ${8 * room} bits`,
      );
    }
    target.relocationCount++;
    object.relocations.add(target.id, storedSize, offset, type, symbolId, lowHalf(addend ?? 0), highHalf(addend ?? 0));
  }

  /** The object as it stands. The same calls always give the same bytes. */
  toBytes(): Uint8Array {
    return serialize(this.#object);
  }

  #sectionSize({ name, type, data, size }: SectionOptions): number | bigint {
    if (data === undefined) {
      if (size !== undefined && size < 0) throw new ElfError(`the size of ${quote(name)} is negative: ${size}`);
      return this.#word(size ?? 0, "size", name);
    }
    // Not `instanceof`, which refuses an array from another realm.
    if (!ArrayBuffer.isView(data) || data.BYTES_PER_ELEMENT !== 1) {
      throw new ElfError(`the data of ${quote(name)} must be a Uint8Array`);
    }
    if (type === SHT.NOBITS) throw new ElfError(`section ${quote(name)} is NOBITS, so it takes a size and no data`);
    if (size !== undefined && Number(size) !== data.length) {
      throw new ElfError(`section ${quote(name)} has size ${size} but ${data.length} bytes of data`);
    }
    return data.length;
  }

  #word(value: number | bigint, field: string, owner: string): number | bigint {
    if (fits(value, this.#wordSize)) return value;
    throw new ElfError(
      `the ${field} of ${quote(owner)} must be an integer of ${this.#object.bits} bits, not ${quote(value)}`,
    );
  }

  #section(handle: Section): SectionRecord {
    if (handle instanceof SectionRecord && handle.owner === this.#object) return handle;
    throw handleError(handle, handle instanceof SectionRecord, "section", "addSection");
  }

  #symbol(handle: ElfSymbol): SymbolRecord {
    if (handle instanceof SymbolRecord && handle.owner === this.#object) return handle;
    throw handleError(handle, handle instanceof SymbolRecord, "symbol", "addSymbol or sectionSymbol");
  }
}

/** `a | SHF.EXCLUDE` is negative in JavaScript, and means the same 32 bits. */
function bitMask(flags: number): number {
  return (flags | 0) === flags ? flags >>> 0 : flags;
}

function unsigned(value: number, maximum: number, field: string, owner?: string): number {
  if (isUpTo(value, maximum)) return value;
  const subject = owner === undefined ? field : `the ${field} of ${quote(owner)}`;
  throw new ElfError(`${subject} must be an integer from 0 to ${maximum}, not ${quote(value)}`);
}

function checkName(name: string, kind: string): void {
  if (typeof name !== "string") throw new ElfError(`a ${kind} needs a name that is a string, not ${quote(name)}`);
  if (name.includes("\0")) throw new ElfError(`the ${kind} name ${quote(name)} holds a NUL, which would end it`);
}

function reservedIndex(place: string | number, name: string): number {
  const index = RESERVED_INDEXES.get(place) ?? place;
  if (isUpTo(index, SHN.XINDEX - 1) && (index === SHN.UNDEF || index >= SHN.LORESERVE)) return index;
  throw new ElfError(
    `the section of ${quote(name)} must be a handle from addSection, "undefined", "absolute", "common", ` +
      `"group" or a reserved index, not ${quote(place)}`,
  );
}

function storedAddendSize(section: SectionRecord, offset: number, size: number | undefined): number {
  if (size === undefined || size > 8) {
    throw relocationError(section, offset, "needs a size of up to 8 bytes, since REL keeps the addend in the field");
  }
  if (size > 0 && section.type === SHT.NOBITS) {
    throw relocationError(section, offset, "has an addend, and a NOBITS section has no field to keep it in");
  }
  if (size > 0 && isCompressed(section)) {
    throw relocationError(section, offset, "has an addend, which REL needs in the field before the data is compressed");
  }
  return size;
}

function relocationError(section: SectionRecord, offset: number, problem: string): ElfError {
  return new ElfError(`the relocation at offset ${offset} of ${quote(section.name)} ${problem}`);
}

function handleError(handle: Section | ElfSymbol, foreign: boolean, kind: string, maker: string): ElfError {
  if (foreign) return new ElfError(`${kind} ${quote(handle.name)} belongs to another writer`);
  const given =
    handle instanceof SectionRecord ? "a section" : handle instanceof SymbolRecord ? "a symbol" : quote(handle);
  return new ElfError(`expected a ${kind} handle from ${maker}, not ${given}`);
}
