/** The location counter: appends bytes, fixups and tails to the current subsection. */
import { SHT } from "@tsas/elf";
import { add, leb128Size, relocatable, writeLeb128, type Integer, type Relocatable, type Span } from "@tsas/expr";
import { SourceError, textBytes } from "@tsas/syntax";
import { limitError, quote } from "@tsas/syntax/internal";
import { Repeated } from "../layout/padding.js";
import type { Tail } from "../layout/tail.js";
import type { Reporter } from "../reporter.js";
import { ANONYMOUS, AsmSymbol, type SymbolValue } from "../symbols/symbol.js";
import { writeInteger } from "./fixup.js";
import { FixupList } from "./fixup-list.js";
import { Fragment, Section, type Subsection } from "./section.js";

/** A longer run of repeated bytes is kept as a count until the end, so it takes no memory if the object is refused. */
const LONGEST_WRITTEN_FILL = 64;
const FIRST_BUFFER = 256;
/** What GNU as calls `.` when a relocation must name it. */
const HERE = "L0\x01";

export const ZERO_BYTE = Uint8Array.of(0);

export class Output {
  /** After `.struct`, labels are plain numbers that count from the start of this section, which is never written. */
  readonly absolute = new Section("*ABS*", SHT.NOBITS, 0, 0);
  part: Subsection = this.absolute.subsections[0];
  readonly fixups = new FixupList();
  /** How many tails and fixups there are. */
  placeholders = 0;
  private repeatedBytes = 0;

  constructor(
    private readonly reporter: Reporter,
    private readonly largestObject: number,
  ) {}

  get section(): Section {
    return this.part.section;
  }

  /** In the open fragment. */
  get offset(): number {
    return this.part.size - this.part.fragment.start;
  }

  /** Makes `symbol` a label for this place. */
  place(symbol: AsmSymbol): AsmSymbol {
    const { fragment, size } = this.part;
    if (fragment.section === this.absolute) {
      symbol.definition = fragment.address;
    } else {
      symbol.fragment = fragment;
      symbol.offset = size - fragment.start;
    }
    return symbol;
  }

  mark(): AsmSymbol {
    return this.place(new AsmSymbol(HERE, ANONYMOUS, this.reporter.base + this.reporter.statement.start));
  }

  here(): SymbolValue {
    return this.section === this.absolute ? this.part.fragment.address : relocatable(this.mark());
  }

  /** The buffer, with room for `count` more bytes at `part.size`. */
  reserve(count: number): Uint8Array {
    const { part } = this;
    return part.size + count <= part.bytes.length ? part.bytes : this.grow(count);
  }

  integer(value: Integer, size: number): void {
    const { part } = this;
    if (part.size + size > part.bytes.length && value === 0 && this.skipsZeros(size)) return;
    writeInteger(this.reserve(size), part.size, value, size);
    part.size += size;
  }

  leb128(value: Integer, signed: boolean): void {
    const { part } = this;
    if (typeof value === "number" && value >= 0 && value < 0x40) return this.integer(value, 1);
    part.size = writeLeb128(this.reserve(leb128Size(value, signed)), part.size, value, signed);
  }

  bytes(bytes: ArrayLike<number>): void {
    const { part } = this;
    if (part.section.isVirtual && Array.from(bytes).every((byte) => byte === 0) && this.skipsZeros(bytes.length))
      return;
    this.reserve(bytes.length).set(bytes, part.size);
    part.size += bytes.length;
  }

  /** The bytes of a string's value. */
  text(text: string): void {
    const { part } = this;
    if (part.section.isVirtual) return this.bytes(textBytes(text));
    const bytes = this.reserve(text.length);
    let all = 0;
    for (let i = 0, at = part.size; i < text.length; i++) all |= bytes[at++] = text.charCodeAt(i);
    if (all < 0x80) part.size += text.length;
    else this.bytes(textBytes(text));
  }

  /** `count` copies of `pattern`. */
  repeat(count: number, pattern: Uint8Array): void {
    const { section, part } = this;
    const size = count * pattern.length;
    if (size === 0) return;
    if (!section.isVirtual && size <= LONGEST_WRITTEN_FILL) {
      const bytes = this.reserve(size);
      for (let i = 0; i < size; i++) bytes[part.size++] = pattern[i % pattern.length];
      return;
    }
    if (section.isVirtual && pattern.some((byte) => byte !== 0)) {
      this.reporter.doubt({
        code: "fill-in-bss",
        message: `${quote(section.name)} holds only zeros, so the fill value is lost`,
      });
    }
    if (!section.isVirtual && (this.repeatedBytes += size) > this.largestObject) throw this.tooLarge();
    const { anchor, address } = part.fragment;
    const next = address + this.offset + size;
    if (!Number.isSafeInteger(next)) throw limitError(`${quote(section.name)} would be larger than 2^53 bytes`);
    this.close(new Repeated(size, pattern));
    part.fragment.anchor = anchor;
    part.fragment.address = next;
  }

  /** Ends the open fragment with a tail. */
  close(tail: Tail): void {
    const { part } = this;
    if (part.section === this.absolute && !(tail instanceof Repeated)) {
      throw new SourceError("not-constant", "after `.struct` or `.offset`, every size must be a constant");
    }
    part.fragment.size = part.size - part.fragment.start;
    part.fragment.tail = tail;
    this.placeholders++;
    part.fragment = new Fragment(part.section, part.size);
    part.fragments.push(part.fragment);
  }

  /** For a field `lead` bytes on from here. `bias` is added to the value. */
  fixup(
    lead: number,
    size: number,
    flags: number,
    value: Relocatable<AsmSymbol>,
    bias: number,
    span: Span | undefined,
  ): void {
    const { start, end } = this.reporter.locate(span);
    const constant = bias === 0 ? value.constant : add(value.constant, bias);
    this.placeholders++;
    this.fixups.add(this.part.fragment, this.offset + lead, size, flags, value, constant, start, end);
  }

  /** A field that holds a value, now or later. */
  field(value: SymbolValue, size: number, span?: Span, flags = 0): void {
    if (typeof value === "object") {
      this.reserve(size);
      this.fixup(0, size, flags, value, 0, span);
    }
    this.integer(typeof value === "object" ? 0 : value, size);
  }

  tooLarge(): SourceError {
    return limitError(
      `the object would be larger than ${this.largestObject} bytes`,
      undefined,
      "space that starts as zeros takes no room in `.bss`",
      "objectSize",
    );
  }

  private skipsZeros(size: number): boolean {
    if (!this.section.isVirtual) return false;
    this.reporter.doubt({ ...this.noContents(), code: "zeros-in-bss" });
    this.repeat(size, ZERO_BYTE);
    return true;
  }

  private noContents(): { code: string; message: string; help: string } {
    const where = this.section === this.absolute ? "a `.struct`" : quote(this.section.name);
    return {
      code: "data-in-bss",
      message: `${where} has no contents in the object, so it cannot hold data or instructions`,
      help: "reserve space with `.skip`, or switch to `.data` or `.text`",
    };
  }

  private grow(count: number): Uint8Array {
    const { part } = this;
    if (part.section.isVirtual) {
      const { code, message, help } = this.noContents();
      throw new SourceError(code, message, undefined, help);
    }
    // An instruction asks for more room than it takes, so the exact check comes with the layout.
    if (part.size + count > this.largestObject + FIRST_BUFFER) throw this.tooLarge();
    const larger = new Uint8Array(Math.max(2 * part.bytes.length, part.size + count, FIRST_BUFFER));
    larger.set(part.bytes);
    return (part.bytes = larger);
  }
}
