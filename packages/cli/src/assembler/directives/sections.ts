/** Directives that choose a section, and the attributes that `.section` takes in either dialect. */
import { SHF, SHT } from "@tsas/elf";
import { SourceError, type Argument } from "@tsas/syntax";
import type { DirectiveDefinition } from "../extension.js";
import type { Section } from "../program/section.js";
import type { SectionRequest } from "../program/sections.js";
import { quote } from "../wording.js";
import {
  choiceOf,
  constantOf,
  isGiven,
  named,
  numberOf,
  taking,
  textOf,
  type Arguments,
  type Directives,
} from "./arguments.js";
import type { Needs } from "./tools.js";

type Tools = Needs<"sections" | "policies" | "watchers" | "options">;

const TYPES: Readonly<Record<string, number>> = {
  progbits: SHT.PROGBITS,
  nobits: SHT.NOBITS,
  note: SHT.NOTE,
  init_array: SHT.INIT_ARRAY,
  fini_array: SHT.FINI_ARRAY,
  preinit_array: SHT.PREINIT_ARRAY,
  unwind: SHT.X86_64_UNWIND,
  llvm_bb_addr_map: SHT.LLVM_BB_ADDR_MAP,
  llvm_call_graph: SHT.LLVM_CALL_GRAPH,
  llvm_call_graph_profile: SHT.LLVM_CALL_GRAPH_PROFILE,
  llvm_cfi_jump_table: SHT.LLVM_CFI_JUMP_TABLE,
  llvm_dependent_libraries: SHT.LLVM_DEPENDENT_LIBRARIES,
  llvm_jt_sizes: SHT.LLVM_JT_SIZES,
  llvm_linker_options: SHT.LLVM_LINKER_OPTIONS,
  llvm_lto: SHT.LLVM_LTO,
  llvm_odrtab: SHT.LLVM_ODRTAB,
  llvm_offloading: SHT.LLVM_OFFLOADING,
  llvm_sympart: SHT.LLVM_SYMPART,
};

/** The words after `#`. */
const ATTRIBUTES: Readonly<Record<string, Pick<SectionRequest, "flags" | "type">>> = {
  alloc: { flags: SHF.ALLOC },
  write: { flags: SHF.WRITE },
  execinstr: { flags: SHF.EXECINSTR },
  exclude: { flags: SHF.EXCLUDE },
  tls: { flags: SHF.TLS },
  progbits: { type: SHT.PROGBITS },
  nobits: { type: SHT.NOBITS },
};

/** The writer makes these itself. */
const TABLE_TYPES: readonly number[] = [SHT.SYMTAB, SHT.REL, SHT.RELA, SHT.GROUP, SHT.SYMTAB_SHNDX];

/** Reads what follows a section's name. Which values may come, and in what order, depends on the flags. */
class Attributes {
  readonly request: SectionRequest;
  private readonly rest: Argument[] = [];
  private letters = "";
  /** After `+` or `-`: the section that gives what the arguments leave out. */
  private model: Section | undefined = undefined;

  constructor(
    private readonly tools: Tools,
    name: Argument,
    args: Arguments,
  ) {
    const text = textOf(name);
    const substitutes = tools.options.substituteSectionNames;
    this.request = { name: substitutes ? text.split("%S").join(tools.sections.current.name) : text };
    if (args.length === 0) return;
    if (args[0].kind === "string") this.readLetters(args[0].value, args[0]);
    for (const argument of args.slice(args[0].kind === "string" ? 1 : 0))
      if (!this.readWord(argument)) this.rest.push(argument);
    if (this.model !== undefined) this.request.type ??= this.model.type;
    this.readValues();
    const [extra] = this.rest;
    if (extra === undefined) return;
    const help = 'write .section name, "flags", @type, then what the flags M, o and G need';
    throw new SourceError("bad-arguments", "this is not an attribute that the section's flags call for", extra, help);
  }

