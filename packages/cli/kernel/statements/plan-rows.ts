/** Plans. JavaScript makes one when the general way has shown what a shape means. */
import { SymbolRow } from "../program/rows";

/** A token must be as it was when the plan was made. */
@unmanaged
export class PinRow {
  /** For a register or a reserved word: these bits of its value must be those of `value`. */
  mask: i64;
  value: i64;
  next: PinRow | null;
  /** For a name, a number or a string: it must be this text, or start with it. */
  text: usize;
  length: i32;
  isPrefix: bool;
  token: u8;
}

// What a value may come to.
export const A_NUMBER = 1;
export const AN_ADDRESS = 2;
/** It is the symbol `plus` itself, whatever that stands for. */
export const A_SYMBOL = 4;
/** It is the token `first`. */
export const A_TOKEN = 8;

/** An operand or an argument: `plus − minus ± number + constant`, where each of the first three is a token. */
@unmanaged
export class ValueRow {
  constant: i64;
  /** As a number, it must be within these. */
  least: i64;
  most: i64;
  next: ValueRow | null;
  accepts: u8;
  plus: u8;
  minus: u8;
  number: u8;
  isNegated: bool;
  modifier: u8;
  /** The tokens that it spans. */
  first: u8;
  last: u8;
  /** For a fixup. */
  flags: u16;

  // What it came to in the statement at hand. Without `plusSymbol` it is a number.
  plusSymbol: SymbolRow | null;
  minusSymbol: SymbolRow | null;
  result: i64;
}

// What a plan does.
export const DO_INSTRUCTION = 0;
export const DO_LABEL = 1;
/** `operand` is the size of each. */
export const DO_INTEGERS = 2;
/** `operand` is whether they are signed. */
export const DO_LEB128 = 3;
/** `operand` is whether each ends in a NUL. */
export const DO_STRINGS = 4;
export const DO_ZEROS = 5;
/** The values are the boundary, the most to skip and the fill. `operand` is whether the section is code. */
export const DO_ALIGN = 6;
export const DO_LOC = 7;
/** `operand` is whether it is simple. */
export const DO_START_PROCEDURE = 8;
export const DO_END_PROCEDURE = 9;
/** `operand` is the op, and the values are the register and the rule's operand. */
export const DO_RULE = 10;
/** `operand` is whether it is the LSDA, and the values are the encoding and the address. */
export const DO_POINTER = 11;
/** `operand` is the mark, and the first value is the mark's own. The others are symbols. */
export const DO_MARK = 12;
export const DO_SIZE = 13;
export const DO_SECTION = 14;
/** `.set` of a new name to a label. */
export const DO_ALIAS = 15;
/** The values are the bytes of a `.cfi_escape`. */
export const DO_ESCAPE = 16;

/** As the fill of a `DO_ALIGN`: `state.codeFill`. */
export const CODE_FILL = -1;

@unmanaged
export class PlanRow {
  next: PlanRow | null;
  pins: PinRow | null;
  /** In the order in which their symbols are named. */
  values: ValueRow | null;
  /** The first of them whose suffix calls for `_GLOBAL_OFFSET_TABLE_`. */
  needsGot: ValueRow | null;
  operand: i32;
  action: u8;
  /** What it counts for in a macro's body. */
  weight: u8;
}

// How registers are extended.
export const WITH_REX = 0;
export const WITH_VEX = 1;
export const WITH_SHORT_VEX = 2;
export const WITH_EVEX = 3;
/** The bytes are always those in the plan. */
export const FIXED_BYTES = 4;

// What follows the opcode.
export const NO_MODRM = 0;
export const REGISTER_MODRM = 1;
export const BASED_ADDRESS = 2;
/** No base: an index, or a displacement alone. */
export const BASELESS_ADDRESS = 3;
export const RIP_ADDRESS = 4;
/** The displacement alone, in `fieldSize` bytes. */
export const BARE_FIELD = 5;
/** The opcode and the distance are a tail. */
export const BRANCH_TO_RELAX = 6;

/** The bytes of an instruction, and which token goes where. */
@unmanaged
export class InstructionPlanRow extends PlanRow {
  /** Those of the line that it was made from, in two words. They start with its prefixes. */
  bytes: i64;
  moreBytes: i64;
  displacement: ValueRow | null;
  immediate: ValueRow | null;
  head: i32;
  opcode: i32;
  /** A last byte, or -1. */
  trailer: i32;
  length: u8;
  prefixCount: u8;
  opcodeLength: u8;
  scheme: u8;
  addressing: u8;
  digit: u8;
  reg: u8;
  /** Or the base, or the register in the opcode. */
  rm: u8;
  index: u8;
  scale: u8;
  vvvv: u8;
  inImmediate: u8;
  /** The logarithm of what a displacement of one byte is multiplied by. */
  displacementShift: u8;
  fieldSize: u8;
  immediateSize: u8;
  /** An address with no register takes a SIB byte, as in 64-bit mode. */
  absoluteTakesSib: bool;
  /** The displacement is a name alone, which could be a register that lacks its `%`. */
  isLoneName: bool;
  /** The CPU goes on to the next instruction. */
  runsOn: bool;
  shortOpcode: u8;
  reach: u8;
}

@unmanaged
export class LocPlanRow extends PlanRow {
  /** Each is absent if the statement leaves it out. */
  column: ValueRow | null;
  isStatement: ValueRow | null;
  isa: ValueRow | null;
  discriminator: ValueRow | null;
  flags: i32;
  view: u8;
  viewName: u8;
}

@unmanaged
export class SectionPlanRow extends PlanRow {
  /** The name, where no token gives it. */
  text: usize;
  length: i32;
  type: u32;
  flags: i32;
  entrySize: u32;
  name: u8;
  group: u8;
  isComdat: bool;
  /** It gives no attributes, so it suits a section that has any. */
  isBare: bool;
}
