/** Fills in the plan of an instruction: its registers and numbers go into the pattern that the encoder gave. */
import { areSame, storeInteger } from "../bytes";
import { addLine, takesLines } from "../program/lines";
import { advance, closeWithBranch, noteInstructionEnd, reserve } from "../program/output";
import { NO_VIEW, PC_RELATIVE, VIA_PLT } from "../program/rows";
import { lines } from "../program/state";
import { mayNeedPlt } from "../program/symbols";
import { DOT } from "./characters";
import { addField, endOf, fillQuantity, startOf } from "./guards";
import {
  BARE_FIELD,
  BASED_ADDRESS,
  BRANCH_TO_RELAX,
  FIXED_BYTES,
  InstructionPlanRow,
  NO_MODRM,
  REGISTER_MODRM,
  RIP_ADDRESS,
  ValueRow,
  WITH_EVEX,
  WITH_REX,
  WITH_SHORT_VEX,
} from "./plan-rows";
import { FORBIDS_REX, FORCES_REX, REGISTER_NUMBER } from "./rows";
import { token } from "./scanner";

const ROOM: usize = 32;
const REX = 0x40;
/** In ModRM, these stand for a SIB byte and for no base; in SIB, for no index and no base. */
const SP = 4;
const BP = 5;
/** A longer one draws a warning. */
const LONGEST_INSTRUCTION: usize = 15;
const LONGEST_REGISTER_NAME = 5;

// Where the latest instruction has its fields.
let displacementAt: usize = 0;
let immediateAt: usize = 0;

export function doInstruction(plan: InstructionPlanRow): bool {
  if (plan.isLoneName && mayBeRegister(plan.displacement!)) return false;
  if (lines.isPending && !takesLines()) return false;
  const start = reserve(ROOM);
  const end: usize = start === 0 ? 0 : encode(plan, start);
  if (end === 0 || end - start > LONGEST_INSTRUCTION) return false;
  if (lines.isPending) addLine(NO_VIEW, null);
  const displacement = plan.displacement;
  if (plan.addressing === BRANCH_TO_RELAX) {
    advance(plan.prefixCount);
    const branch = closeWithBranch(plan.shortOpcode, plan.reach, startOf(displacement!), endOf(displacement!));
    fillQuantity(branch, displacement!);
    branch.modifier = displacement!.modifier;
    return true;
  }
  const immediate = plan.immediate;
  if (displacement && displacement.plusSymbol) addFixup(displacement, displacementAt, plan.fieldSize, start, end);
  if (immediate && immediate.plusSymbol) addFixup(immediate, immediateAt, plan.immediateSize, start, end);
  advance(end - start);
  noteInstructionEnd(plan.runsOn);
  return true;
}

/** Whether the plan gives the bytes that the encoder gave for the line that it was made from. */
export function givesItsBytes(plan: InstructionPlanRow): bool {
  const start = memory.data(48);
  const expected = changetype<usize>(plan) + offsetof<InstructionPlanRow>("bytes");
  return encode(plan, start) === start + plan.length && areSame(start, expected, plan.length);
}

function mayBeRegister(value: ValueRow): bool {
  const name = token(value.plus);
  return name.length <= LONGEST_REGISTER_NAME && load<u8>(name.text) !== DOT;
}

function addFixup(value: ValueRow, at: usize, size: i32, start: usize, end: usize): void {
  let flags = <i32>value.flags;
  if (flags & VIA_PLT && !(value.result === 0 && mayNeedPlt(value.plusSymbol!))) flags ^= VIA_PLT;
  // The CPU counts from the end of the instruction.
  addField(value, <i32>(at - start), size, flags, flags & PC_RELATIVE ? <i32>(at - end) : 0);
}

function traitsOf(index: u8): i32 {
  return <i32>token(index).value;
}

function numberIn(value: ValueRow | null): i64 {
  return value && !value.plusSymbol ? value.result : 0;
}