  private readLetters(letters: string, at: Argument): void {
    const known = this.tools.policies.sectionLetters;
    let flags = 0;
    const sign = /^[+-]?/.exec(letters)![0];
    for (const letter of letters.slice(sign.length).match(/0x[\da-f]+|\d+|[^]/gi) ?? []) {
      if (letter === "?" || letter === "E") continue;
      const flag = Object.hasOwn(known, letter) ? known[letter] : /^\d/.test(letter) ? Number(letter) : NaN;
      if (!(flag <= 0xffff_ffff)) {
        const help = `the flags are: ${Object.keys(known).join(" ")}`;
        throw new SourceError("bad-arguments", `${quote(letter)} is not a section flag`, at, help);
      }
      if (flag & SHF.INFO_LINK)
        throw new SourceError("bad-arguments", "only a table of relocations has the flag 0x40", at);
      flags |= flag;
    }
    this.letters = letters;
    this.request.flags = flags;
    if (sign === "") return;
    const model = (this.model = this.tools.sections.current);
    const inherited = model.flags | (model.group === undefined ? 0 : SHF.GROUP);
    this.request.flags = sign === "+" ? inherited | flags : inherited & ~flags;
  }

  /** A type, `#word` or `link=`, which may stand anywhere. */
  private readWord(argument: Argument): boolean {
    const { request } = this;
    const isQuotedType =
      argument.kind === "string" &&
      request.type === undefined &&
      this.rest.length === 0 &&
      Object.hasOwn(TYPES, argument.value);
    const text = argument.kind === "word" ? argument.text : "";
    if (isQuotedType || /^[@%]/.test(text)) {
      request.type = /^.\d/.test(text) ? Number(text.slice(1)) : choiceOf(argument, "a section type", TYPES);
      if (!(request.type <= 0xffff_ffff) || TABLE_TYPES.includes(request.type)) {
        throw new SourceError("bad-arguments", "a section cannot be given this type", argument);
      }
      // Type 0 would mark the header as unused.
      request.type ||= undefined;
    } else if (text.startsWith("#")) {
      const { flags = 0, type = request.type } = choiceOf(argument, "a section attribute", ATTRIBUTES);
      request.flags = (request.flags ?? 0) | flags;
      request.type = type;
    } else if (/^link[ \t]*=/.test(text)) {
      request.link = { name: text.replace(/^link[ \t]*=[ \t]*"?|"$/g, ""), ...this.tools.reporter.locate(argument) };
    } else {
      return false;
    }
    return true;
  }

  private readValues(): void {
    const { tools, request, rest, model } = this;
    const isWord = (argument: Argument | undefined, word: string): boolean =>
      argument?.kind === "word" && argument.text === word;
    const next = (): Argument | undefined => (isWord(rest[0], "unique") ? undefined : rest.shift());
    const flags = request.flags ?? 0;
    const lacks = (flag: number, what: string): void => {
      tools.reporter.doubt({
        code: "section-attributes",
        message: `the section's flags call for ${what}, which is missing`,
      });
      request.flags! &= ~flag;
    };
    const needsSize = flags & SHF.MERGE || request.type === SHT.LLVM_CFI_JUMP_TABLE || /^(?!-).*E/.test(this.letters);
    // Strings that are not merged may give the size of a character, which shows as one value more than the flags need.
    const needed = [SHF.LINK_ORDER, SHF.GROUP, SHF.GNU_MBIND].filter((flag) => flags & flag).length;
    const end = rest.findIndex((argument) => isWord(argument, "comdat") || isWord(argument, "unique"));
    if (needsSize || (flags & SHF.STRINGS && (needed === 0 || (end < 0 ? rest.length : end) > needed))) {
      const size = next();
      if (isGiven(size)) request.entrySize = numberOf(tools, size, "the entry size", 0, 0xffff_ffff);
      else if (model?.entrySize) request.entrySize = model.entrySize;
      else if (needsSize) lacks(SHF.MERGE, "an entry size");
    }
    const linked = flags & SHF.LINK_ORDER && request.link === undefined ? next() : undefined;
    const link = isGiven(linked)
      ? linked.kind === "integer" && linked.value === 0
        ? undefined
        : { name: textOf(linked), ...tools.reporter.locate(linked) }
      : flags & SHF.LINK_ORDER && request.link === undefined
        ? model?.link
        : undefined;
    if (link !== undefined) {
      request.link = link;
      request.variant = `link ${link.name}`;
    }
    if (flags & SHF.GROUP) {
      const signature = rest.shift();
      const comdat = isWord(rest[0], "comdat") && rest.shift() !== undefined;
      if (signature === undefined && model?.group !== undefined) request.group = model.group;
      else if (signature === undefined) lacks(SHF.GROUP, "a group's name");
      else
        request.group = {
          signature: signatureOf(signature),
          comdat: comdat || request.name.startsWith(".gnu.linkonce"),
        };
    } else if (this.letters.includes("?")) {
      request.group = tools.sections.current.group;
    }
    const node = flags & SHF.GNU_MBIND ? next() : undefined;
    if (node !== undefined) request.info = numberOf(tools, node, "the memory node", 0, 0xffff_ffff);
    if (flags & (SHF.GNU_RETAIN | SHF.GNU_MBIND)) request.variant += ` ${flags & SHF.GNU_RETAIN} ${request.info}`;
    if (isWord(rest[0], "unique") && rest.length > 1)
      request.variant += ` unique ${constantOf(tools, rest.splice(0, 2)[1])}`;
  }
}

