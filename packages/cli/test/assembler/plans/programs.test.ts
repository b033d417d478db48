/** With plans or without, the object, the listing and the messages are the same. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runs, SEED } from "../../../../../tools/testing/seeds.js";
import { Generator } from "../../../../isa/test/support/random.js";
import { HEAD, NAMES, program } from "./programs.js";
import { expectSameEitherWay, expectSameWithoutErrors, LONG } from "./support.js";
import { respaced, variantOf } from "./variants.js";

const CASES = join(import.meta.dirname, "../cases");

test.each(readdirSync(CASES))("the cases of %s", (file) => {
  for (const text of readFileSync(join(CASES, file), "utf8").split(/^=== /m).slice(1)) {
    const [, flags, source] = /^[^|\n]*\|?(.*)\n([^]*?)^--- /m.exec(text)!;
    const dialect = flags.includes("=gnu") ? "gnu" : "solaris";
    const bits = /--32/.test(flags) ? 32 : /64/.test(flags) ? 64 : undefined;
    // A listing of millions of rounds would not fit in memory.
    const short = source.replace(/(\.rept\s+0x\w{3})\w+/, "$1");
    // The second time round, each line finds the plan that it has left.
    expectSameEitherWay(short + LONG, { dialect, bits });
  }
});

test.each([".long g, g - .", ".quad ., .", ".byte 1, . - f", ".uleb128 . - f, . - f"])(
  "the place moves on within %s",
  (line) => {
    expect(expectSameEitherWay(`${LONG}f:\n${`${line}\n`.repeat(5)}`, { dialect: "gnu" })).toEqual([]);
  },
);

describe.each(["gnu", "solaris"] as const)("random programs that reuse shapes, in the %s dialect", (dialect) => {
  test.each([
    [32, "AT&T"],
    [64, "AT&T"],
    [32, "Intel"],
    [64, "Intel"],
  ] as const)("in %i bits and %s syntax", (bits, syntax) => {
    const chance = new Generator(SEED * 101 + bits + dialect.length, bits);
    const { numRuns } = runs(15);
    const kept = Array.from({ length: numRuns }, () =>
      expectSameWithoutErrors(program(chance, syntax === "Intel"), { dialect, bits }),
    );
    expect(kept.filter((lines) => lines > 50).length).toBeGreaterThan(numRuns / 3);
  });
});

/** Lines that repeat, include or read on without end would only slow the search. */
const BOUNDLESS =
  /rept|irp|macro|endm|incl[ub]|\.(if|else|end|abort|skip|space|fill|org|nops|zero|ds|dcb)|align|\. *=|\/\*/i;

test.each(readdirSync(CASES))("the lines of %s, shuffled and with their names and numbers changed", (file) => {
  const chance = new Generator(SEED * 7 + file.length, 64);
  const pool = readFileSync(join(CASES, file), "utf8")
    .split("\n")
    .filter((line) => line.trim() !== "" && !/^(===|---|#)/.test(line) && !BOUNDLESS.test(line));
  const renamed = (line: string) =>
    line.replace(/(?<![\w.%@"\\])(\.L\w+|[a-z])(?![\w"])/g, (name) => (chance.below(2) ? name : chance.pick(NAMES)));
  for (let round = 0; round < runs(2).numRuns; round++) {
    const shapes = Array.from({ length: 30 }, () => chance.pick(pool)).map((line) =>
      chance.below(4) === 0 ? respaced(line, chance) : line,
    );
    const lines = Array.from({ length: 200 }, () => {
      const line = renamed(chance.pick(shapes));
      return chance.below(2) ? line : variantOf(line, chance);
    });
    const start = file.startsWith("intel") ? [".intel_syntax noprefix"] : [];
    const dialect = file.startsWith("solaris") || chance.below(4) === 0 ? "solaris" : "gnu";
    expectSameWithoutErrors([...HEAD, ...start, ...lines], { dialect, bits: chance.pick([32, 64]) });
  }
});
