/** Collects each procedure's unwinding rules, and makes `.eh_frame` and `.debug_frame` of them. */
import {
  buildFrames,
  SHF,
  type EncodedPointer,
  type FrameInstruction,
  type FrameOptions,
  type Procedure,
} from "@tsas/elf";
import type { Span } from "@tsas/expr";
import { SourceError } from "@tsas/syntax";
import { quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import type { Fragment, Subsection } from "../sections/section.js";
import type { AsmSymbol } from "../symbols/symbol.js";
import { Appendix } from "./built.js";

type Format = FrameOptions<AsmSymbol>["format"];
type Rule = FrameInstruction<AsmSymbol>;

/** Until the layout, `to` is an offset in the fragment. */
interface Advance {
  readonly op: "advance";
  to: number;
  readonly fragment: Fragment;
}

class OpenProcedure implements Procedure<AsmSymbol> {
  size = 0;
  end: AsmSymbol | undefined = undefined;
  readonly instructions: Rule[] = [];
  signalFrame = false;
  personality: EncodedPointer<AsmSymbol> | undefined = undefined;
  lsda: EncodedPointer<AsmSymbol> | undefined = undefined;
  cfaOffset = 0;
  readonly rememberedOffsets: number[] = [];
  /** Where the latest rule starts to hold. */
  lastFragment: Fragment;
  lastOffset: number;

  constructor(
    readonly start: { readonly target: AsmSymbol; readonly offset: number },
    public returnColumn: number,
    /** Of `.cfi_startproc`. */
    readonly at: Span,
  ) {
    this.lastFragment = start.target.fragment!;
    this.lastOffset = start.target.offset;
  }
}

/** DWARF's numbers for the stack pointer and the return address. */
const ENTRY_REGISTERS = { 32: { stack: 4, returnAddress: 8 }, 64: { stack: 7, returnAddress: 16 } };

export class Frames {
  private formats = new Set<Format>(["eh_frame"]);
  private readonly procedures: OpenProcedure[] = [];
  /** Each subsection can have one open. */
  private readonly unfinished = new Map<Subsection, OpenProcedure>();

  constructor(private readonly as: Assembler) {}

  /** A format that a procedure has been started under stays. */
  chooseFormats(formats: readonly Format[]): void {
    this.formats = new Set(this.procedures.length === 0 ? formats : [...this.formats, ...formats]);
  }

  /** A simple procedure starts without the rules that hold just after a call. */
  open(isSimple: boolean): void {
    const { output, reporter, objectBits } = this.as;
    const earlier = this.unfinished.get(output.part);
    if (earlier !== undefined) {
      const message = "the procedure before this one has no `.cfi_endproc`";
      return reporter.error({ code: "unclosed-procedure", message }, { message: "it starts here", ...earlier.at });
    }
    output.reserve(1);
    const { stack, returnAddress } = ENTRY_REGISTERS[objectBits];
    const procedure = new OpenProcedure({ target: output.mark(), offset: 0 }, returnAddress, reporter.locate());
    this.unfinished.set(output.part, procedure);
    this.procedures.push(procedure);
    if (isSimple) return;
    const word = (procedure.cfaOffset = objectBits / 8);
    procedure.instructions.push(
      { op: "defCfa", register: stack, offset: word },
      { op: "offset", register: returnAddress, offset: -word },
    );
  }

  close(): void {
    this.current().end = this.as.output.mark();
    this.unfinished.delete(this.as.output.part);
  }

  current(): OpenProcedure {
    const procedure = this.unfinished.get(this.as.output.part);
    if (procedure !== undefined) return procedure;
    const where = this.unfinished.size === 0 ? "" : " in this section";
    throw new SourceError("unmatched", `${quote(this.as.directiveName)} needs a \`.cfi_startproc\` before it${where}`);
  }

  add(rule: Rule): void {
    this.advance().instructions.push(rule);
  }

  /** Gives the procedure, with its rules brought up to the location counter. */
  advance(): OpenProcedure {
    const procedure = this.current();
    const { part, offset } = this.as.output;
    if (part.fragment !== procedure.lastFragment || offset !== procedure.lastOffset) {
      const advance: Advance = { op: "advance", to: offset, fragment: part.fragment };
      procedure.instructions.push(advance);
      procedure.lastFragment = part.fragment;
      procedure.lastOffset = offset;
    }
    return procedure;
  }

  /** The tables count these offsets in words. */
  checkMultiple(offset: number, span: Span): void {
    const word = this.as.objectBits / 8;
    if (offset % word !== 0)
      throw new SourceError("out-of-range", `the offset ${offset} is not a multiple of ${word}`, span);
  }

  /** After the layout. */
  finish(): void {
    const { as, procedures } = this;
    for (const { at } of this.unfinished.values()) {
      as.reporter.errorAt(at, { code: "unclosed-procedure", message: "this procedure has no `.cfi_endproc`" });
    }
    if (procedures.length === 0 || this.unfinished.size > 0) return;
    for (const procedure of procedures) {
      const start = procedure.start.target.address;
      procedure.size = procedure.end!.address - start;
      for (const rule of procedure.instructions)
        if (rule.op === "advance") (rule as Advance).to += (rule as Advance).fragment.address - start;
    }
    for (const format of this.formats) {
      const request = { name: `.${format}`, flags: format === "eh_frame" ? SHF.ALLOC : 0 };
      // After entries that the source wrote, a word of padding would read as the end of the table.
      const appendix = new Appendix(as, request, 4);
      appendix.section.alignment = Math.max(appendix.section.alignment, as.objectBits / 8);
      const built = buildFrames({ format, bits: as.objectBits, at: appendix.place, procedures });
      appendix.append(built, procedures[0].at);
      for (const { target, offset } of built.labels) {
        if (target.isDefined) continue;
        target.fragment = appendix.section.symbol.fragment;
        target.offset = appendix.place.offset + offset;
      }
    }
  }
}
