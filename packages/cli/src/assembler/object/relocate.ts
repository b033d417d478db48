/** Fills each fixup in, or turns it into a relocation: against its symbol, or against the section of a local one. */
import { SHF, STT } from "@tsas/elf";
import { add, fits, type Integer, type Relocatable } from "@tsas/expr";
import { quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import { rangeProblem } from "../directives/data.js";
import {
  asRelocatable,
  BRANCH,
  FORCED,
  HAS_REX,
  IMMEDIATE,
  LEAD_SHIFT,
  NO_RELOCATION,
  PC_RELATIVE,
  readInteger,
  RELAXABLE,
  SIGNED,
  VIA_PLT,
  writeInteger,
  type Fixup,
} from "../sections/fixup.js";
import { Failure, isAddress, type Resolver } from "../symbols/resolver.js";
import {
  ANONYMOUS,
  hasPlace,
  IN_RELOCATION,
  isExported,
  SECTION_START,
  spelling,
  WITH_SUFFIX,
  type AsmSymbol,
} from "../symbols/symbol.js";
import { markThreadLocal } from "./modifiers.js";
import { GOT_SYMBOL, PLAIN_TYPES, type Modifier, type ModifierTable, type PlainTypes } from "./relocation-types.js";

export class Relocator {
  private readonly types: PlainTypes;
  private readonly modifiers: ModifierTable;
  private readonly got: AsmSymbol | undefined;
  /** ELF64 keeps an addend in the relocation; ELF32 keeps it in the field. */
  private readonly isWide: boolean;

  constructor(
    private readonly as: Assembler,
    private readonly resolver: Resolver,
  ) {
    this.types = PLAIN_TYPES[as.objectBits];
    this.modifiers = as.policies.modifiers[as.objectBits];
    this.got = as.symbols.find(GOT_SYMBOL);
    this.isWide = as.objectBits === 64;
  }

  relocate(fixup: Fixup): void {
    // It is a relocation only once that has been found to be possible.
    const { type } = fixup;
    fixup.type = NO_RELOCATION;
    const value = this.valueOf(fixup);
    if (value === undefined) return;
    if (fixup.flags & FORCED) this.forced(fixup, type, value);
    else if (fixup.modifier === undefined) this.plain(fixup, value, fixup.flags);
    else this.modified(fixup, value, this.modifiers[fixup.modifier]);
  }

  private valueOf(fixup: Fixup): Relocatable<AsmSymbol> | undefined {
    const { plus, minus } = fixup;
    if (plus !== undefined && (minus === undefined || (minus.fragment !== undefined && !hasPlace(plus)))) {
      if (plus.fragment !== undefined) return fixup;
      // The linker must see the name of a constant that is exported or has a suffix.
      const isConstant = plus.definition !== undefined && typeof plus.definition !== "object";
      if (isConstant && (fixup.modifier !== undefined || isExported(plus))) return fixup;
    }
    const value = this.resolver.reduce(fixup, fixup);
    if (value instanceof Failure) return void this.as.reporter.errorAt(value.at, value.problem);
    const register = typeof value === "object" ? (value.plus ?? value.minus)?.details?.register : undefined;
    if (register === undefined) return asRelocatable(value);
    const help = "a symbol that stands for a register must be set before it is used";
    return void this.fail(
      fixup,
      "register-as-value",
      `%${register.name} is a register, which has no value or address`,
      help,
    );
  }

  private plain(fixup: Fixup, { plus, minus, constant }: Relocatable<AsmSymbol>, flags: number): void {
    const { section } = fixup.fragment;
    const place = fixup.fragment.address + fixup.offset;
    const hasOffset = minus !== undefined || constant !== (flags & BRANCH ? -fixup.size : 0);
    if (minus !== undefined) {
      if (minus.fragment?.section !== section || flags & PC_RELATIVE) return this.badDifference(fixup, plus, minus);
      // `x - y` is `(x - here) + (here - y)`.
      constant = add(constant, place - minus.address);
      flags |= PC_RELATIVE;
    }
    const isRelative = (flags & PC_RELATIVE) !== 0;
    if (plus === undefined && !isRelative) return this.store(fixup, constant);
    if (isRelative && plus?.fragment?.section === section && isLocal(plus)) {
      return this.store(fixup, add(constant, plus.address - place));
    }
    const { size } = fixup;
    if (plus === this.got && plus !== undefined && size >= 4) {
      // In an instruction, the table's address is wanted relative to the instruction's start.
      return this.emit(fixup, this.types.got[size], plus, isRelative ? constant : add(constant, flags >> LEAD_SHIFT));
    }
    let type = isRelative
      ? this.types.pcRelative[size]
      : size === 4 && flags & SIGNED
        ? this.types.signed
        : this.types.absolute[size];
    if (plus === undefined) return this.emit(fixup, type, plus, constant);
    if (this.goesBySection(fixup, plus, hasOffset, isRelative)) {
      return this.emit(fixup, type, plus.fragment!.section.symbol, add(constant, plus.address), plus);
    }
    if (flags & VIA_PLT && this.isWide && size === 4 && this.as.policies.branchesUsePlt) type = this.types.plt;
    this.emit(fixup, type, plus, constant, plus);
  }

  private modified(fixup: Fixup, value: Relocatable<AsmSymbol>, modifier: Modifier): void {
    const { size, flags } = fixup;
    if (modifier.isPlain) return this.plain(fixup, value, flags | PC_RELATIVE);
    if (!isAddress(value))
      return this.fail(fixup, "bad-modifier", `\`@${fixup.modifier}\` needs one symbol, with at most a constant added`);
    const { plus, constant } = value;
    const home = plus.fragment?.section;
    let type = modifier.types[size];
    if (flags & RELAXABLE && modifier.relaxed !== undefined) type = modifier.relaxed[flags & HAS_REX ? 1 : 0];
    if (modifier.threadLocal) {
      const reason = markThreadLocal(plus, home !== undefined && (home.flags & SHF.TLS) !== 0);
      if (reason !== undefined) return this.fail(fixup, "not-thread-local", reason, "define it in `.tdata` or `.tbss`");
    }
    if (fixup.modifier === "size" && home !== undefined && isLocal(plus)) return this.localSize(fixup, plus, constant);
    // A call to a local function needs no PLT entry.
    if (type === this.types.plt && flags & PC_RELATIVE && home !== undefined && isLocal(plus)) {
      const isBound = home === fixup.fragment.section || this.goesBySection(fixup, plus, constant !== -size, true);
      return isBound ? this.plain(fixup, value, flags) : this.emit(fixup, type, plus, constant);
    }
    const isDisplacement = flags >> LEAD_SHIFT > 0 && (flags & IMMEDIATE) === 0;
    const isInCode = isDisplacement && home !== undefined && (home.flags & SHF.MERGE) === 0;
    plus.flags |= WITH_SUFFIX;
    if (
      (modifier.bySection === size || (modifier.bySectionInCode && isInCode)) &&
      this.goesBySection(fixup, plus, constant !== 0, false)
    ) {
      return this.emit(
        fixup,
        type === this.types.plt ? this.types.pcRelative[size] : type,
        home!.symbol,
        add(constant, plus.address),
      );
    }
    this.emit(fixup, type, plus, constant);
  }

  private forced(fixup: Fixup, type: number, value: Relocatable<AsmSymbol>): void {
    const { plus, minus, constant } = value;
    const { fragment, offset, size } = fixup;
    if (minus !== undefined) return this.badDifference(fixup, plus, minus);
    if (fragment.address + offset < 0 || fragment.address + offset + size > fragment.section.size) {
      return this.fail(fixup, "out-of-range", `this relocation lies outside section ${quote(fragment.section.name)}`);
    }
    const home = plus?.fragment?.section;
    if (fixup.modifier !== undefined && this.modifiers[fixup.modifier].threadLocal) {
      markThreadLocal(plus!, home !== undefined && (home.flags & SHF.TLS) !== 0);
    }
    const isNameless = plus !== undefined && this.isNameless(plus);
    if (fixup.modifier === undefined && isNameless && this.goesBySection(fixup, plus, constant !== 0, false)) {
      return this.emit(fixup, type, home!.symbol, add(constant, plus.address));
    }
    this.emit(fixup, type, plus, constant);
  }

  private localSize(fixup: Fixup, symbol: AsmSymbol, constant: Integer): void {
    const declared = symbol.details?.size;
    const size =
      symbol.flags & SECTION_START
        ? symbol.fragment!.section.size
        : declared && this.resolver.reduce(declared.value, declared);
    this.store(fixup, add(typeof size === "object" ? 0 : (size ?? 0), constant));
  }

  private goesBySection(fixup: Fixup, symbol: AsmSymbol, hasOffset: boolean, isRelative: boolean): boolean {
    if (symbol.fragment === undefined || !isLocal(symbol)) return false;
    if (symbol.flags & SECTION_START) return true;
    const { section } = symbol.fragment;
    const { flags } = section;
    // If the linker discards this copy of the section, its message can then name what was wanted from it.
    const mayDangle = section !== fixup.fragment.section && section.isDiscardable;
    if (mayDangle && !this.isNameless(symbol)) return false;
    // The linker moves the pieces of a merged section, and finds the piece by the symbol, not by the sum.
    return (flags & SHF.TLS) === 0 && ((flags & SHF.MERGE) === 0 || (!hasOffset && !(isRelative && this.isWide)));
  }

  /** It has no name of its own that the object would list. */
  private isNameless(symbol: AsmSymbol): boolean {
    return (symbol.flags & (ANONYMOUS | SECTION_START)) !== 0 || this.as.policies.isTemporary(symbol.stem);
  }

  /** `named` is the symbol that the source gave, if the relocation is an ordinary one. */
  private emit(
    fixup: Fixup,
    type: number | undefined,
    symbol: AsmSymbol | undefined,
    addend: Integer,
    named?: AsmSymbol,
  ): void {
    const { fragment, size, flags } = fixup;
    if (type === undefined) {
      const help =
        size === 8
          ? `addresses have 32 bits here; use \`.long\`, or assemble with ${this.as.policies.modeFlags[64]}`
          : undefined;
      return this.fail(
        fixup,
        "bad-relocation",
        `a field of ${8 * size} bits cannot hold an address in this object`,
        help,
      );
    }
    if (named !== undefined && this.as.options.warnAbsolute) this.checkAbsolute(fixup, type, named);
    if (symbol !== undefined) symbol.flags |= IN_RELOCATION;
    fixup.type = type;
    fixup.plus = symbol;
    fixup.constant = addend;
    if (this.isWide || size === 0) return;
    const { contents } = fragment.section;
    const place = fragment.address + fixup.offset;
    // The field of a `.reloc` has been written by other statements.
    if (flags & FORCED) return writeInteger(contents, place, add(addend, readInteger(contents, place, size)), size);
    if (size < 4 && !fits(addend, 8 * size) && !(size === 2 && flags & BRANCH)) this.checkRange(fixup, addend);
    writeInteger(contents, place, addend, size);
  }

  private store(fixup: Fixup, value: Integer): void {
    const { fragment, size } = fixup;
    if (size < 8 && (value < -128 || value > 127)) this.checkRange(fixup, value);
    writeInteger(fragment.section.contents, fragment.address + fixup.offset, value, size);
  }

  private checkRange(fixup: Fixup, value: Integer): void {
    const { size, flags } = fixup;
    const bits = 8 * size;
    const isSigned = (flags & SIGNED) !== 0 && (this.isWide || size === 1);
    if (isSigned ? value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1) : fits(value, bits)) return;
    if (flags & BRANCH) {
      // The instruction pointer wraps round in its segment.
      if (size === 2 && value > -0x10000 && value < 0) return;
      const help =
        size === 1 ? "it reaches from -128 to 127 bytes; branch to a `jmp` that goes the rest of the way" : undefined;
      return this.fail(
        fixup,
        "out-of-range",
        `the target is ${value} bytes away, which is out of this branch's range`,
        help,
      );
    }
    const problem = rangeProblem(value, size, isSigned);
    // Addresses wrap round in a 32-bit object, as they do for a kernel in the top gigabyte.
    const wraps = problem.code === "value-wraps" || (!this.isWide && size === 4);
    if (wraps) this.as.reporter.doubtAt(fixup, { ...problem, code: "value-wraps" });
    else this.as.reporter.errorAt(fixup, problem);
  }

  private checkAbsolute(fixup: Fixup, type: number, symbol: AsmSymbol): void {
    const { name, flags } = fixup.fragment.section;
    if (
      (flags & (SHF.ALLOC | SHF.WRITE)) !== SHF.ALLOC ||
      type === this.types.pcRelative[fixup.size] ||
      type === this.types.plt
    )
      return;
    this.as.reporter.doubtAt(fixup, {
      code: "absolute-address",
      message: `the absolute address of ${quote(spelling(symbol))} in read-only section ${quote(name)} is not position-independent`,
      help: this.isWide ? "reach it relative to %rip, or through @GOTPCREL" : "reach it through @GOT or @GOTOFF",
    });
  }

  private badDifference(fixup: Fixup, plus: AsmSymbol | undefined, minus: AsmSymbol): void {
    const name = quote(spelling(minus));
    const where =
      minus.fragment === undefined
        ? "is not defined in this file"
        : `is in section ${quote(minus.fragment.section.name)}`;
    const message = `the address of ${name} cannot be subtracted${plus === undefined ? "" : ` from that of ${quote(spelling(plus))}`}`;
    this.fail(
      fixup,
      "not-relocatable",
      message,
      `${name} ${where}; it must be in the section of the other label, or in this one`,
    );
  }

  private fail(fixup: Fixup, code: string, message: string, help?: string): void {
    this.as.reporter.errorAt(fixup, { code, message, help });
  }
}

/** The linker cannot put anything else in its place. */
function isLocal(symbol: AsmSymbol): boolean {
  return symbol.details === undefined || (!isExported(symbol) && symbol.details.type !== STT.GNU_IFUNC);
}
