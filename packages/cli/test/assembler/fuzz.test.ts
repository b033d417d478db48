/** Whatever the input, the answer is an object that can be read, or errors that point into the source. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readObject } from "@tsas/elf";
import { formatDiagnostic } from "@tsas/syntax";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runs } from "../../../../tools/testing/seeds.js";
import { assemble } from "../../src/index.js";

const CASES = join(import.meta.dirname, "cases");
const SOURCES = readdirSync(CASES)
  .flatMap((file) => readFileSync(join(CASES, file), "utf8").split(/^(?:===|---) .*\n/m))
  .filter((source) => source.trim() !== "");
const tokensOf = (source: string) => source.match(/[\w.%$@]+|[^]/g)!;
const ODD = [
  "0",
  "-1",
  "64",
  "0x7fffffff",
  "0x100000000",
  "0xffffffffffffffff",
  "1e999",
  ".",
  '""',
  "\\",
  "\0",
  "1b",
  "1f",
  "%rip",
];
const TOKENS = [...new Set([...SOURCES.flatMap(tokensOf), ...ODD])];
const LINES = SOURCES.flatMap((source) => source.split("\n"));

const insertion = fc.oneof(
  fc.constant(""),
  fc.constantFrom(...ODD),
  fc.constantFrom(...TOKENS),
  fc.constantFrom(...LINES).map((line) => `\n${line}\n`),
);
const mutated = fc
  .tuple(
    fc.constantFrom(...SOURCES),
    fc.array(fc.tuple(fc.nat(), fc.nat(1), insertion), { minLength: 1, maxLength: 4 }),
  )
  .map(([source, edits]) => {
    const tokens = tokensOf(source);
    for (const [at, removed, added] of edits) tokens.splice(at % (tokens.length || 1), removed, added);
    return tokens.join("");
  });
const shuffled = fc.array(fc.constantFrom(...LINES), { maxLength: 8 }).map((lines) => lines.join("\n"));

const limits = { objectSize: 2 ** 20, expandedStatements: 20_000, expandedText: 2 ** 20 };

describe.each(["solaris", "gnu"] as const)("in the %s dialect", (dialect) => {
  test.each([
    ["mutated source", mutated, 3000],
    ["lines in any order", shuffled, 2000],
    ["random bytes", fc.uint8Array({ maxLength: 60 }), 1000],
  ])("%s", (_, sources, count) => {
    const property = fc.property(sources, fc.constantFrom(32, 64), fc.boolean(), (source, bits, extras) => {
      const { object, diagnostics } = assemble(source, {
        dialect,
        bits,
        limits,
        listing: extras,
        debug: { source: extras },
      });
      expect(object === undefined).toBe(diagnostics.some(({ severity }) => severity === "error"));
      if (object !== undefined) expect(readObject(object).bits).toBe(bits);
      for (const diagnostic of diagnostics) {
        expect(formatDiagnostic(diagnostic)).toMatch(/^[^\n]*:\d+:[1-9]\d*: (error|warning): [^\x00-\x08\x0b-\x1f]+$/);
        expect(diagnostic.message.replace(/`.*`/, "")).not.toMatch(/\bundefined\b|\[object|NaN/);
      }
    });
    fc.assert(property, runs(count));
  });
});