export function requestOf(tools: Tools, name: Argument, args: Arguments): SectionRequest {
  return new Attributes(tools, name, args).request;
}

function sectionOf(tools: Tools, name: Argument, args: Arguments): Section {
  const section = tools.sections.get(requestOf(tools, name, args));
  tools.watchers.watch(section);
  return section;
}

function signatureOf(argument: Argument): string {
  return argument.kind === "integer" ? String(argument.value) : textOf(argument);
}

function subsectionOf(tools: Needs, argument: Argument | undefined): number {
  return isGiven(argument) ? numberOf(tools, argument, "a subsection's number", -(2 ** 31), 2 ** 31 - 1) : 0;
}

export function switchTo(tools: Needs<"sections">, name: string, subsection: Argument | undefined): void {
  tools.sections.switchTo(tools.sections.get({ name }).subsection(subsectionOf(tools, subsection)));
}

export function switchingTo(name: string): DirectiveDefinition {
  return taking("[subsection]", (tools: Tools, [number]) => switchTo(tools, name, number));
}

const SECTION_USAGE = 'name[, "flags"[, @type, ...]]';

export const SECTION_DIRECTIVES: Directives = named({
  ".text": switchingTo(".text"),
  ".data": switchingTo(".data"),
  ".bss": switchingTo(".bss"),
  ".section .section.s .sect .sect.s": taking(SECTION_USAGE, (tools: Tools, [name, ...args]) => {
    tools.sections.switchTo(sectionOf(tools, name, args).subsection(0));
  }),
  ".pushsection": taking(SECTION_USAGE, (tools: Tools, [name, ...args]) => {
    const isNumbered = args.length > 0 && args[0].kind !== "string" && args[0].kind !== "word";
    const number = subsectionOf(tools, isNumbered ? args.shift() : undefined);
    const section = sectionOf(tools, name, args);
    tools.sections.push();
    tools.sections.switchTo(section.subsection(number));
  }),
  ".popsection": taking("", (tools: Tools) => tools.sections.pop()),
  ".previous": taking("", (tools: Tools) => tools.sections.swapWithPrevious()),
  ".subsection": taking("[number]", (tools: Tools, [number]) => {
    tools.sections.switchTo(tools.sections.current.subsection(subsectionOf(tools, number)));
  }),
  ".attach_to_group": taking("name", (tools: Tools, [name]) => {
    const section = tools.sections.current;
    if (section.group === undefined) section.group = { signature: textOf(name), comdat: false };
    else tools.reporter.doubt({ code: "section-attributes", message: `${quote(section.name)} is already in a group` });
  }),
  ".linkonce": taking("[kind]", (tools: Tools) => (tools.sections.current.isLinkOnce = true)),
});
