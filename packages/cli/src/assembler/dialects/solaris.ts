/** The Solaris assembler. */
import { R_386, R_X86_64, SHF } from "@tsas/elf";
import { solarisSyntax, type Argument } from "@tsas/syntax";
import { quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import {
  choiceOf,
  isGiven,
  nameOf,
  numberOf,
  quantityOf,
  taking,
  textOf,
  type Arguments,
} from "../directives/arguments.js";
import { bcd, extendedFloats } from "../directives/data.js";
import { alignTo, boundaryOf, fillOf, SINGLE_NOPS } from "../directives/padding.js";
import { rel } from "../directives/relocations.js";
import { SECTION_LETTERS, switchingTo } from "../directives/sections.js";
import { largeCommon, localCommon, protect, threadCommon } from "../directives/symbols.js";
import type { Dialect } from "../extension.js";
import { FrameAdvance } from "../layout/numbers.js";
import { MODIFIERS_32, MODIFIERS_64 } from "../object/relocation-types.js";
import { ZERO_BYTE } from "../sections/output.js";
import { SHARED_DIRECTIVES } from "./shared.js";
import { SOLARIS_SPELLINGS } from "./solaris-spellings.js";

/** Code is padded with no-ops of one byte. */
function align(as: Assembler, boundary: number, fill?: Argument, most?: number): void {
  alignTo(as, boundary, isGiven(fill) ? fillOf(as, fill, 1) : as.output.section.isCode ? SINGLE_NOPS : ZERO_BYTE, most);
}

const switchToBss = switchingTo(".bss");

function bss(as: Assembler, args: Arguments): void {
  if (args.length < 2) return void switchToBss.run(args, as);
  const [name, size] = args;
  const bytes = numberOf(as, size, "the size");
  const symbol = as.symbols.claim(nameOf(name).name, name.start);
  as.sections.within(as.sections.get({ name: ".bss" }).subsection(0), () => {
    as.output.place(symbol);
    as.output.repeat(bytes, ZERO_BYTE);
  });
}

/** The section may be named further on. */
function group(as: Assembler, [signature, name, kind]: Arguments): void {
  const chosen = { signature: textOf(signature), comdat: choiceOf(kind, "a kind of group", { comdat: true }) };
  const sectionName = textOf(name);
  const at = as.reporter.locate(name);
  as.beforeLayout.push(() => {
    const section = as.sections.find(sectionName);
    if (section === undefined) {
      as.reporter.errorAt(at, {
        code: "undefined-section",
        message: `no \`.section\` makes the section ${quote(sectionName)}`,
      });
    } else if (section.group !== undefined && section.group.signature !== chosen.signature) {
      as.reporter.errorAt(at, {
        code: "section-changed",
        message: `${quote(sectionName)} is already in the group ${quote(section.group.signature)}`,
      });
    } else {
      section.group = chosen;
    }
  });
}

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

export const solaris: Dialect = {
  ...solarisSyntax,
  instructions: SOLARIS_SPELLINGS,
  directives: {
    ...SHARED_DIRECTIVES,
    ".align": taking("bytes[, fill[, most]]", (as, [boundary, fill, most]) => {
      align(
        as,
        boundaryOf(as, boundary),
        fill,
        isGiven(most) ? numberOf(as, most, "the most to skip") || undefined : undefined,
      );
    }),
    ".even": taking("", (as) => align(as, 2)),
    ".zalign": taking("bytes, most", (as, [boundary, most]) => {
      align(as, boundaryOf(as, boundary), undefined, numberOf(as, most, "the most to skip"));
    }),
    ".ext": extendedFloats,
    ".bcd": bcd,
    ".bss": taking("[name, size]", bss),
    ".tdata": switchingTo(".tdata"),
    ".tbss": switchingTo(".tbss"),
    ".lcomm": localCommon(() => 4),
    ".tcomm": threadCommon,
    ".lbcomm": largeCommon,
    ".symbolic": protect,
    ".group": taking("signature, section, #comdat", group),
    ".rel": rel,
    ".cfa_advance_loc": taking("distance", (as, [distance]) => {
      as.output.reserve(1);
      as.output.close(new FrameAdvance(quantityOf(as, distance), 1, as.reporter.locate(distance)));
    }),
  },
  policies: {
    defaultBits: 32,
    modeFlags: { 32: "-m32", 64: "-m64" },
    isTemporary: (name) => name.startsWith("."),
    severities: {
      ...Object.fromEntries(ERRORS.map((code) => [code, "error"])),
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
    sectionLetters: { ...SECTION_LETTERS, t: SHF.TLS, h: SHF.X86_64_LARGE, L: SHF.LINK_ORDER },
    producer: "tsas",
  },
};
