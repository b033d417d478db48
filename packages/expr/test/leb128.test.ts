import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../tools/testing/seeds.js";
import { leb128Size, writeLeb128 } from "../src/leb128.js";

function decode(bytes: Uint8Array, signed: boolean) {
  const value = bytes.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
  return signed ? BigInt.asIntN(7 * bytes.length, value) : value;
}

const nearPowerOfTwo = fc
  .tuple(fc.bigInt(0n, 100n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
  .map(([power, step, sign]) => sign * (1n << power) + step);

test("any value decodes to itself, from the fewest bytes or as many as asked", () => {
  fc.assert(
    fc.property(fc.oneof(nearPowerOfTwo, fc.bigInt()), fc.boolean(), fc.nat(12), (value, signed, minimum) => {
      const meaning = signed || value >= 0n ? value : BigInt.asUintN(64, value);
      for (const given of Number.isSafeInteger(Number(value)) ? [value, Number(value)] : [value]) {
        const size = leb128Size(given, signed);
        const buffer = new Uint8Array(64).fill(0xaa);
        const end = writeLeb128(buffer, 3, given, signed, minimum);
        const bytes = buffer.subarray(3, end);
        expect(bytes.length).toBe(Math.max(size, minimum));
        expect(decode(bytes, signed)).toBe(meaning);
        expect(bytes.findIndex((byte) => byte < 0x80)).toBe(bytes.length - 1);
        expect([buffer[2], buffer[end]]).toEqual([0xaa, 0xaa]);
        if (size > 1) expect((signed ? BigInt.asIntN : BigInt.asUintN)(7 * (size - 1), meaning)).not.toBe(meaning);
      }
    }),
    runs(2000),
  );
});
