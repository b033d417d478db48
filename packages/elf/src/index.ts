export { ELFOSABI, EM, SHF, SHN, SHT, STB, STT, STV } from "./constants.js";
export { ElfError } from "./error.js";
export { R_386, R_X86_64, relocationSize } from "./relocation-types.js";
export { ObjectWriter } from "./writer.js";
export type {
  ElfSymbol,
  GroupOptions,
  ObjectOptions,
  RelocationOptions,
  Section,
  SectionOptions,
  SymbolOptions,
} from "./writer.js";

export { LINK, PLACE } from "./columns/columns.js";
export type { GroupRow, ObjectColumns, RelocationColumns, SectionRow, SymbolColumns } from "./columns/columns.js";
export { readColumns } from "./columns/read-columns.js";
export { writeColumns } from "./columns/write-columns.js";

export { writeObject } from "./write-object.js";
export type { GroupData, ObjectData, RelocationData, SectionData, SymbolData } from "./object-data.js";
export { readObject } from "./reader.js";

export { link } from "./link/link.js";
export type { LinkedSection, LinkInput, LinkOptions, LinkResult, Placement, Resolver } from "./link/options.js";
export { LinkError, type LinkProblem } from "./link/problems.js";

export { compressionHeader, type CompressionOptions } from "./compression.js";
export { buildCompileUnit } from "./dwarf/compile-unit.js";
export type { BuiltCompileUnit, CodeRange, CompileUnitOptions, UnitFunction } from "./dwarf/compile-unit.js";
export { encodedPointerSize, type EncodedPointer, type FrameInstruction } from "./dwarf/frame-instructions.js";
export { buildFrames, type BuiltFrames, type FrameOptions, type Procedure } from "./dwarf/frames.js";
export { buildSFrame, type SFrameOptions } from "./dwarf/sframe.js";
export { LINE } from "./dwarf/line-flags.js";
export { buildLineTable } from "./dwarf/line-table.js";
export type { BuiltLineTable, LineFile, LineRow, LineSequence, LineTableOptions } from "./dwarf/line-table.js";
export type { BuiltSection, Place, RelocationRequest } from "./dwarf/section-builder.js";
