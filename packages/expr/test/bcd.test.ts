import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../tools/testing/seeds.js";
import { bcdBytes } from "../src/bcd.js";

const hex = (value: number | bigint) => Buffer.from(bcdBytes(value)!).reverse().toString("hex");

test("the bytes, read as hexadecimal, are the sign and the decimal digits", () => {
  expect(hex(-1234)).toBe("80000000000000001234");
  expect(hex(-0)).toBe("00000000000000000000");
  fc.assert(
    fc.property(fc.bigInt(1n - 10n ** 18n, 10n ** 18n - 1n), (value) => {
      expect(hex(value)).toBe((value < 0n ? "80" : "00") + String(value).replace("-", "").padStart(18, "0"));
    }),
    runs(200),
  );
});

test("nineteen digits do not fit", () => {
  expect(bcdBytes(10n ** 18n)).toBeUndefined();
  expect(bcdBytes(-1e18)).toBeUndefined();
});
