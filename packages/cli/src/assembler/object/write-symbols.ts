/** Decides which symbols the object lists, and with what binding, type and name. */
import { SHF, STB, STT, STV, type ElfSymbol, type ObjectWriter, type SymbolOptions } from "@tsas/elf";
import type { Integer } from "@tsas/expr";
import { quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import { Failure, type Resolver } from "../symbols/resolver.js";
import {
  IN_RELOCATION,
  isExported,
  SECTION_START,
  SUPERSEDED,
  UNLISTED,
  USED,
  WEAKLY_USED,
  WITH_SUFFIX,
  type AsmSymbol,
  type Version,
} from "../symbols/symbol.js";

export class SymbolWriter {
  constructor(
    private readonly as: Assembler,
    private readonly writer: ObjectWriter,
    private readonly resolver: Resolver,
  ) {}

  writeAll(): void {
    for (const name of this.as.fileNames) this.writer.addSymbol({ name, type: STT.FILE });
    for (const symbol of this.as.symbols.all) if (this.isListed(symbol)) this.handleOf(symbol);
  }

  /** Lists the symbol if it is not yet. */
  handleOf(symbol: AsmSymbol): ElfSymbol {
    return (symbol.detailed().handle ??= this.write(symbol));
  }

  /** A name that nothing else has is listed only for the group's sake. */
  signature(name: string): ElfSymbol {
    const symbol = this.as.symbols.find(name);
    if (symbol !== undefined && !isAlias(symbol)) return this.handleOf(symbol);
    const section = this.as.sections.find(name);
    return section === undefined ? this.writer.addSymbol({ name, section: "group" }) : this.handleOf(section.symbol);
  }

  private isListed(symbol: AsmSymbol): boolean {
    const { flags, details } = symbol;
    if (flags & IN_RELOCATION) return true;
    // A suffix asks for a relocation of that name, so the name is kept even where its section stands in for it.
    if (flags & WITH_SUFFIX && symbol.fragment !== undefined && !symbol.stem.startsWith(".L")) return true;
    if (details === undefined && !this.as.options.keepLocalLabels && this.as.policies.isTemporary(symbol.stem))
      return false;
    if (flags & (SUPERSEDED | SECTION_START | UNLISTED) || isAlias(symbol)) return false;
    if (!symbol.isDefined && (flags & USED) === 0 && details?.common === undefined) {
      if (details?.binding === STB.WEAK || flags & WEAKLY_USED || details?.versions !== undefined) return false;
    }
    if (isExported(symbol) || details?.common !== undefined || details?.versions !== undefined) return true;
    return this.as.options.keepLocalLabels === true || !this.as.policies.isTemporary(symbol.stem);
  }

  private write(symbol: AsmSymbol): ElfSymbol {
    const { fragment, definition, flags, name } = symbol;
    if (flags & SECTION_START) return this.writer.sectionSymbol(fragment!.section.handle!);
    const details = symbol.detailed();
    const { binding, common, versions } = details;
    const isDefined = symbol.isDefined;
    const isWeak = binding ? binding === STB.WEAK : (flags & (USED | WEAKLY_USED)) === WEAKLY_USED;
    // An undefined symbol cannot be local or unique, whatever the source says.
    const undefinedBinding = isWeak ? STB.WEAK : STB.GLOBAL;
    const defaultBinding = common ? STB.GLOBAL : STB.LOCAL;
    const isThreadLocal = fragment !== undefined && (fragment.section.flags & SHF.TLS) !== 0;
    const options: SymbolOptions = {
      name,
      section: fragment?.section.handle ?? common?.index ?? (isDefined ? "absolute" : "undefined"),
      value: this.fit(
        fragment !== undefined ? symbol.address : (common?.alignment ?? (definition as Integer | undefined) ?? 0),
      ),
      size: this.fit(this.sizeOf(symbol)),
      binding: isDefined || common ? binding || defaultBinding : undefinedBinding,
      type: isThreadLocal ? STT.TLS : details.type,
      other: details.visibility,
    };
    return versions === undefined ? this.writer.addSymbol(options) : this.writeVersions(symbol, options, versions);
  }

  /** A definition is listed under each versioned name too. A reference is listed only under its versioned name. */
  private writeVersions(symbol: AsmSymbol, options: SymbolOptions, versions: readonly Version[]): ElfSymbol {
    const { isDefined } = symbol;
    const { plainName } = symbol.details!;
    let isRenamed = !isDefined || plainName === "remove";
    const handles = versions.map(({ name, at }) => {
      isRenamed ||= name.includes("@@@");
      if (!isDefined && /[^@]@@[^@]/.test(name)) {
        const message = `${quote(symbol.name)} is not defined here, so it cannot be a default version`;
        this.as.reporter.errorAt(at, { code: "bad-version", message, help: "a reference takes one @" });
      }
      return this.writer.addSymbol({ ...options, name: name.replace("@@@", isDefined ? "@@" : "@") });
    });
    const isHidden =
      !isExported(symbol) && this.as.policies.isTemporary(symbol.stem) && (symbol.flags & IN_RELOCATION) === 0;
    if (isRenamed || isHidden) return handles[0];
    const change = plainName === "local" ? { binding: STB.LOCAL } : plainName === "hidden" ? { other: STV.HIDDEN } : {};
    return this.writer.addSymbol({ ...options, ...change });
  }

  private sizeOf({ name, details }: AsmSymbol): Integer {
    const size = details?.size;
    const value = size === undefined ? 0 : this.resolver.reduce(size.value, size);
    if (typeof value !== "object") return value;
    if (value instanceof Failure) {
      this.as.reporter.errorAt(value.at, value.problem);
    } else {
      const help = "a size is usually `. - name`, in the section where the name is defined";
      this.as.reporter.errorAt(size!, {
        code: "not-constant",
        message: `the size of ${quote(name)} is not a constant`,
        help,
      });
    }
    return 0;
  }

  /** Arithmetic has 64 bits, and a 32-bit object keeps the low half. */
  private fit(value: Integer): Integer {
    return this.as.objectBits === 64 ? value : typeof value === "number" ? value >>> 0 : BigInt.asUintN(32, value);
  }
}

/** It stands for a register or for a symbol of another object, which relocations name in its place. */
function isAlias(symbol: AsmSymbol): boolean {
  return typeof symbol.definition === "object";
}
