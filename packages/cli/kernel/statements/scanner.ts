/**
 * Cuts a statement into tokens, and spells its shape: the first word, then a byte for each token. It knows no syntax.
 * Two statements of one shape differ only in their numbers, names, strings and registers, and the grammar reads them
 * alike. The scanner gives up on any text for which that might not be so.
 */
import { firstBytes, mix } from "../bytes";
import { keep } from "../heap";
import { describeWord } from "../host";
import {
  BACKSLASH,
  BLANK,
  classOf,
  COLON,
  COMMA,
  DIGIT,
  DOLLAR,
  DOT,
  HASH,
  HYPHEN,
  isLetter,
  isNamePart,
  LOWER_A,
  LOWER_B,
  LOWER_CASE,
  LOWER_F,
  LOWER_X,
  NAME_START,
  OPEN_BRACKET,
  OPEN_PAREN,
  PERCENT,
  PUNCTUATION,
  QUOTE,
  skipName,
  skipPlainText,
  SPECIAL,
  TAB,
  TERMINATOR,
  ZERO,
} from "./characters";
import {
  KIND_SHIFT,
  MOST_TOKENS,
  NAME_TOKEN,
  NUMBER_TOKEN,
  NUMERIC_TOKEN,
  PLAIN_WORD,
  REGISTER_TOKEN,
  RESERVED_WORD,
  ScanRow,
  STRING_TOKEN,
  TokenRow,
  WIDE_TOKEN,
  WORD_TOKEN,
} from "./rows";

const TOKEN_SIZE: usize = (offsetof<TokenRow>() + 7) & ~7;
const LONGEST_FIRST_WORD = 24;
/** In a shape, the bit that says that a blank stands before the token. */
const AFTER_BLANK = 0x80;

const tokens = memory.data(MOST_TOKENS * 24, 8);
export const scan = changetype<ScanRow>(memory.data(offsetof<ScanRow>(), 8));
scan.tokens = tokens;

/** The shape of the latest statement, in whole words. */
export const key = memory.data(LONGEST_FIRST_WORD + MOST_TOKENS + 8, 8);
export let keyLength: usize = 0;
export let keyHash: u64 = 0;

export function scanRow(): ScanRow {
  return scan;
}

export function token(index: u32): TokenRow {
  return changetype<TokenRow>(tokens + <usize>index * TOKEN_SIZE);
}

/** Where the latest statement's last token ends. */
export function statementEnd(): usize {
  const last = token(scan.tokenCount - 1);
  return last.text + last.length;
}

function addToKey(word: u64): void {
  store<u64>(key + keyLength, word);
  keyLength += 8;
  keyHash = mix(keyHash, word);
}

/** Gives where to go on after the statement at `start`, which starts with a word or a digit; or 0 if it has no shape. */
export function scanStatement(start: usize): usize {
  let at = skipName(start);
  const length = <i32>(at - start);
  const head = token(0);
  head.text = start;
  head.length = length;
  keyLength = 0;
  keyHash = 0;
  if (load<u8>(at) === COLON) return scanLabel(start, at);
  if (length > LONGEST_FIRST_WORD || classOf(load<u8>(start)) === DIGIT) return 0;
  addToKey(firstBytes(start, length));
  for (let i = 8; i < length; i += 8) addToKey(firstBytes(start + i, length - i));

  let count = 1;
  let kinds: u64 = 0;
  let last = 0;
  for (; ; count++) {
    const end = at;
    let byte = <u32>load<u8>(at);
    let type = classOf(byte);
    while (type === BLANK) type = classOf((byte = load<u8>(++at)));
    if (type === TERMINATOR) break;
    if (count === MOST_TOKENS) return 0;
    const next = token(count);
    next.text = at;
    let kind = <i32>byte;
    if (type === PUNCTUATION) {
      next.length = 1;
    } else if (type === DIGIT) {
      kind = scanNumber(next, at);
    } else if (type === NAME_START) {
      kind = kindOfName(next, <i32>(skipName(at) - at));
    } else if (type !== SPECIAL) {
      return 0;
    } else if (byte === PERCENT) {
      kind = scanRegister(next, at);
    } else if (byte === HYPHEN) {
      next.length = 1;
      if (startsValue(last) && classOf(load<u8>(at + 1)) === DIGIT) kind = scanNegative(next, at);
    } else if (byte === QUOTE) {
      kind = scanString(next, at);
    } else if (startsComment(byte, at, at > end, last)) {
      break;
    } else {
      return 0;
    }
    if (kind === 0) return 0;
    next.kind = last = kind;
    kinds = (kinds << 8) | (<u64>(at > end ? kind | AFTER_BLANK : kind));
    at += next.length;
    if ((count & 7) === 0) {
      addToKey(kinds);
      kinds = 0;
    }
  }
  addToKey(kinds);
  scan.tokenCount = count;
  return at;
}

/** Labels have one shape, and numeric labels another. Neither has a first word. */
function scanLabel(start: usize, colon: usize): usize {
  const name = token(1);
  name.text = start;
  name.length = <i32>(colon - start);
  name.kind = classOf(load<u8>(start)) === DIGIT ? NUMERIC_TOKEN : kindOfName(name, name.length);
  if (name.kind !== NAME_TOKEN && name.kind !== NUMERIC_TOKEN) return 0;
  const end = token(2);
  end.kind = COLON;
  end.text = colon;
  end.length = 1;
  token(0).length = 0;
  scan.tokenCount = 3;
  addToKey((name.kind << 8) | COLON);
  return colon + 1;
}