/** Gives where the bytes end, or 0 if these registers or this scale are a mistake. */
function encode(plan: InstructionPlanRow, at: usize): usize {
  store<u64>(at, plan.bytes);
  if (plan.scheme === FIXED_BYTES) {
    store<u64>(at, plan.moreBytes, 8);
    return at + plan.length;
  }
  at += plan.prefixCount;
  const reg = traitsOf(plan.reg);
  const rm = traitsOf(plan.rm);
  const index = traitsOf(plan.index);
  // REX.R, REX.X and REX.B.
  const extension = ((reg & 8) >> 1) | ((index & 8) >> 2) | ((rm & 8) >> 3);
  if (plan.scheme === WITH_REX) {
    if ((plan.head | extension | ((reg | rm) & FORCES_REX)) !== 0) {
      if ((reg | rm) & FORBIDS_REX) return 0;
      store<u8>(at++, REX | plan.head | extension);
    }
  } else {
    at = storeVectorPrefix(plan, at, extension, reg, rm);
  }

  store<i32>(at, plan.opcode);
  at += plan.opcodeLength;
  const addressing = <i32>plan.addressing;
  const middle = ((reg & 7) | plan.digit) << 3;
  if (addressing === NO_MODRM) {
    store<u8>(at - 1, load<u8>(at - 1) + (rm & 7));
  } else if (addressing === REGISTER_MODRM) {
    store<u8>(at++, 0xc0 | middle | (rm & 7));
  } else if (addressing >= BARE_FIELD) {
    store<i64>((displacementAt = at), numberIn(plan.displacement));
    at += plan.fieldSize;
  } else {
    at = storeAddress(plan, at, middle, rm & 7, index);
    if (at === 0) return 0;
  }

  if (plan.immediateSize !== 0) {
    storeInteger((immediateAt = at), numberIn(plan.immediate), plan.immediateSize);
    at += plan.immediateSize;
  }
  if (plan.inImmediate !== 0) store<u8>(at++, traitsOf(plan.inImmediate) << 4);
  if (plan.trailer >= 0) store<u8>(at++, plan.trailer);
  return at;
}

/** Its register bits are inverted, and are all set in the plan. */
function storeVectorPrefix(plan: InstructionPlanRow, at: usize, extension: i32, reg: i32, rm: i32): usize {
  const vvvv = traitsOf(plan.vvvv);
  const head = plan.head ^ (extension << 13) ^ ((vvvv & 15) << 19);
  if (plan.scheme === WITH_EVEX) {
    store<i32>(at, head ^ ((reg & 16) << 8) ^ ((rm & 16) << 10) ^ ((vvvv & 16) << 23));
    return at + 4;
  }
  if (plan.scheme === WITH_SHORT_VEX && (extension & 3) === 0) {
    store<i32>(at, 0xc5 | (head & 0x8000) | ((head >> 8) & 0x7f00));
    return at + 2;
  }
  store<i32>(at, head);
  return at + 3;
}

function storeAddress(plan: InstructionPlanRow, at: usize, middle: i32, base: i32, index: i32): usize {
  const value = plan.displacement;
  const hasBase = plan.addressing === BASED_ADDRESS;
  let displacement = <i32>numberIn(value);
  let mod = 0;
  if (!hasBase) {
    base = BP;
  } else if (value && value.plusSymbol) {
    mod = 2;
  } else if (displacement !== 0 || base === BP) {
    const units = displacement >> plan.displacementShift;
    mod = units === <i32>(<i8>units) && units << plan.displacementShift === displacement ? 1 : 2;
    if (mod === 1) displacement = units;
  }
  const modRm = (mod << 6) | middle;
  if (plan.index !== 0) {
    const scale = plan.scale === 0 ? 1 : token(plan.scale).value;
    if ((index & REGISTER_NUMBER) === SP || <u64>scale > 8 || popcnt(scale) !== 1) return 0;
    store<u8>(at++, modRm | SP);
    store<u8>(at++, ((<i32>ctz(scale)) << 6) | ((index & 7) << 3) | base);
  } else if (hasBase ? base === SP : plan.addressing !== RIP_ADDRESS && plan.absoluteTakesSib) {
    store<u8>(at++, modRm | SP);
    store<u8>(at++, (SP << 3) | base);
  } else {
    store<u8>(at++, modRm | base);
  }
  store<i32>((displacementAt = at), displacement);
  return at + (mod === 1 ? 1 : mod === 2 || !hasBase ? 4 : 0);
}
