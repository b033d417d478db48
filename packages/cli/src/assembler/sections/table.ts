/** The sections, which one is current, and the rules for naming one with attributes. */
import { SHF, SHT } from "@tsas/elf";
import { SourceError } from "@tsas/syntax";
import { quote } from "@tsas/syntax/internal";
import type { Reporter } from "../reporter.js";
import type { Output } from "./output.js";
import { Section, type Group, type Subsection } from "./section.js";
import { wellKnown } from "./well-known.js";

/** What a `.section` directive says. Sections of one name are distinct if their group, link or `unique` differs. */
export interface SectionRequest {
  readonly name: string;
  type?: number;
  flags?: number;
  entrySize?: number;
  info?: number;
  group?: Group;
  link?: Section["link"];
  /** Part of the section's identity, like `unique`. */
  variant?: string;
}

/** These may be added to a well-known section without complaint. */
const FREE_FLAGS = SHF.LINK_ORDER | SHF.GROUP | 0xfff00000;
const MERGING = SHF.MERGE | SHF.STRINGS;
const ARRAY_TYPES: readonly number[] = [SHT.INIT_ARRAY, SHT.FINI_ARRAY, SHT.PREINIT_ARRAY];
const FIRST_PROCESSOR_TYPE = 0x70000000;

export class SectionTable {
  readonly all: Section[] = [];
  private readonly firstByName = new Map<string, { section: Section; signature?: string; variant?: string }>();
  private readonly others = new Map<string, Section>();
  private previous: Subsection | undefined = undefined;
  private readonly stack: (readonly [Subsection, Subsection | undefined])[] = [];

  constructor(
    private readonly output: Output,
    private readonly reporter: Reporter,
    private readonly bits: 32 | 64,
  ) {
    output.part = this.get({ name: ".text" }).subsections[0];
    this.get({ name: ".data" });
    this.get({ name: ".bss" });
  }

  /** Of several with that name: the one outside any group, or else the first. */
  find(name: string): Section | undefined {
    return (this.others.size === 0 ? undefined : this.others.get(name)) ?? this.firstByName.get(name)?.section;
  }

  /** For what the assembler adds itself: any section of that name will do, however the source declared it. */
  findOrMake(request: SectionRequest): Section {
    return this.find(request.name) ?? this.get(request);
  }

  /** Finds the section, or makes it. */
  get(request: SectionRequest): Section {
    const { name, group, variant } = request;
    // Nearly always, the first section of a name is the only one. Its name may be long, so it is spared a longer key.
    const first = this.firstByName.get(name);
    const isFirst = first === undefined || (first.signature === group?.signature && first.variant === variant);
    const identity = isFirst ? "" : identityOf(request);
    const existing = isFirst ? first?.section : this.others.get(identity);
    if (existing !== undefined) {
      this.checkUnchanged(existing, request);
      return existing;
    }
    const section = this.create(request);
    this.all.push(section);
    if (isFirst) this.firstByName.set(name, { section, signature: group?.signature, variant });
    else this.others.set(identity, section);
    return section;
  }

  switchTo(part: Subsection): void {
    this.previous = this.output.part;
    this.output.part = part;
  }

  /** Appends elsewhere without disturbing the current section or `.previous`. */
  within<T>(part: Subsection, write: () => T): T {
    const current = this.output.part;
    this.output.part = part;
    try {
      return write();
    } finally {
      this.output.part = current;
    }
  }

  push(): void {
    this.stack.push([this.output.part, this.previous]);
  }

  pop(): void {
    const saved = this.stack.pop();
    if (saved !== undefined) [this.output.part, this.previous] = saved;
    else this.reporter.doubt({ code: "empty-section-stack", message: "this `.popsection` has no `.pushsection`" });
  }

  swapWithPrevious(): void {
    if (this.previous !== undefined) this.switchTo(this.previous);
    else this.reporter.doubt({ code: "no-previous-section", message: "there is no previous section to go back to" });
  }

  private create(request: SectionRequest): Section {
    const { name } = request;
    const known = wellKnown(name, this.bits);
    let { type = known?.type ?? SHT.PROGBITS, flags = 0 } = request;
    if (known !== undefined) {
      if (type !== known.type) {
        const isKept = !ARRAY_TYPES.includes(known.type);
        if (!isKept) type = known.type;
        if (known.type !== SHT.NOTE && type < FIRST_PROCESSOR_TYPE) {
          this.doubt(`${quote(name)} ${isKept ? "usually has another type" : "has a type of its own, which it keeps"}`);
        }
      }
      const unusual = flags & ~known.flags & ~FREE_FLAGS & ~(name.includes(".", 1) ? MERGING : 0);
      const isUsual = unusual === 0 || (known.type === SHT.NOTE && (flags === SHF.ALLOC || flags === SHF.EXECINSTR));
      if (isUsual) flags |= known.flags;
      else if (request.group === undefined && name !== ".note.GNU-stack" && name !== ".interp" && name !== ".comment") {
        this.doubt(`${quote(name)} usually has other flags`);
      }
    }
    const section = new Section(name, type, flags, this.reporter.locate().start);
    section.entrySize = request.entrySize ?? (ARRAY_TYPES.includes(type) ? this.bits / 8 : 0);
    section.info = request.info ?? 0;
    section.group = request.group;
    section.link = request.link;
    return section;
  }

  private checkUnchanged(section: Section, { name, type, flags = 0, entrySize }: SectionRequest): void {
    const changed =
      type !== undefined && type !== section.type
        ? "type"
        : flags !== 0 && ((flags ^ section.flags) & ~FREE_FLAGS) !== 0
          ? "flags"
          : entrySize !== undefined && entrySize !== section.entrySize
            ? "entry size"
            : undefined;
    if (changed === undefined) {
      section.flags |= flags & FREE_FLAGS;
      return;
    }
    const known = wellKnown(name, this.bits);
    if (known === undefined || changed === "entry size") {
      const message = `section ${quote(name)} was first given ${changed === "flags" ? "other" : "another"} ${changed}`;
      const help = "to go back to a section, its name alone is enough";
      const remark = { message: "it was first named here", ...section.symbol.span };
      return this.reporter.error(new SourceError("section-changed", message, undefined, help), remark);
    }
    if (changed === "flags" && (flags | known.flags) === section.flags) return;
    if (changed !== "type" || !ARRAY_TYPES.includes(section.type))
      this.doubt(`${quote(name)} keeps the ${changed} that it has`);
  }

  private doubt(message: string): void {
    this.reporter.doubt({ code: "section-attributes", message });
  }
}

function identityOf({ name, group, variant }: SectionRequest): string {
  return group === undefined && variant === undefined ? name : `${name}\0${group?.signature}\0${variant}`;
}
