/** The choices that each dialect makes, apart from its grammar and its directives. */
import { R_386, R_X86_64, SHF, SHT } from "@tsas/elf";
import type { Policies } from "../extension.js";
import { MODIFIERS_32, MODIFIERS_64 } from "../program/relocation-types.js";
import { startingWith } from "../program/temporary-names.js";

const SECTION_LETTERS: Readonly<Record<string, number>> = {
  a: SHF.ALLOC,
  w: SHF.WRITE,
  x: SHF.EXECINSTR,
  M: SHF.MERGE,
  S: SHF.STRINGS,
  G: SHF.GROUP,
  T: SHF.TLS,
  o: SHF.LINK_ORDER,
  e: SHF.EXCLUDE,
  R: SHF.GNU_RETAIN,
  d: SHF.GNU_MBIND,
  l: SHF.X86_64_LARGE,
};

const gnu: Policies = {
  defaultBits: 64,
  modeFlags: { 32: "--32", 64: "--64" },
  isTemporary: startingWith(".L", "..", "_.L_"),
  // GNU as says nothing of these.
  severities: { "value-wraps": "ignore", "fill-truncated": "ignore", "zeros-in-bss": "ignore" },
  modifiers: { 32: MODIFIERS_32, 64: MODIFIERS_64 },
  branchesUsePlt: true,
  relaxRelocations: true,
  codeGap: 0,
  nopsOfLastMode: true,
  predefined: { ".gasversion.": 24000 },
  suffixOverridesRegister: false,
  unsignedImmediates: false,
  sectionLetters: SECTION_LETTERS,
  // Debuggers choose how to read an assembler's tables by this name, and the tables are that assembler's.
  producer: "GNU AS 2.40",
};

const ERRORS = [
  "value-truncated",
  "value-wraps",
  "missing-value",
  "fill-truncated",
  "immediate-truncated",
  "displacement-truncated",
  "division-by-zero",
  "undefined-local",
  "zeros-in-bss",
  "fill-in-bss",
  "negative-count",
  "empty-section-stack",
  "no-previous-section",
  "unmatched",
];

const THREAD_DATA = [".tdata1", { flags: SHF.ALLOC | SHF.WRITE | SHF.TLS }] as const;

const solaris: Policies = {
  defaultBits: 32,
  modeFlags: { 32: "-m32", 64: "-m64" },
  isTemporary: startingWith("."),
  severities: {
    ...Object.fromEntries(ERRORS.map((code) => [code, "error"])),
    "complement-mask": "ignore",
    "default-size": "ignore",
    "implied-pop": "ignore",
    "lone-prefix": "ignore",
  },
  modifiers: {
    32: {
      ...MODIFIERS_32,
      tlsgdplt: { types: { 4: R_386.TLS_GD_PLT }, pcRelative: true, threadLocal: true },
      tlsldmplt: { types: { 4: R_386.TLS_LDM_PLT }, pcRelative: true, threadLocal: true },
      rel: { types: { 4: R_386.PC32 }, isPlain: true, withoutGot: true },
    },
    64: {
      ...MODIFIERS_64,
      rel: { types: { 4: R_X86_64.PC32, 8: R_X86_64.PC64 }, isPlain: true, withoutGot: true },
      rel64: { types: { 8: R_X86_64.PC64 }, isPlain: true, withoutGot: true },
    },
  },
  branchesUsePlt: false,
  relaxRelocations: false,
  codeGap: 0x90,
  nopsOfLastMode: false,
  predefined: {},
  suffixOverridesRegister: true,
  unsignedImmediates: true,
  wideMasks: true,
  sectionDefaults: {
    32: new Map([THREAD_DATA]),
    64: new Map<string, { type?: number; flags?: number }>([
      THREAD_DATA,
      [".ldata1", { flags: SHF.ALLOC | SHF.WRITE | SHF.X86_64_LARGE }],
      [".lrodata1", { flags: SHF.ALLOC | SHF.X86_64_LARGE }],
      [".eh_frame", { type: SHT.X86_64_UNWIND }],
    ]),
  },
  sectionLetters: { ...SECTION_LETTERS, t: SHF.TLS, h: SHF.X86_64_LARGE, L: SHF.LINK_ORDER },
  producer: "tsas",
};

export const POLICIES = { solaris, gnu } as const;
