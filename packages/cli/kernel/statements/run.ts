/** The loop: scans each statement, finds its shape, and carries out the first of its plans that applies. */
import { scratch } from "../heap";
import { findName } from "../program/names";
import { addListed, offset } from "../program/output";
import { MACRO_NAME } from "../program/rows";
import { isVirtual } from "../program/sections";
import { state } from "../program/state";
import {
  BLANK,
  classOf,
  DIGIT,
  HASH,
  isLetter,
  LOWER_CASE,
  NAME_START,
  skipLine,
  skipName,
  SLASH,
  STAR,
  TERMINATOR,
} from "./characters";
import { doAlign, doIntegers, doLeb128, doStrings, doZeros } from "./data";
import {
  doAlias,
  doEndProcedure,
  doEscape,
  doLabel,
  doLoc,
  doMark,
  doPointer,
  doRule,
  doSection,
  doSize,
  doStartProcedure,
} from "./declarations";
import { applies, findsGot, locationOf } from "./guards";
import { doInstruction, givesItsBytes } from "./instructions";
import {
  DO_ALIAS,
  DO_ALIGN,
  DO_END_PROCEDURE,
  DO_ESCAPE,
  DO_INSTRUCTION,
  DO_INTEGERS,
  DO_LABEL,
  DO_LEB128,
  DO_LOC,
  DO_MARK,
  DO_POINTER,
  DO_RULE,
  DO_SECTION,
  DO_SIZE,
  DO_START_PROCEDURE,
  DO_STRINGS,
  DO_ZEROS,
  InstructionPlanRow,
  LocPlanRow,
  PlanRow,
  SectionPlanRow,
} from "./plan-rows";
import { AT_END, DECLINED, ShapeRow, UNPLANNED } from "./rows";
import { scan, scanStatement, statementEnd, token } from "./scanner";
import { findShape, hasRoomForPlans } from "./shapes";

/** A shape whose lines keep missing has too many variants to be worth more plans. */
const MOST_MISSES = 48;

/**
 * Carries out the statements that start from `at` up to `end`, and leaves in `scan.stoppedAt` where it stopped. A newline
 * must follow the last of them.
 */
export function run(at: usize, end: usize): i32 {
  if (state.part.section.isWatched) return stop(at, DECLINED);
  while (at < end) {
    const byte = <u32>load<u8>(at);
    const type = classOf(byte);
    if (type === BLANK || type === TERMINATOR) {
      at++;
    } else if (type === NAME_START || type === DIGIT) {
      const next: usize = state.macroCount > 0 && mayCallMacro(at) ? 0 : scanStatement(at);
      if (next === 0) return stop(at, DECLINED);
      const outcome = carryOut();
      if (outcome !== AT_END) return stop(at, outcome);
      at = next;
      if (state.part.section.isWatched) return stop(at, DECLINED);
    } else if (byte === HASH ? !scan.hashStatements : byte === SLASH && load<u8>(at + 1) !== STAR) {
      at = skipLine(at);
    } else {
      return stop(at, DECLINED);
    }
  }
  return stop(at, AT_END);
}

function stop(at: usize, outcome: i32): i32 {
  scan.stoppedAt = at;
  return outcome;
}

function mayCallMacro(word: usize): bool {
  const length = <i32>(skipName(word) - word);
  const lower = scratch(length);
  for (let i = 0; i < length; i++) {
    const byte = <u32>load<u8>(word + i);
    store<u8>(lower + i, isLetter(byte) ? byte | LOWER_CASE : byte);
  }
  return findName(MACRO_NAME, lower, length) !== null;
}

/** `AT_END` if the statement is done. */
function carryOut(): i32 {
  const shape = findShape();
  if (!shape) return DECLINED;
  for (let plan = shape.plans; plan; plan = plan!.next) {
    // The general way stops at the first value that has no room, and never makes the symbols of the others.
    if (plan.weight > 1 && appendsValues(plan) && isVirtual(state.part.section)) return DECLINED;
    if (!applies(plan)) continue;
    if (<i32>plan.weight > scan.allowance || (plan.needsGot !== null && !findsGot(plan))) return DECLINED;
    const part = state.part;
    const from = part.open;
    const fromOffset = offset();
    if (!fillIn(plan)) return DECLINED;
    scan.allowance -= plan.weight;
    if (state.isListing) addListed(part, from, fromOffset, locationOf(token(0).text), locationOf(statementEnd()));
    return AT_END;
  }
  return miss(shape);
}

function appendsValues(plan: PlanRow): bool {
  const action = <i32>plan.action;
  return action === DO_INSTRUCTION || action === DO_INTEGERS || action === DO_LEB128 || action === DO_STRINGS;
}

/** Whether a new plan would have served the statement that it was made from. */
export function rehearse(plan: PlanRow): bool {
  return applies(plan) && (plan.action !== DO_INSTRUCTION || givesItsBytes(changetype<InstructionPlanRow>(plan)));
}

function miss(shape: ShapeRow): i32 {
  const misses = (shape.misses = min(shape.misses + 1, MOST_MISSES));
  scan.shape = shape;
  return misses > scan.patience && misses < MOST_MISSES && hasRoomForPlans() ? UNPLANNED : DECLINED;
}

function fillIn(plan: PlanRow): bool {
  switch (<i32>plan.action) {
    case DO_INSTRUCTION:
      return doInstruction(changetype<InstructionPlanRow>(plan));
    case DO_LABEL:
      return doLabel();
    case DO_INTEGERS:
      return doIntegers(plan);
    case DO_LEB128:
      return doLeb128(plan);
    case DO_STRINGS:
      return doStrings(plan);
    case DO_ZEROS:
      return doZeros(plan);
    case DO_ALIGN:
      return doAlign(plan);
    case DO_LOC:
      return doLoc(changetype<LocPlanRow>(plan));
    case DO_START_PROCEDURE:
      return doStartProcedure(plan);
    case DO_END_PROCEDURE:
      return doEndProcedure();
    case DO_RULE:
      return doRule(plan);
    case DO_POINTER:
      return doPointer(plan);
    case DO_MARK:
      return doMark(plan);
    case DO_SIZE:
      return doSize(plan);
    case DO_SECTION:
      return doSection(changetype<SectionPlanRow>(plan));
    case DO_ALIAS:
      return doAlias(plan);
    case DO_ESCAPE:
      return doEscape(plan);
    default:
      return false;
  }
}
