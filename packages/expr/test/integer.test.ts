import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../tools/testing/seeds.js";
import { add, fits, integer, normalize, subtract } from "../src/index.js";
import { canonical, values } from "./support.js";

test("a value is a number exactly when that is safe", () => {
  expect([5n, 2n ** 53n - 1n, 2n ** 53n, 2n ** 63n, 2n ** 64n - 1n, 2n ** 64n].map(normalize)).toEqual([
    5,
    2 ** 53 - 1,
    2n ** 53n,
    -(2n ** 63n),
    -1,
    0,
  ]);
});

test("sums and differences wrap at 64 bits", () => {
  fc.assert(
    fc.property(values, values, (a, b) => {
      expect(add(canonical(a), canonical(b))).toBe(canonical(a + b));
      expect(subtract(canonical(a), canonical(b))).toBe(canonical(a - b));
    }),
    runs(1000),
  );
});

test("a value fits if cutting it loses nothing, as signed or as unsigned", () => {
  fc.assert(
    fc.property(values, fc.constantFrom(8, 16, 32, 64), (value, bits) => {
      const expected = BigInt.asIntN(bits, value) === value || BigInt.asUintN(bits, value) === value;
      expect(fits(canonical(value), bits)).toBe(expected);
    }),
    runs(1000),
  );
});

test("a literal keeps what is wider than 64 bits, and refuses an inexact number", () => {
  expect([7n, 2n ** 100n].map((value) => integer(value).value)).toEqual([7, 2n ** 100n]);
  for (const value of [0.5, 2 ** 53, NaN]) expect(() => integer(value)).toThrow("not an exact integer");
});
