/** The small sections that say something about the object as a whole. */
import { SHF, SHT } from "@tsas/elf";
import { textBytes } from "@tsas/syntax";
import type { Assembler } from "../assembler.js";
import { alignTo } from "../directives/padding.js";
import type { SectionRequest } from "../sections/table.js";

/** Appends to a section, which is made if need be, without leaving the current one. */
function appendTo(as: Assembler, request: SectionRequest, write: (isFirst: boolean) => void): void {
  const section = as.sections.findOrMake(request);
  as.sections.within(section.lastPart, () => write(section.isEmpty));
}

export function addComment(as: Assembler, text: string): void {
  appendTo(as, { name: ".comment", flags: SHF.MERGE | SHF.STRINGS, entrySize: 1 }, (isFirst) => {
    as.output.text(isFirst ? `\0${text}\0` : `${text}\0`);
  });
}

const NT_VERSION = 1;

export function addVersionNote(as: Assembler, text: string): void {
  appendTo(as, { name: ".note" }, () => {
    const name = textBytes(`${text}\0`);
    for (const word of [name.length, 0, NT_VERSION]) as.output.integer(word, 4);
    as.output.bytes(name);
    alignTo(as, 4);
  });
}

export function addStackNote(as: Assembler, isExecutable: boolean): void {
  appendTo(as, { name: ".note.GNU-stack" }, () => {
    if (isExecutable) as.output.section.flags |= SHF.EXECINSTR;
  });
}

/** The bit of each CPU feature in Solaris's hardware capabilities. */
// prettier-ignore
const CAPABILITIES: Readonly<Record<string, number | undefined>> = {
  FPU: 0x1, TSC: 0x2, CX8: 0x4, SEP: 0x8, SYSCALL: 0x10, CMOV: 0x20, MMX: 0x40, MMXEXT: 0x80, "3DNOW": 0x100,
  "3DNOWEXT": 0x200, FXSR: 0x400, SSE: 0x800, SSE2: 0x1000, SSE3: 0x4000, CX16: 0x10000, LAHF_SAHF: 0x20000,
};
const CA_SUNW_HW_1 = 1;

export function addCapabilities(as: Assembler, features: Iterable<string>): void {
  let mask = 0;
  for (const feature of features) mask |= CAPABILITIES[feature] ?? 0;
  const word = as.objectBits / 8;
  appendTo(as, { name: ".SUNW_cap", type: SHT.SUNW_cap, flags: SHF.ALLOC, entrySize: 2 * word }, () => {
    alignTo(as, word);
    for (const value of [CA_SUNW_HW_1, mask, 0, 0]) as.output.integer(value, word);
  });
}

const TAG_FILE = 1;

/** From `.gnu_attribute`: one list for the whole file, under the vendor name "gnu". */
export function addAttributes(as: Assembler, attributes: ReadonlyMap<number, number | string>): void {
  const set = [...attributes].filter(([, value]) => value !== 0 && value !== "").sort(([a], [b]) => a - b);
  if (set.length === 0) return;
  appendTo(as, { name: ".gnu.attributes", type: SHT.GNU_ATTRIBUTES }, () => {
    const { output } = as;
    const end = output.mark();
    const lengthFromHere = (skipped: number): void =>
      output.field({ plus: end, minus: output.mark(), constant: skipped, modifier: undefined }, 4);
    output.text("A");
    lengthFromHere(0);
    output.text("gnu\0");
    output.integer(TAG_FILE, 1);
    lengthFromHere(1);
    for (const [tag, value] of set) {
      output.leb128(tag, false);
      if (typeof value === "string") output.text(`${value}\0`);
      else output.leb128(value, false);
    }
    output.place(end);
  });
}
