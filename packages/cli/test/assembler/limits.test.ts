import { readObject } from "@tsas/elf";
import { describe, expect, test } from "vitest";
import { assemble, DEFAULT_LIMITS, OptionError } from "../../src/index.js";
import { hexOf, objectOf } from "./support.js";

const gnu = { dialect: "gnu" } as const;
const itself = { readFile: (name) => ({ name, content: '.include "a"' }) };

describe.each([
  ["nesting", 3, ".byte [[[1]]]", ".byte [[[[1]]]]"],
  ["depth", 2, ".rept 1\n.rept 1\nnop\n.endr\n.endr", ".rept 1\n.rept 1\n.rept 1\nnop\n.endr\n.endr\n.endr"],
  ["expandedText", 50, ".rept 10\nnop\n.endr", ".rept 11\nnop\n.endr"],
  ["expandedStatements", 10, ".rept 5\n.byte 1, 2\n.endr", ".rept 6\n.byte 1, 2\n.endr"],
  ["objectSize", 100, ".skip 100", ".skip 101"],
])("the limit %s", (name, limit, within, beyond) => {
  const options = { limits: { [name]: limit } };

  test("lets through what is within it", () => expect(objectOf(within, options)).toEqual(objectOf(within)));

  test("refuses what is beyond it, and says how to raise it", () => {
    const { object, diagnostics } = assemble(beyond, options);
    expect(object).toBeUndefined();
    expect(diagnostics).toMatchObject([{ code: "limit", help: expect.stringContaining(`--limit ${name}=`) }]);
  });
});

test.each([
  ["a terabyte of data", ".data\n.skip 0x10000000000", 2],
  ["a huge alignment", ".byte 1\n.p2align 40", 2],
  ["a huge origin", "nop\n.org 0x7fffffffff", 2],
  ["a billion repeats", ".rept 1000000000\nnop\n.endr", 1],
  ["a macro that never ends", ".macro m\nm\n.endm\nm", 2],
  ["an argument that doubles", ".macro m n\nm \\n\\n\n.endm\nm x", 2],
  ["deep brackets", `.long ${"(".repeat(100_000)}1`, 1],
  ["a file that includes itself", '.include "a"', 1],
  ["a size that depends on itself", "a: .skip 1 + b - a\nb:", 1],
])("%s is refused at its line", (_, source, line) => {
  expect(assemble(source, { ...gnu, ...itself }).diagnostics).toMatchObject([{ code: "limit", line }]);
});

test("with the nesting limit lifted, a full stack is still a diagnostic", () => {
  const { diagnostics } = assemble(`.long ${"-".repeat(1_000_000)}1`, { limits: { nesting: Infinity } });
  expect(diagnostics).toMatchObject([{ code: "limit" }]);
});

test("a limit that does not exist or is no number is an OptionError", () => {
  expect(() => assemble("", { limits: { size: 1 } })).toThrow(Object.keys(DEFAULT_LIMITS).join(", "));
  expect(() => assemble("", { limits: { depth: NaN } })).toThrow(OptionError);
});

test(".bss takes no room", () => {
  const object = objectOf(".bss\n.skip 0x200000000", gnu);
  expect(object.length).toBeLessThan(1000);
  expect(readObject(object).sections.find(({ name }) => name === ".bss")!.size).toBe(2 ** 33);
});

test("long sums and long chains of definitions use no stack", () => {
  expect(hexOf(`.long ${Array(100_000).fill("1").join("+")}`)).toBe("a0860100");
  const chain = Array.from({ length: 100_000 }, (_, i) => `s${i} = s${i + 1} + 1\n`).join("");
  expect(hexOf(`.long s0\n${chain}s100000 = 0`)).toBe("a0860100");
});

test("errors past the maximum are counted", () => {
  const counts = (maxErrors) => {
    const { diagnostics, omittedErrors } = assemble("frob\n".repeat(120), { maxErrors });
    return [diagnostics.length, omittedErrors];
  };
  expect([undefined, 3, 0].map(counts)).toEqual([
    [50, 70],
    [3, 117],
    [120, 0],
  ]);
});

test("a binary file gets one error", () => {
  expect(assemble(objectOf("nop")).diagnostics).toMatchObject([{ code: "binary-file" }]);
});

test("files are read only through the caller's function", () => {
  for (const directive of [".include", ".incbin"]) {
    expect(assemble(`${directive} "${import.meta.filename}"`).diagnostics).toMatchObject([{ code: "cannot-read" }]);
  }
  expect(hexOf('.include "a"\n.incbin "a", 1', { readFile: (name) => ({ name, content: "nop" }) })).toBe("906f70");
});
