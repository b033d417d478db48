/**
 * The tables of a program. Each class is the layout of a row. The build gives JavaScript a class of the same name with
 * an accessor for each field, and copies the constants. There, a link such as `next` is an address named `nextRow`.
 */

// A symbol's flags.
/** Set by `.set`, and so free to be set again. */
export const REASSIGNABLE = 1 << 0;
/** It has no name in the source: `.`, a numeric label, a deferred operation. */
export const ANONYMOUS = 1 << 1;
/** It was set again, and the name now belongs to a newer symbol. Earlier uses keep this one. */
export const SUPERSEDED = 1 << 2;
export const IN_RELOCATION = 1 << 3;
/** An expression has named it. */
export const USED = 1 << 4;
/** Named by `.weakref` as a target, so it is weak unless it is also used directly. */
export const WEAKLY_USED = 1 << 5;
/** It stands for the start of a section. */
export const SECTION_START = 1 << 6;
/** An operand that was only this name, which is also a register's. */
export const LIKE_REGISTER = 1 << 7;
/** It was written with a suffix such as `@GOTOFF`. */
export const WITH_SUFFIX = 1 << 8;
/** It is predefined, or is the alias of a `.weakref`, whose every use is a use of its target. */
export const UNLISTED = 1 << 9;
/** By its name, the dialect leaves it out of the object when nothing needs it there. */
export const TEMPORARY = 1 << 10;
/** It stands for its `value`. */
export const CONSTANT = 1 << 11;
/** It stands for a value with symbols in it, which JavaScript holds. */
export const COMPUTED = 1 << 12;
/** It stands for the view of the line row in `value`, which depends on the layout. */
export const PENDING_VIEW = 1 << 13;
/** From `.eqv`: worked out anew at each use. */
export const FORMULA = 1 << 14;
export const HAS_VALUE = CONSTANT | COMPUTED | PENDING_VIEW;

// One table holds all names. These flags say what a name is the name of, if not of a symbol.
export const SYMBOL_NAME = 0;
export const SECTION_NAME = 1 << 16;
export const GROUP_NAME = 2 << 16;
export const MACRO_NAME = 3 << 16;
export const NUMERIC_NAME = 4 << 16;
export const NAME_KINDS = 7 << 16;

/** A label has a `fragment`, a name for a value has one of `HAS_VALUE`, and an undefined symbol has neither. */
@unmanaged
export class SymbolRow {
  /** For a label, the offset in its fragment. */
  value: i64;
  /** In order of first mention. */
  next: SymbolRow | null;
  /** The next name of the same hash. */
  chain: SymbolRow | null;
  text: usize;
  textLength: i32;
  fragment: FragmentRow | null;
  /** Of its definition; until then, of its first mention. */
  location: i32;
  flags: i32;
  details: DetailsRow | null;
}

/** The two instances of a label such as `1:` that can be named at present. Its name's `value` is this row. */
@unmanaged
export class NumericLabelRow {
  /** In order of first mention. */
  next: NumericLabelRow | null;
  backward: SymbolRow | null;
  forward: SymbolRow | null;
  count: u32;
}

/** What few symbols have, kept apart so that the many plain labels stay small. */
@unmanaged
export class DetailsRow {
  commonAlignment: i64;
  /** For a common symbol, the reserved section index. */
  commonIndex: i32;
  size: QuantityRow | null;
  /** Its row in the object's symbols, plus 1. */
  listedAs: i32;
  binding: u8;
  /** What the binding would be if the symbol were not unique. */
  plainBinding: u8;
  /** The source has given the binding. */
  isBound: bool;
  type: u8;
  visibility: u8;
  isVersioned: bool;
}

// What a directive can say of a symbol.
export const MARK_GLOBAL = 0;
export const MARK_LOCAL = 1;
export const MARK_WEAK = 2;
export const MARK_VISIBILITY = 3;
export const MARK_TYPE = 4;
export const MARK_UNIQUE_OBJECT = 5;

/** `plus − minus + constant`, and the locations of the expression. */
@unmanaged
export class QuantityRow {
  constant: i64;
  plus: SymbolRow | null;
  minus: SymbolRow | null;
  start: i32;
  end: i32;
}

