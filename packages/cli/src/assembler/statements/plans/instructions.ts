/** The plan of an instruction that has just been encoded: the encoder's pattern, with a token in each of its places. */
import type { Expression } from "@tsas/expr";
import type { Memory as Address, Pattern } from "@tsas/isa";
import type { Instruction, Memory, Operand } from "@tsas/syntax";
import type { Tools } from "../../directives/tools.js";
import { runsOn, type InstructionWriter } from "../../instructions/encode.js";
import { loneName, type Slot } from "../../instructions/operands.js";
import {
  A_NUMBER,
  AN_ADDRESS,
  BARE_FIELD,
  BASED_ADDRESS,
  BASELESS_ADDRESS,
  BRANCH_TO_RELAX,
  DO_INSTRUCTION,
  FIXED_BYTES,
  InstructionPlanRow,
  NO_MODRM,
  PlanRow,
  REGISTER_MODRM,
  RIP_ADDRESS,
  WITH_EVEX,
  WITH_REX,
  WITH_SHORT_VEX,
  WITH_VEX,
  type ValueRow,
} from "../../kernel/generated/plan-rows.js";
import { ENDS_IN_FOUR, FORCES_REX } from "../../kernel/generated/rows.js";
import { ANY_NUMBER, UNPLANNABLE, type PlanBuilder, type Range } from "./builder.js";

const MOST_FIXED_BYTES = 16;
const MOST_PREFIXES = 8;
const DISPLACEMENTS: Range = [-(2 ** 31), 2 ** 31 - 1];
/** Whether the linker may rewrite an instruction depends on its REX prefix and its SIB byte. */
const SEEN_BY_LINKER = 8 | FORCES_REX | ENDS_IN_FOUR;

export function planInstruction(
  builder: PlanBuilder,
  written: Instruction,
  writer: InstructionWriter,
  { processor, output }: Pick<Tools, "processor" | "output">,
): InstructionPlanRow {
  const { encoder } = processor;
  const { instruction, slots, marker } = writer.operands;
  const { start, length } = writer;
  if (marker !== undefined || writer.needsEmptyRex() || length > MOST_FIXED_BYTES) throw UNPLANNABLE;
  const plan = builder.start(InstructionPlanRow, DO_INSTRUCTION);
  // `bytes` is the first field after those of every plan.
  output.memory.copyWithin(plan.at + PlanRow.SIZE, start, start + length);
  plan.length = length;
  plan.runsOn = runsOn(written.mnemonic);
  const pattern = encoder.pattern(instruction, output.memory, start);
  if (pattern === undefined || pattern.prefixCount > MOST_PREFIXES || written.operands.some(hasFixedRegisters)) {
    // With every token pinned, the bytes are always these.
    if (encoder.fixupCount > 0) throw UNPLANNABLE;
    plan.scheme = FIXED_BYTES;
    return plan;
  }
  copyPattern(plan, pattern);

  const isRelaxable = instruction.operands.some(
    (operand, i) =>
      "symbolic" in operand && operand.symbolic && output.suffixes.table[slots[i].value!.modifier!]?.relaxed,
  );
  for (let i = 0; i < written.operands.length; i++) {
    const operand = innermost(written.operands[i]);
    const encoded = instruction.operands[i];
    const traits = pattern.decisive[i] | (isRelaxable ? SEEN_BY_LINKER : 0);
    if (encoded.kind === "register") {
      placeRegister(builder, plan, pattern, i, operand, traits);
    } else if (encoded.kind === "immediate") {
      if (operand.kind !== "immediate") throw UNPLANNABLE;
      plan.immediateRow = field(builder, operand.value, encoded.symbolic && slots[i], rangeOf(pattern)).at;
    } else if (encoded.kind === "memory") {
      if (operand.kind !== "memory" || (operand.segment && operand.segment.kind !== "register")) throw UNPLANNABLE;
      placeAddress(builder, plan, pattern, operand, encoded, traits);
      if (operand.displacement === undefined) continue;
      const value = field(builder, operand.displacement, encoded.symbolic && slots[i], DISPLACEMENTS);
      // Whether it is an address or an immediate depends on what its names are.
      if (operand.bare && (!encoded.symbolic || value.minus !== 0)) throw UNPLANNABLE;
      plan.displacementRow = value.at;
      plan.isLoneName =
        loneName(operand.displacement) !== undefined &&
        !operand.base &&
        !operand.index &&
        pattern.follows !== "distance";
    }
  }
  plan.absoluteTakesSib = processor.bits === 64;
  if (encoder.shortOpcode >= 0) {
    plan.addressing = BRANCH_TO_RELAX;
    plan.shortOpcode = encoder.shortOpcode;
    plan.reach = writer.reachOf(pattern.fieldSize);
  }
  return plan;
}

