/** What each byte may be part of, and the scans that pass over many at a time. */

// The classes. A byte that has none, such as one beyond ASCII, leaves its statement to the grammar.
export const BLANK: u8 = 1;
export const TERMINATOR: u8 = 2;
export const NAME_START: u8 = 3;
export const DIGIT: u8 = 4;
export const PUNCTUATION: u8 = 5;
/** It has a rule of its own in the scanner. */
export const SPECIAL: u8 = 6;

export const TAB = 0x09;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const DOLLAR = 0x24;
export const PERCENT = 0x25;
export const OPEN_PAREN = 0x28;
export const STAR = 0x2a;
export const COMMA = 0x2c;
export const HYPHEN = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const LOWER_CASE = 0x20;
export const LOWER_A = 0x61;
export const LOWER_B = 0x62;
export const LOWER_F = 0x66;
export const LOWER_X = 0x78;

const classes = memory.data(256);

function classify(characters: string, kind: u8): void {
  for (let i = 0; i < characters.length; i++)
    store<u8>(classes + load<u16>(changetype<usize>(characters) + 2 * i), kind);
}

classify(" \t", BLANK);
classify("\n\r;", TERMINATOR);
classify("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_.", NAME_START);
classify("0123456789", DIGIT);
classify("$()*+,:@[]{}", PUNCTUATION);
classify('"#%-/', SPECIAL);

export function classOf(byte: u32): u8 {
  return load<u8>(classes + byte);
}

export function isNamePart(byte: u32): bool {
  const kind = classOf(byte);
  return kind === NAME_START || kind === DIGIT || byte === DOLLAR;
}

export function isLetter(byte: u32): bool {
  return (byte | LOWER_CASE) - LOWER_A < 26;
}

function are(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(<i8>byte));
}

function areWithin(bytes: v128, first: i32, count: i32): v128 {
  return i8x16.lt_s(i8x16.add(bytes, i8x16.splat(<i8>(128 - first))), i8x16.splat(<i8>(count - 128)));
}

export function skipName(at: usize): usize {
  while (true) {
    const bytes = v128.load(at);
    const letters = areWithin(v128.or(bytes, i8x16.splat(<i8>LOWER_CASE)), LOWER_A, 26);
    const others = v128.or(v128.or(are(bytes, 0x5f), are(bytes, DOT)), are(bytes, DOLLAR));
    const parts = i8x16.bitmask(v128.or(v128.or(letters, areWithin(bytes, ZERO, 10)), others));
    if (parts !== 0xffff) return at + ctz(~parts);
    at += 16;
  }
}

export function skipLine(at: usize): usize {
  while (true) {
    const bytes = v128.load(at);
    const ends = i8x16.bitmask(v128.or(are(bytes, 0x0a), are(bytes, 0x0d)));
    if (ends !== 0) return at + ctz(ends);
    at += 16;
  }
}

/** Up to a quote, a backslash, a control character or a byte beyond ASCII. */
export function skipPlainText(at: usize): usize {
  while (true) {
    const bytes = v128.load(at);
    const others = v128.or(are(bytes, QUOTE), are(bytes, BACKSLASH));
    const stops = i8x16.bitmask(v128.or(others, i8x16.lt_s(bytes, i8x16.splat(0x20))));
    if (stops !== 0) return at + ctz(stops);
    at += 16;
  }
}

export function isAscii(at: usize, length: usize): bool {
  const end = at + length;
  let all = i8x16.splat(0);
  for (; at + 16 <= end; at += 16) all = v128.or(all, v128.load(at));
  let rest = i8x16.bitmask(all);
  for (; at < end; at++) rest |= load<u8>(at) & 0x80;
  return rest === 0;
}
