/** Assembles one real instruction: has it encoded in place, and records its fixups or its branch. */
import type { Fixup as Field, Instruction as Encodable } from "@tsas/isa";
import type { Instruction } from "@tsas/syntax";
import type { Assembler } from "../assembler.js";
import { Branch, mayNeedPlt, REACHES, SHORT_JUMP } from "../layout/branch.js";
import { checkField } from "../object/modifiers.js";
import { BRANCH, HAS_REX, IMMEDIATE, LEAD_SHIFT, PC_RELATIVE, RELAXABLE, SIGNED, VIA_PLT } from "../sections/fixup.js";
import { explainFailure, locateProblem } from "./explain.js";
import { OperandReader } from "./operands.js";

/** What the encoder asks to have free. */
const ROOM = 32;
/** It has no message: either `explainFailure` words it, or there are so many errors that it is only counted. */
const UNKNOWN_MNEMONIC = { code: "unknown-mnemonic", message: "" };

export class InstructionWriter {
  /** The CPU features that the code has used, if the caller wants them. */
  readonly features: Set<string> | undefined;
  private readonly operands: OperandReader;
  private lastMnemonic = "";
  private lastEnd = -1;
  private readonly unknown = new Set<string>();

  constructor(private readonly as: Assembler) {
    this.operands = new OperandReader(as);
    this.features = as.options.capabilities ? new Set() : undefined;
  }

  write(written: Instruction): void {
    const { as } = this;
    const { output } = as;
    const { encoder } = as.processor;
    if (as.reporter.isFull && this.isUnknown(written.mnemonic)) return as.reporter.error(UNKNOWN_MNEMONIC);
    const instruction = this.read(written);
    const bytes = output.reserve(ROOM);
    const { part } = output;
    let length = encoder.write(instruction, bytes, part.size);
    if (length < 0 || (encoder.fixupCount > 0 && this.needsWiderField()))
      length = this.retry(written, instruction, bytes);
    if (length < 0) throw explainFailure(as, written, encoder.failure!);
    if (encoder.warnings.length > 0)
      for (const warning of encoder.warnings) as.reporter.doubt(locateProblem(as, written, warning));
    if (this.features !== undefined) for (const feature of encoder.features) this.features.add(feature);
    as.lines.noteInstruction();

    this.lastEnd = -1;
    if (encoder.shortOpcode >= 0) return this.branch(encoder.fixups[0], encoder.shortOpcode);
    for (let i = 0; i < encoder.fixupCount; i++) this.fixup(encoder.fixups[i], bytes, length);
    const { marker } = this.operands;
    if (marker !== undefined) output.fixup(0, 0, 0, marker.value!, 0, marker.expression);
    part.size += length;
    this.lastMnemonic = written.mnemonic;
    this.lastEnd = part.size;
  }

  /** The bytes just before the location counter are known to be an instruction after which the next one is run. */
  get runsOn(): boolean {
    return this.lastEnd === this.as.output.part.size && !/^(l?jmp|[il]?ret|hlt|ud2)/.test(this.lastMnemonic);
  }

  /** A file in another language repeats the same few words, and searching the table for one takes long. */
  private isUnknown(mnemonic: string): boolean {
    if (!this.unknown.has(mnemonic) && !this.as.processor.encoder.has(mnemonic)) this.unknown.add(mnemonic);
    return this.unknown.has(mnemonic);
  }

  /** A mistake in the mnemonic comes before any in its operands. */
  private read(written: Instruction): Encodable {
    try {
      return this.operands.read(written);
    } catch (thrown) {
      if (this.as.processor.encoder.has(written.mnemonic)) throw thrown;
      throw explainFailure(this.as, written, UNKNOWN_MNEMONIC);
    }
  }

  /** An unsigned value, such as `x@SIZE`, cannot go in a field that the CPU sign-extends; `movq` has a wider one. */
  private needsWiderField(): boolean {
    const { kind, signed, operand } = this.as.processor.encoder.fixups[0];
    const slot = this.operands.slots[operand];
    const modifier = slot.value?.modifier;
    if (modifier === undefined || kind !== "immediate" || !signed) return false;
    if (this.as.policies.modifiers[this.as.objectBits][modifier].unsigned !== "only") return false;
    slot.immediate.size = 8;
    return true;
  }