@unmanaged
export class SectionRow {
  alignment: i64;
  /** The low bits of its address, if that is known already. Padding then aligns addresses, not offsets. */
  skew: i64;
  /** Known once it is laid out, like `contents`. */
  size: i64;
  contents: usize;
  next: SectionRow | null;
  index: i32;
  /** The label at its start, which has its name. */
  symbol: SymbolRow;
  /** In order of their numbers. */
  parts: PartRow;
  type: u32;
  flags: i32;
  entrySize: u32;
  info: u32;
  /** The name of its group. */
  group: SymbolRow | null;
  /** The group that it was first named with, which tells it from other sections of its name. */
  firstGroup: SymbolRow | null;
  /** On the first section of a name: a later one of that name that is in no group. */
  plainNamesake: SectionRow | null;
  isComdat: bool;
  isLinkOnce: bool;
  /** It was first named with something else that tells it from other sections, such as `unique`. */
  isVaried: bool;
  /** JavaScript must see each statement in it. */
  isWatched: bool;

  // The layout's own.
  fragmentCount: i32;
  sizesBefore: usize;
  chainRoom: usize;
  isComputed: bool;
  hasBranches: bool;
  hasSettled: bool;
}

/** A subsection: one of the parts that a section is joined from. */
@unmanaged
export class PartRow {
  next: PartRow | null;
  section: SectionRow;
  number: i32;
  first: FragmentRow;
  /** The last fragment, which has no tail yet. */
  open: FragmentRow;
  firstRun: RunRow | null;
  lastRun: RunRow | null;
  /** The one that `.cfi_startproc` has opened here. */
  procedure: ProcedureRow | null;
  firstLine: LineRow | null;
  lastLine: LineRow | null;
  /** In order of their first lines. */
  nextWithLines: PartRow | null;
}

/** Fixed bytes of one part that lie together in memory, just after this row. They may span many fragments. */
@unmanaged
export class RunRow {
  next: RunRow | null;
  size: usize;
}

/** Bytes whose number is known, then perhaps a tail whose size the layout decides. */
@unmanaged
export class FragmentRow {
  /** From the anchor until the layout, then from the start of the section. */
  address: i64;
  next: FragmentRow | null;
  section: SectionRow;
  /** Fragments with only tails of a known size between them share an anchor, and so are a known distance apart. */
  anchor: FragmentRow;
  tail: TailRow | null;
  /** Of the fixed bytes. It lags behind while the fragment is the current one. */
  size: i32;
  /** The place among the section's fragments, once it is laid out. */
  index: i32;
  /** How many tails before it pad up to an address, and so could absorb a stretch. */
  region: i32;
}

// The kinds of tail. From `LEB128` on, the size comes from the value.
export const BRANCH_TAIL = 0;
export const ALIGNMENT = 1;
/** Its size is known, but it is too long to write out before the object is known to be good. */
export const REPEATED = 2;
/** Padding that keeps a branch off a boundary. */
export const SLACK = 3;
export const LEB128 = 4;
/** `.skip`, `.fill` or `.nops` with a count that later code decides. */
export const SPACE = 5;
/** `.org`: pads up to an offset in the section, or to a label in it. */
export const ORIGIN = 6;
/** The shortest call frame instruction that advances by a distance. */
export const FRAME_ADVANCE = 7;

/** A fill below this is that byte. From here on, it numbers a pattern or a kind of no-ops that JavaScript holds. */
export const FIRST_PATTERN = 256;

@unmanaged
export class TailRow extends QuantityRow {
  size: i64;
  fill: i32;
  kind: u8;
  /** For a `SPACE`, the bytes in each copy. For a `FRAME_ADVANCE`, its size for a distance of 0. */
  unit: u8;
  isSigned: bool;
  /** How often a `LEB128` has got shorter. */
  shrinks: u8;
}

/** A `jmp` or conditional jump, which takes two bytes until its target proves to be out of reach. */
@unmanaged
export class BranchRow extends TailRow {
  targetOffset: i64;
  /** Where it goes, if that is in its own section and cannot be replaced at link time. */
  target: FragmentRow | null;
  shortOpcode: u8;
  /** One of the `REACH` numbers. */
  reach: u8;
  modifier: u8;
  /** The target's place depends on the layout in more than being a label. */
  isComputed: bool;
}

// What a branch's long form is like.
/** Before the 386, a conditional jump is always short, so the opposite one skips over a long `jmp`. */
export const REACH_8086 = 0;
export const REACH_16 = 1;
export const REACH_32 = 2;
/** It may go through the PLT. */
export const REACH_64 = 3;
export const SHORT_JUMP = 0xeb;

