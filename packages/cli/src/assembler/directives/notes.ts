/** The small sections that say something about the object as a whole. */
import { SHF, SHT } from "@tsas/elf";
import { textBytes } from "@tsas/syntax";
import type { SectionRequest } from "../program/sections.js";
import { alignTo, type AlignTools } from "./align.js";
import type { Tools as AllTools } from "./tools.js";

type Tools = AlignTools & Pick<AllTools, "sections" | "objectBits">;

/** Appends to a section, which is made if need be, without leaving the current one. */
function appendTo(tools: Tools, request: SectionRequest, write: (isFirst: boolean) => void): void {
  const section = tools.sections.findOrMake(request);
  tools.sections.within(section.lastPart, () => write(section.isEmpty));
}

export function addComment(tools: Tools, text: string): void {
  appendTo(tools, { name: ".comment", flags: SHF.MERGE | SHF.STRINGS, entrySize: 1 }, (isFirst) => {
    tools.output.text(isFirst ? `\0${text}\0` : `${text}\0`);
  });
}

const NT_VERSION = 1;

export function addVersionNote(tools: Tools, text: string): void {
  appendTo(tools, { name: ".note" }, () => {
    const name = textBytes(`${text}\0`);
    for (const word of [name.length, 0, NT_VERSION]) tools.output.integer(word, 4);
    tools.output.bytes(name);
    alignTo(tools, 4);
  });
}

export function addStackNote(tools: Tools, isExecutable: boolean): void {
  appendTo(tools, { name: ".note.GNU-stack" }, () => {
    if (isExecutable) tools.output.section.flags |= SHF.EXECINSTR;
  });
}

/**
 * Solaris's hardware capabilities: by the tag of each word, the CPU feature of each of its bits, from bit 0. Where
 * illumos has others (the top two bits of the first word, and all of the second), these are Oracle's.
 */
const CAPABILITY_WORDS: readonly (readonly [number, string])[] = [
  [
    1,
    "FPU TSC CX8 SEP SYSCALL CMOV MMX MMXEXT 3DNOW 3DNOWEXT FXSR SSE SSE2 - SSE3 - CX16 LAHF_SAHF RDTSCP SSE4A POPCNT " +
      "LZCNT SSSE3 SSE4.1 SSE4.2 MOVBE AES PCLMULQDQ XSAVE AVX XOP FMA4",
  ],
  [3, "RDRAND FMA F16C TBM BMI1 FSGSBASE AVX2 BMI2 HLE RTM - RDSEED ADX PREFETCHW"],
];

export function addCapabilities(tools: Tools, features: ReadonlySet<string>): void {
  const entries = CAPABILITY_WORDS.flatMap(([tag, names], i) => {
    const mask = names.split(" ").reduce((sum, name, bit) => sum + (features.has(name) ? 2 ** bit : 0), 0);
    return mask === 0 && i > 0 ? [] : [tag, mask];
  });
  const word = tools.objectBits / 8;
  appendTo(tools, { name: ".SUNW_cap", type: SHT.SUNW_cap, flags: SHF.ALLOC, entrySize: 2 * word }, () => {
    alignTo(tools, word);
    for (const value of [...entries, 0, 0]) tools.output.integer(value, word);
  });
}

const TAG_FILE = 1;

/** From `.gnu_attribute`: one list for the whole file, under the vendor name "gnu". */
export function addAttributes(tools: Tools, attributes: ReadonlyMap<number, number | string>): void {
  const set = [...attributes].filter(([, value]) => value !== 0 && value !== "").sort(([a], [b]) => a - b);
  if (set.length === 0) return;
  appendTo(tools, { name: ".gnu.attributes", type: SHT.GNU_ATTRIBUTES }, () => {
    const { output } = tools;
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