function copyPattern(plan: InstructionPlanRow, pattern: Pattern): void {
  const { scheme, follows } = pattern;
  plan.prefixCount = pattern.prefixCount;
  plan.scheme =
    scheme === "legacy" ? WITH_REX : scheme === "evex" ? WITH_EVEX : pattern.shortens ? WITH_SHORT_VEX : WITH_VEX;
  plan.head = pattern.head;
  plan.opcode = pattern.opcode;
  plan.opcodeLength = pattern.opcodeLength;
  plan.addressing = follows === "nothing" ? NO_MODRM : follows === "modrm" ? REGISTER_MODRM : BARE_FIELD;
  plan.fieldSize = pattern.fieldSize || 4;
  plan.digit = pattern.digit;
  plan.displacementShift = 31 - Math.clz32(pattern.displacementScale);
  plan.immediateSize = pattern.immediateSize;
  plan.trailer = pattern.trailer;
}

/** `%st(1)` is several tokens, and in `[rax+rsp]` it is for being %rsp that the second register is the base. */
function hasFixedRegisters(written: Operand): boolean {
  const operand = innermost(written);
  if (operand.kind !== "memory") return operand.kind === "register" && operand.name.includes("(");
  const { base, index, scale } = operand;
  return base !== undefined && index !== undefined && scale === undefined && index.start < base.start;
}

/** The decorations around it stay pinned. */
function innermost(operand: Operand): Operand {
  while (operand.kind === "indirect" || operand.kind === "decorated") operand = operand.operand;
  return operand;
}

/** One that the opcode implies stays pinned. */
function placeRegister(
  builder: PlanBuilder,
  plan: InstructionPlanRow,
  { reg, rm, vvvv, inImmediate }: Pattern,
  i: number,
  operand: Operand,
  traits: number,
): void {
  if (i !== reg && i !== rm && i !== vvvv && i !== inImmediate) return;
  const token = builder.register(operand, traits);
  if (i === reg) plan.reg = token;
  if (i === rm) plan.rm = token;
  if (i === vvvv) plan.vvvv = token;
  if (i === inImmediate) plan.inImmediate = token;
}

function placeAddress(
  builder: PlanBuilder,
  plan: InstructionPlanRow,
  { follows }: Pattern,
  { base, index, scale }: Memory,
  encoded: Address,
  traits: number,
): void {
  if ((base === undefined) !== (encoded.base === undefined) || (scale && !index)) throw UNPLANNABLE;
  if (follows !== "modrm") return;
  const isRip = encoded.base?.name === "rip";
  plan.addressing = isRip ? RIP_ADDRESS : base ? BASED_ADDRESS : BASELESS_ADDRESS;
  if (base && !isRip) plan.rm = builder.register(base, traits);
  if (index) plan.index = builder.register(index, traits);
  if (scale) plan.scale = builder.number(scale);
}

function rangeOf({ immediateRange: [least, most] }: Pattern): Range {
  if (least === -Infinity && most === Infinity) return ANY_NUMBER;
  return [Math.max(least, -Number.MAX_SAFE_INTEGER), Math.min(most, Number.MAX_SAFE_INTEGER)];
}

/** With a slot, it has a fixup. */
function field(builder: PlanBuilder, expression: Expression, slot: Slot | false | undefined, range: Range): ValueRow {
  const value = builder.value(expression, slot ? AN_ADDRESS : A_NUMBER, range);
  if (slot) value.flags = slot.flags;
  return value;
}
