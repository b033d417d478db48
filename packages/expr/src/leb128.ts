/**
 * LEB128, DWARF's integers of variable length: seven bits to a byte, low bits first, the top bit set in every byte but
 * the last. Debugging information is full of small ones, so values that fit 32 bits never touch a bigint.
 */

/** The fewest bytes that hold `value`. An unsigned negative value is taken modulo 2^64. */
export function leb128Size(value: number | bigint, signed: boolean): number {
  if (typeof value === "number" && (value | 0) === value && (signed || value >= 0)) {
    const bits = signed ? 33 - Math.clz32(value ^ (value >> 31)) : 32 - Math.clz32(value | 1);
    return ((bits + 6) / 7) | 0;
  }
  const wide = widen(value, signed);
  const bits = (wide < 0n ? ~wide : wide).toString(2).length + (signed ? 1 : 0);
  return Math.ceil(bits / 7);
}

/** Writes `value` at `at`, padded to `minimumSize` bytes without changing its meaning, and returns where it ends. */
export function writeLeb128(
  bytes: Uint8Array,
  at: number,
  value: number | bigint,
  signed: boolean,
  minimumSize = 0,
): number {
  const last = at + Math.max(leb128Size(value, signed), minimumSize) - 1;
  if (typeof value === "number" && (value | 0) === value && (signed || value >= 0)) {
    let rest = value;
    for (; at < last; rest >>= 7) bytes[at++] = (rest & 0x7f) | 0x80;
    bytes[last] = rest & 0x7f;
  } else {
    let rest = widen(value, signed);
    for (; at < last; rest >>= 7n) bytes[at++] = Number(rest & 0x7fn) | 0x80;
    bytes[last] = Number(rest & 0x7fn);
  }
  return last + 1;
}

function widen(value: number | bigint, signed: boolean): bigint {
  return signed || value >= 0 ? BigInt(value) : BigInt.asUintN(64, BigInt(value));
}
