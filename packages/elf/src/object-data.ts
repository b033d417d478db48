/** A whole object as plain data, which `readObject` gives and `writeObject` takes. Parts name each other by index. */
import { SHT } from "./constants.js";
import { ElfError } from "./error.js";
import { ObjectWriter, type ObjectOptions } from "./writer.js";

export interface ObjectData extends Required<ObjectOptions> {
  /** Without the sections that the writer makes: the null one, groups, relocations, symbols and their names. */
  readonly sections: readonly SectionData[];
  /** Without the null symbol. */
  readonly symbols: readonly SymbolData[];
  readonly groups: readonly GroupData[];
}

export interface SectionData {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly alignment: number;
  readonly entrySize: number;
  readonly size: number | bigint;
  /** A view of the file's bytes; empty for `SHT.NOBITS`. */
  readonly data: Uint8Array;
  /** An index into `sections`, or the symbol table. */
  readonly link?: number | "symbols";
  readonly info: number;
  readonly relocations: readonly RelocationData[];
}

export interface SymbolData {
  /** Usually empty for a section's own symbol. */
  readonly name: string;
  /** An index into `sections`, or a place outside them. */
  readonly section: number | "undefined" | "absolute" | "common" | "group" | { readonly reserved: number };
  readonly value: number | bigint;
  readonly size: number | bigint;
  readonly binding: number;
  readonly type: number;
  readonly other: number;
}

export interface RelocationData {
  readonly offset: number;
  readonly type: number;
  /** An index into `symbols`. */
  readonly symbol?: number;
  /** Absent with REL, where it is in the section's data. */
  readonly addend?: number | bigint;
}

export interface GroupData {
  /** An index into `symbols`. */
  readonly signature: number;
  /** Indexes into `sections`. */
  readonly sections: readonly number[];
  readonly comdat: boolean;
}

/** Writes what `readObject` gave, changed or not. */
export function writeObject(object: ObjectData): Uint8Array {
  const writer = new ObjectWriter(object);
  const sections = object.sections.map(({ data, size, ...rest }) =>
    writer.addSection({ ...rest, link: undefined, ...(rest.type === SHT.NOBITS ? { size } : { data }) }),
  );
  const symbols = object.symbols.map(({ section: place, ...rest }) => {
    const section = typeof place === "number" ? pick(sections, place, "section") : place;
    return writer.addSymbol({
      ...rest,
      section: typeof section === "object" && "reserved" in section ? section.reserved : section,
    });
  });
  for (const { signature, sections: members, comdat } of object.groups) {
    writer.addGroup({
      signature: pick(symbols, signature, "symbol"),
      sections: members.map((i) => pick(sections, i, "section")),
      comdat,
    });
  }
  object.sections.forEach(({ link, relocations }, i) => {
    if (link !== undefined)
      writer.linkSection(sections[i], link === "symbols" ? link : pick(sections, link, "section"));
    for (const { offset, type, symbol, addend } of relocations) {
      // Assemblers let a relocation stand at the very end of a section, so ask for a field only to store an addend.
      const size = object.rela || addend === undefined ? 0 : undefined;
      writer.addRelocation(sections[i], {
        offset,
        type,
        addend,
        size,
        symbol: symbol === undefined ? undefined : pick(symbols, symbol, "symbol"),
      });
    }
  });
  return writer.toBytes();
}

function pick<Handle>(handles: readonly Handle[], index: number, kind: string): Handle {
  if (handles[index] === undefined) throw new ElfError(`there is no ${kind} with index ${index}`);
  return handles[index];
}
