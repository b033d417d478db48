import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runs } from "../../../tools/testing/seeds.js";
import { floatBytes, type FloatFormat } from "../src/float.js";

const hex = (text: string, format: FloatFormat) =>
  Buffer.from(floatBytes(text, format)!.bytes).reverse().toString("hex");

// Exponent and fraction bits.
const FORMATS = { half: [5, 10], bfloat16: [8, 7], single: [8, 23], double: [11, 52], extended: [15, 63] } as const;

describe.each(Object.keys(FORMATS) as FloatFormat[])("%s", (format) => {
  const [exponentBits, fractionBits] = FORMATS[format].map(BigInt);
  const one = 1n << fractionBits;
  const infinity = ((1n << exponentBits) - 1n) << fractionBits;
  // Floats are counted from zero up; each is a whole number of the smallest one, which is 2^-scale.
  const scale = (1n << (exponentBits - 1n)) - 2n + fractionBits;
  const units = (n: bigint) => (n < one ? n : (one + (n % one)) << (n / one - 1n));
  const round = (text: string) => {
    const bits = BigInt(`0x${hex(text, format)}`);
    if (format !== "extended") return bits;
    expect((bits >> 63n) & 1n).toBe(bits >> 64n ? 1n : 0n);
    return ((bits >> 64n) << 63n) | (bits % one);
  };
  const edges = fc.constantFrom(0n, 1n, one - 1n, one, 2n * one - 1n, infinity - 1n);

  test("a midpoint goes to the even neighbour, and a hair either side to the nearer", () => {
    fc.assert(
      fc.property(fc.oneof(edges, fc.bigInt(0n, infinity - 1n)), (n) => {
        const five = 5n ** (scale + 1n);
        const midpoint = (units(n) + units(n + 1n)) * five;
        expect(round(`${2n * units(n) * five}e-${scale + 1n}`)).toBe(n);
        expect(round(`${midpoint}e-${scale + 1n}`)).toBe(n + (n % 2n));
        expect(round(`${midpoint}.${"0".repeat(13_000)}1e-${scale + 1n}`)).toBe(n + 1n);
        expect(round(`${midpoint - 1n}.999e-${scale + 1n}`)).toBe(n);
      }),
      runs(40),
    );
  });

  test("any decimal goes to a float that is no further from it than either neighbour", () => {
    const reach = Number(scale) / 3;
    const exponents = fc.integer({ min: -Math.ceil(reach) - 30, max: Math.ceil(reach) });
    fc.assert(
      fc.property(fc.oneof(fc.bigInt(0n, 99n), fc.bigInt(0n, 10n ** 30n)), exponents, (digits, exponent) => {
        const n = round(`${digits}e${exponent}`);
        const [up, down] = [exponent, -exponent].map((power) => 10n ** BigInt(Math.max(power, 0)));
        const twice = (2n * digits * up) << scale;
        if (n > 0n) expect(twice >= (units(n - 1n) + units(n)) * down).toBe(true);
        if (n < infinity) expect(twice <= (units(n) + units(n + 1n)) * down).toBe(true);
        expect(floatBytes(`${digits}e${exponent}`, format)!.overflow).toBe(n === infinity);
      }),
      runs(200),
    );
  });
});

test("doubles agree with JavaScript's own reading", () => {
  fc.assert(
    fc.property(fc.integer(), fc.nat(), fc.integer({ min: -340, max: 320 }), (whole, fraction, exponent) => {
      const text = `${whole}.${fraction}e${exponent}`;
      const { bytes, overflow } = floatBytes(text, "double")!;
      expect(new DataView(bytes.buffer).getFloat64(0, true)).toBe(Number(text));
      expect(overflow).toBe(!Number.isFinite(Number(text)));
    }),
    runs(500),
  );
});

test.each([
  ["inf", "half", "7c00"],
  ["-Infinity", "single", "ff800000"],
  ["NaN", "single", "7fffffff"],
  ["qnan", "bfloat16", "7fff"],
  ["-snan", "half", "fdff"],
  ["snan", "double", "7ff7ffffffffffff"],
  ["inf", "extended", "7fff8000000000000000"],
  ["snan", "extended", "7fffbfffffffffffffff"],
  ["-0", "double", "8000000000000000"],
  ["5.", "single", "40a00000"],
  ["+.5", "single", "3f000000"],
  ["1", "extended", "3fff8000000000000000"],
] as const)("%s as %s is %s", (text, format, bits) => {
  expect(hex(text, format)).toBe(bits);
  expect(floatBytes(text, format)!.overflow).toBe(false);
});

test.each(["", ".", "-", "e5", "1e", "1e+", "1.2.3", "0x10", " 1", "1\n", "infinit", "--1"])(
  "%j is malformed",
  (text) => {
    expect(floatBytes(text, "double")).toBeUndefined();
  },
);

test("huge exponents and digit strings are answered", () => {
  const nines = "9".repeat(2_000_000);
  expect(floatBytes(`1e${nines}`, "single")!.overflow).toBe(true);
  expect(hex(`1e-${nines}`, "single")).toBe("00000000");
  expect(hex(`0e${nines}`, "single")).toBe("00000000");
  expect(hex(`0.${nines}`, "single")).toBe("3f800000");
  expect(hex(`0.${"0".repeat(2_000_000)}1e2000001`, "single")).toBe("3f800000");
  expect(floatBytes(`${nines}x`, "single")).toBeUndefined();
});