/** After a comma, `#` may start a word. A `/` that looks like a division draws a warning. */
function startsComment(byte: u32, at: usize, isAfterBlank: bool, last: i32): bool {
  if (byte === HASH) return last !== COMMA;
  if (!scan.slashComments || !isAfterBlank) return false;
  do at++;
  while (classOf(load<u8>(at)) === BLANK);
  return isLetter(load<u8>(at));
}

/** After these, a minus can only be a number's sign. */
function startsValue(last: i32): bool {
  return (
    last === 0 || last === COMMA || last === DOLLAR || last === OPEN_PAREN || last === OPEN_BRACKET || last === COLON
  );
}

// Each of these fills the token in, and gives its kind or 0.

/** Plain decimal and hex only, or a reference to a numeric label. */
function scanNumber(number: TokenRow, start: usize): i32 {
  let at = start;
  let value: u64 = <u32>load<u8>(at++) - ZERO;
  let byte = <u32>load<u8>(at);
  if (value !== 0) {
    for (; byte - ZERO < 10; byte = load<u8>(++at)) value = 10 * value + (byte - ZERO);
    if (at - start > 19) return 0;
  } else if (byte === LOWER_X) {
    for (byte = load<u8>(++at); ; byte = load<u8>(++at)) {
      const letter = (byte | LOWER_CASE) - LOWER_A;
      if (byte - ZERO < 10) value = (value << 4) | (byte - ZERO);
      else if (letter < 6) value = (value << 4) | (letter + 10);
      else break;
    }
    if (at - start === 2 || at - start > 18) return 0;
  }
  if (isNamePart(byte)) {
    number.length = <i32>(at + 1 - start);
    return (byte === LOWER_B || byte === LOWER_F) && !isNamePart(load<u8>(at + 1)) ? NUMERIC_TOKEN : 0;
  }
  number.value = value;
  number.length = <i32>(at - start);
  return value >> 53 === 0 ? NUMBER_TOKEN : WIDE_TOKEN;
}

function scanNegative(number: TokenRow, at: usize): i32 {
  const kind = scanNumber(number, at + 1);
  number.value = -number.value;
  number.length++;
  return kind === NUMERIC_TOKEN ? 0 : kind;
}

function kindOfName(name: TokenRow, length: i32): i32 {
  const at = name.text;
  name.length = length;
  if (load<u8>(at) === DOT) return length === 1 ? DOT : NAME_TOKEN;
  if (scan.vocabulary === 0 || length > 8) return NAME_TOKEN;
  const kind = describe(name, at, length, false);
  return kind === 0 ? NAME_TOKEN : kind;
}

function scanRegister(register: TokenRow, at: usize): i32 {
  const length = <i32>(skipName(at + 1) - at - 1);
  register.length = length + 1;
  return length > 0 && length <= 8 ? describe(register, at + 1, length, true) : 0;
}

function scanString(string: TokenRow, start: usize): i32 {
  string.value = 0;
  let at = start;
  while (true) {
    at = skipPlainText(at + 1);
    const byte = <i32>load<u8>(at);
    if (byte === QUOTE) {
      string.length = <i32>(at + 1 - start);
      return STRING_TOKEN;
    }
    if (byte === BACKSLASH) {
      const escaped = <i32>load<i8>(++at);
      if (escaped < 0x20 || (escaped | LOWER_CASE) === LOWER_X) return 0;
      string.value = 1;
    } else if (byte !== TAB) {
      return 0;
    }
  }
}

/** What the host has said of a word of up to eight bytes. */
@unmanaged
class Word {
  spelling: u64;
  vocabulary: i32;
  traits: i32;
}

const WORD_BITS = 11;
/** Those with a `%` mean the same in every syntax. */
const WITH_PERCENT = -1;
let words: usize = 0;

/** After the kept memory has been cleared. */
export function startWords(): void {
  words = keep(16 << WORD_BITS);
}

function describe(found: TokenRow, text: usize, length: i32, hasPercent: bool): i32 {
  const spelling = firstBytes(text, length);
  const vocabulary = hasPercent ? WITH_PERCENT : scan.vocabulary;
  const slot = <usize>(mix(vocabulary, spelling << 1) >> (64 - WORD_BITS));
  let word = changetype<Word>(words + 16 * slot);
  // The first word to come keeps its slot, and others take turns in the one beside it.
  if (word.spelling !== 0 && (word.spelling !== spelling || word.vocabulary !== vocabulary))
    word = changetype<Word>(words + 16 * (slot ^ 1));
  if (word.spelling !== spelling || word.vocabulary !== vocabulary) {
    word.traits = describeWord(text, length, hasPercent);
    word.spelling = spelling;
    word.vocabulary = vocabulary;
  }
  const traits = word.traits;
  found.value = traits;
  return traits === PLAIN_WORD ? 0 : traits >= RESERVED_WORD ? WORD_TOKEN : REGISTER_TOKEN + (traits >> KIND_SHIFT);
}
