/** Tokens and shapes. */
import { PlanRow } from "./plan-rows";

// The kinds of token. Punctuation is its own character.
export const NUMBER_TOKEN = 1;
export const NAME_TOKEN = 2;
export const STRING_TOKEN = 3;
/** A number from 2^53 up, which not every directive cuts to 64 bits. */
export const WIDE_TOKEN = 4;
/** `1b` or `1f`, or the `1` of `1:`. It is always pinned. */
export const NUMERIC_TOKEN = 5;
/** A word that the syntax keeps for itself. */
export const WORD_TOKEN = 6;
/** From here to `LAST_REGISTER_TOKEN`, a kind of register. */
export const REGISTER_TOKEN = 7;
export const LAST_REGISTER_TOKEN = 31;
export const MOST_TOKENS = 72;

// What `describeWord` gives in place of a register's traits. A reserved word's own number is added to its constant.
export const PLAIN_WORD = -1;
export const RESERVED_WORD = 1 << 24;

// Some of a register's traits, as `registerTraits` of `@tsas/isa` gives them.
export const REGISTER_NUMBER = 0x3f;
export const ENDS_IN_FOUR = 1 << 6;
export const FORCES_REX = 1 << 7;
export const FORBIDS_REX = 1 << 8;
export const KIND_SHIFT = 16;

/** Token 0 is the statement's first word. In a plan, it stands for "none", and its value is always 0. */
@unmanaged
export class TokenRow {
  /** Of a number; a register's traits; or whether a string has escapes. */
  value: i64;
  text: usize;
  length: i32;
  kind: i32;
}

/** The one row of what is being scanned. */
@unmanaged
export class ScanRow {
  /** Where `run` stopped, at the start of a statement. */
  stoppedAt: usize;
  tokens: usize;
  tokenCount: i32;
  shape: ShapeRow | null;
  /** What to add to an address to get its location. */
  shift: i32;
  /** Stands for all that bears on what a statement means. Each has its own shapes. */
  setting: i32;
  /** How many more statements, counted by their weights, may be carried out. */
  allowance: i32;
  /** How often a shape comes before it is worth a plan. */
  patience: i32;
  slashComments: bool;
  /** At the start of a statement, `#` may be more than a comment. */
  hashStatements: bool;
  /** Numbers the words that are registers or reserved without a `%`; 0 if there are none. */
  vocabulary: i32;
}

// Why `run` stopped.
export const AT_END = 0;
/** The statement must take the general way. */
export const DECLINED = 1;
/** The same, and its tokens are at hand for making a plan. */
export const UNPLANNED = 2;

/** A first word, and the kinds of the tokens after it. They follow this row in memory. */
@unmanaged
export class ShapeRow {
  next: ShapeRow | null;
  /** The setting, and the length of the first word. */
  tag: i32;
  keyLength: i32;
  /** How often no plan has applied. */
  misses: i32;
  plans: PlanRow | null;
  lastPlan: PlanRow | null;
}