@unmanaged
export class AlignmentRow extends TailRow {
  boundary: i64;
  /** If more padding than this is needed, there is none. */
  most: i64;
  /** Whole boundaries that were added to stop a number before it from changing size for ever. */
  extra: i64;
  /** The instruction before it is known to go on into it. */
  isRunInto: bool;
}

/** Room for prefixes before an instruction; or a *guard*, which is room for no-ops before a branch. */
@unmanaged
export class SlackRow extends TailRow {
  /** The one that it helps. A guard names itself, and without one it stays empty. */
  guard: SlackRow | null;
  /** For how many prefixes. A guard has the total of its helpers. */
  room: i32;
  /** That of the helpers before it, which are filled first. */
  roomBefore: i32;
  /** It is the first helper, and the guard is this far on while they are all empty, less whole boundaries. */
  isFirst: bool;
  distance: i32;

  // A guard's own.
  boundary: i32;
  /** It guards this many fixed bytes, and the tail of `branch`. */
  span: i32;
  branch: FragmentRow | null;
  /** How many its helpers hold. */
  prefixes: i32;
}

// A fixup's flags.
export const PC_RELATIVE = 1 << 0;
/** The CPU sign-extends the field. */
export const SIGNED = 1 << 1;
export const BRANCH = 1 << 2;
/** The target may be in another module, so a 64-bit branch goes through the PLT. */
export const VIA_PLT = 1 << 3;
/** The linker may rewrite this load from the GOT, and must know whether it has a REX prefix. */
export const RELAXABLE = 1 << 4;
export const HAS_REX = 1 << 5;
/** From `.reloc` or the like: `type` is given, and it is a relocation whatever its target. */
export const FORCED = 1 << 6;
export const IMMEDIATE = 1 << 7;
/** A bare name of Intel syntax, which was taken for an address because it had no value yet. */
export const BARE_NAME = 1 << 13;
/** Two bits: 1, 2 or 3 if the linker finds the instruction's start 4, 5 or 6 bytes before the field, and not at most 3. */
export const LONG_LEAD_SHIFT = 14;

export const NO_RELOCATION = -1;

/**
 * A field whose value is not known where it is written. After the layout it is filled in, or becomes a relocation:
 * then `plus` and `constant` are its symbol and addend. For a PC-relative field, the value counts from the field itself.
 */
@unmanaged
export class FixupRow extends QuantityRow {
  next: FixupRow | null;
  fragment: FragmentRow;
  offset: i32;
  type: i32;
  flags: u16;
  size: u8;
  /** The field's offset in its instruction. */
  lead: u8;
  /** The number of its `@` suffix, or 0. */
  modifier: u8;
}

// The flags of a line row, as in `@tsas/elf`.
export const IS_STATEMENT = 1;
export const SET_ADDRESS = 16;

// What `.loc` says of its view.
export const NO_VIEW = 0;
export const NAMED_VIEW = 1;
export const ZERO_VIEW = 2;
export const RESET_VIEW = 3;

/** Several rows can share an address. Their *view* numbers count up from 0 there, and GCC names each in a symbol. */
@unmanaged
export class LineRow {
  next: LineRow | null;
  fragment: FragmentRow;
  offset: i32;
  file: i32;
  line: u32;
  column: u32;
  discriminator: u32;
  isa: u32;
  flags: i32;
  /** With a `gap`, it counts from the row after that. */
  view: i32;
  gap: GapRow | null;
}

/** Two rows with only padding between them, which may turn out to be empty. */
@unmanaged
export class GapRow {
  before: LineRow;
  after: LineRow;
}

// The rules of unwinding.
export const DEF_CFA = 0;
export const DEF_CFA_OFFSET = 1;
export const DEF_CFA_REGISTER = 2;
export const SAVED_AT = 3;
export const VALUE_AT = 4;
export const SAVED_IN = 5;
export const RESTORE = 6;
export const UNDEFINED_VALUE = 7;
export const SAME_VALUE = 8;
export const REMEMBER_STATE = 9;
export const RESTORE_STATE = 10;
export const WINDOW_SAVE = 11;
/** It only brings the procedure up to its place. */
export const NO_RULE = 12;
/** The operand numbers a rule that JavaScript holds. */
export const OTHER_RULE = 13;
export const ESCAPED_BYTE = 14;
// These two are kept as a `DEF_CFA_OFFSET` and a `SAVED_AT`.
export const ADJUST_CFA_OFFSET = 15;
export const SAVED_FROM_REGISTER = 16;

