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