  private retry(written: Instruction, instruction: Encodable, bytes: Uint8Array): number {
    const { processor, output, policies, reporter } = this.as;
    const { encoder } = processor;
    const { code, operand = 0 } = encoder.failure ?? {};
    if (code === undefined) return encoder.write(instruction, bytes, output.part.size);
    const { immediate } = this.operands.slots[operand] ?? {};
    const value = instruction.operands[operand] === immediate ? Number(immediate.value) : 0;
    if (code !== "immediate-range" || !policies.unsignedImmediates || value < 2 ** 31 || value >= 2 ** 32) return -1;
    immediate.value = value | 0;
    const length = encoder.write(instruction, bytes, output.part.size);
    if (length < 0) return length;
    const extended = `0xffffffff${value.toString(16)}`;
    reporter.doubt({
      code: "immediate-sign-extended",
      message: `the CPU sign-extends this 32-bit immediate to ${extended}`,
      help: `if that is meant, write $${extended}`,
      span: written.operands[operand],
    });
    return length;
  }

  /** The prefixes stay as fixed bytes, and the layout writes the rest. */
  private branch({ operand, offset, size }: Field, shortOpcode: number): void {
    const { output, reporter } = this.as;
    const { value, expression } = this.operands.slots[operand];
    if (value!.modifier !== undefined) checkField(this.as, value!, size, PC_RELATIVE, false, expression!);
    const { start, end } = reporter.locate(expression);
    const { bits, is386 } = this.as.processor;
    const reach = size === 2 ? REACHES[is386 ? 16 : 8086] : REACHES[bits === 64 ? 64 : 32];
    output.part.size += offset - (shortOpcode === SHORT_JUMP ? 1 : 2);
    output.close(new Branch(shortOpcode, reach, value!, start, end));
  }

  private fixup({ operand, offset, size, kind, signed }: Field, bytes: Uint8Array, length: number): void {
    const { as } = this;
    const slot = this.operands.slots[operand];
    const value = slot.value!;
    const isRelative = kind === "rip" || kind === "branch";
    let flags =
      (offset << LEAD_SHIFT) | (signed || (isRelative && size !== 2) ? SIGNED : 0) | (isRelative ? PC_RELATIVE : 0);
    if (kind === "immediate") flags |= IMMEDIATE;
    if (kind === "branch") flags |= as.bits === 64 && mayNeedPlt(value) ? BRANCH | VIA_PLT : BRANCH;
    if (value.modifier !== undefined) {
      checkField(as, value, size, flags, false, slot.expression!);
      if (kind === "rip" || (kind === "displacement" && as.objectBits === 32))
        flags |= this.relaxation(bytes, as.output.part.size, offset);
    }
    // The CPU counts from the end of the instruction.
    as.output.fixup(offset, size, flags, value, isRelative ? offset - length : 0, slot.expression);
  }

  /** Whether the linker may turn this load from the GOT into a direct use of the address, as the psABI lists. */
  private relaxation(bytes: Uint8Array, start: number, fieldOffset: number): number {
    const { bits, relaxesRelocations, policies } = this.as;
    let at = start;
    while (SEGMENT_AND_OTHER_PREFIXES.has(bytes[at])) at++;
    const hasRex = bits === 64 && (bytes[at] & 0xf0) === 0x40;
    if (hasRex) at++;
    const opcode = bytes[at];
    const modRm = bytes[at + 1];
    const extension = (modRm >> 3) & 7;
    const isAbsolute = (modRm & 0xc7) === 0x05;
    if (at + 2 > start + fieldOffset || !(isAbsolute || modRm >> 6 === 2)) return 0;
    // Without a base register, a 32-bit linker must be told even so.
    if (!relaxesRelocations && !(isAbsolute && this.as.objectBits === 32 && policies.relaxRelocations)) return 0;
    const isCallOrJump = opcode === 0xff && (extension === 2 || extension === 4);
    const isMoveTestOrArithmetic = opcode === 0x8b || opcode === 0x85 || (opcode & ~0x38) === 0x03;
    return isCallOrJump || isMoveTestOrArithmetic ? RELAXABLE | (hasRex ? HAS_REX : 0) : 0;
  }
}

/** All but the operand-size prefix, with which no instruction is rewritten. */
const SEGMENT_AND_OTHER_PREFIXES: ReadonlySet<number> = new Set([
  0x26, 0x2e, 0x36, 0x3e, 0x64, 0x65, 0x67, 0xf0, 0xf2, 0xf3,
]);