// What became of a rule.
export const RULE_ADDED = 0;
export const NO_PROCEDURE = 1;
/** The offset, which is in `state.answer`, is not a whole number of words. */
export const UNEVEN_OFFSET = 2;
export const NOTHING_REMEMBERED = 3;

@unmanaged
export class RuleRow {
  operand: i64;
  next: RuleRow | null;
  fragment: FragmentRow;
  offset: i32;
  register: u32;
  /** For a `REMEMBER_STATE`, whose operand is the CFA's offset: the one before it that is still to be restored. */
  earlier: RuleRow | null;
  op: u8;
}

/** The address of a personality routine, or of its table for a procedure. */
@unmanaged
export class PointerRow extends QuantityRow {
  encoding: i32;
}

@unmanaged
export class ProcedureRow {
  cfaOffset: i64;
  next: ProcedureRow | null;
  entry: SymbolRow;
  /** Absent until `.cfi_endproc`. */
  exit: SymbolRow | null;
  firstRule: RuleRow | null;
  lastRule: RuleRow | null;
  remembered: RuleRow | null;
  personality: PointerRow | null;
  lsda: PointerRow | null;
  /** For `object/frames.ts`. */
  cie: usize;
  /** The locations of `.cfi_startproc`. */
  start: i32;
  end: i32;
  returnColumn: u8;
  isSignalFrame: bool;
}

/** Where a statement went, for a listing. */
@unmanaged
export class ListedRow {
  next: ListedRow | null;
  from: FragmentRow;
  fromOffset: i32;
  to: FragmentRow;
  toOffset: i32;
  start: i32;
  end: i32;
}

/** The one row of what the next line row will say. */
@unmanaged
export class LineStateRow {
  file: i32;
  line: u32;
  column: u32;
  discriminator: u32;
  isa: u32;
  flags: i32;
  /** The next instruction gets the row. */
  isPending: bool;
  /** Files from 1 up to this all have names, and `.loc` has been used. */
  knownFiles: i32;
  firstPart: PartRow | null;
  lastPart: PartRow | null;
  pendingViews: i32;
}

/** The one row of where the tables start, and of what JavaScript has told the kernel. */
@unmanaged
export class StateRow {
  /** A number that is too wide to pass. */
  answer: i64;
  /** How many more bytes of `REPEATED` tails the object has room for. */
  roomLeft: i64;
  /** The bytes in a register, and in an address. */
  wordSize: i32;
  addressSize: i32;
  /** How temporary names start, in up to four bytes each; or 0. */
  temporaryStart1: u32;
  temporaryStart2: u32;
  temporaryStart3: u32;
  temporaryStart4: u32;
  isListing: bool;
  pltModifier: u8;
  /** A jump to a global symbol is left to the linker, with or without `@PLT`. */
  hasPreemptibleJumps: bool;
  alignsBranches: bool;
  /** The fill that pads code. */
  codeFill: i32;
  /** `_GLOBAL_OFFSET_TABLE_`, once a suffix has called for it. */
  got: SymbolRow | null;

  part: PartRow;
  previousPart: PartRow | null;
  /** After `.struct`, labels are plain numbers that count from the start of this section, which is never written. */
  absolute: SectionRow;
  /** The fragment that was closed last. */
  closed: FragmentRow | null;

  firstNumeric: NumericLabelRow | null;
  lastNumeric: NumericLabelRow | null;
  firstSymbol: SymbolRow | null;
  lastSymbol: SymbolRow | null;
  /** Anonymous ones too. */
  symbolCount: i32;
  /** How many were defined after they had been named. */
  lateDefinitions: i32;
  macroCount: i32;
  firstSection: SectionRow | null;
  lastSection: SectionRow | null;
  sectionCount: i32;
  firstFixup: FixupRow | null;
  lastFixup: FixupRow | null;
  fixupCount: i32;
  firstProcedure: ProcedureRow | null;
  lastProcedure: ProcedureRow | null;
  firstListed: ListedRow | null;
  lastListed: ListedRow | null;
  /** Counts the passes of the layout. */
  passes: i32;
}
