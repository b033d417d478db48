/** Saved plans alone give the object of the general way, or nothing. */
import { writeColumns } from "@tsas/elf";
import { describe, expect, test } from "vitest";
import { runs, SEED } from "../../../../../tools/testing/seeds.js";
import { Generator } from "../../../../isa/test/support/random.js";
import { assembleWith } from "../../../src/assembler/assemble.js";
import { assembleByPlans } from "../../../src/assembler/by-plans.js";
import { adoptPlans } from "../../../src/assembler/saved-plans.js";
import { commonPlans } from "../../../src/command/head-start/plans.js";
import { commonDirectives, commonInstructions } from "../../../src/command/head-start/shapes.js";
import { STARTS } from "../../../src/command/head-start/starts.js";
import { assemble, type AssembleOptions } from "../../../src/index.js";
import { program } from "./programs.js";
import { kernelWith } from "./support.js";
import { variantOf } from "./variants.js";

const FUNCTION = `
  .file "a.c"
  .section .rodata.cst8,"aM",@progbits,8
.LC0: .long size
  .text
  .globl f
f: .cfi_startproc
  movl $.LC0, %esi
  .p2align 4
.L2: jne .L2
  call g@PLT
  .cfi_endproc
  .size f, .-f
  .ident "a compiler"
`;

const hex = (bytes?: Uint8Array) => bytes && Buffer.from(bytes).toString("hex");

describe.each(["gnu32", "gnu64", "solaris32", "solaris64"] as const)("%s", (name) => {
  const start = STARTS[name];
  const plans = commonPlans(name);
  const kernel = kernelWith(plans);
  const alone = (content: string | Uint8Array, options: AssembleOptions = {}, used = kernel) =>
    assembleByPlans(used, start.options, { name: "a.s", content }, { ...start.options, ...options });

  /** Whether the plans were enough. */
  function expectSameOrNothing(source: string | Uint8Array, options: AssembleOptions = {}) {
    const got = alone(source, options, kernelWith(plans));
    if (got === undefined) return false;
    const want = assembleWith(source, { ...start.options, ...options }, { takesShortcuts: false, write: writeColumns });
    expect([hex(got), []], String(source)).toEqual([hex(want.object), want.diagnostics]);
    return true;
  }

  test.each<AssembleOptions>([
    {},
    { comment: "as" },
    { executableStack: true },
    { keepLocalLabels: true },
    { define: { size: 300 } },
    { warnings: "error", debug: { dwarfVersion: 5, cieVersion: 3, buildNotes: true } },
  ])("they are enough for a compiler's function, with %j", (options) => {
    expect(expectSameOrNothing(Buffer.from(FUNCTION), options)).toBe(true);
  });

  test.each<AssembleOptions>([
    { bits: start.options.bits === 64 ? 32 : 64 },
    { dialect: start.options.dialect === "gnu" ? "solaris" : "gnu" },
    { optimize: 2 },
    { relaxRelocations: false },
    { arch: "i386" },
    { listing: true },
    { limits: { objectSize: 1 } },
    { debug: { source: true } },
    { debug: { stabs: "plain" } },
    { debug: { sframe: true } },
  ])("they are not used with %j", (options) => {
    expect(alone(FUNCTION, options)).toBeUndefined();
  });

  test.each([
    ["a line with no plan", "cpuid"],
    ["a register that they have not met", "movaps %zmm9, %xmm1"],
    ["a mistake in a line", ".byte 300"],
    ["a name that is defined twice", "f:"],
    ["a mistake that shows after the layout", ".byte .L9-f\n.zero 300\n.L9:"],
    ["a doubt", "jmp .L9"],
    ["a procedure with no end", ".cfi_startproc"],
    ["text in a section with no room", '.section .bss.a,"aw",@nobits\n.string "a"'],
    ["more text than a window holds", "ret\n".repeat(20_000)],
  ])("they give nothing for %s, and serve the general way afterwards", (_, line) => {
    const source = `${FUNCTION}${line}\n`;
    const want = assembleWith(source, start.options, { takesShortcuts: false, write: writeColumns });
    const used = kernelWith(plans);
    expect(alone(source, {}, used)).toBeUndefined();
    adoptPlans(start, used);
    expect(assemble(source, start.options)).toEqual(want);
  });

  test("notes and odd files are read as the grammar reads them", () => {
    const notes = ['""', '"a\\n"', '"a\tb"', '"é"', '"a", "b"', '"a" "b"', '"a"; ret', '"a" # b', '"a" / b', "a", "1"];
    const lines = [".file", ".ident", ".FILE"].flatMap((word) => notes.map((note) => `ret\n${word} ${note}\nret\n`));
    const files = [
      "",
      "ret",
      "ret\r\nret\r\n",
      "# a\rret\n",
      "\ufeffret\n",
      "# é\nret\n",
      "ret\n\0\n",
      "/* a */ ret\n",
    ];
    const served = [...lines, ...files].filter((source) => expectSameOrNothing(Buffer.from(source)));
    expect(served.length).toBeGreaterThan(8);
  });

  test("random programs", () => {
    const { bits } = start.options;
    const chance = new Generator(SEED * 31 + name.length, bits);
    const [instructions, directives] = [commonInstructions(bits), commonDirectives(bits)].map((text) =>
      text.split("\n"),
    );
    for (let round = 0; round < runs(4).numRuns; round++) {
      let source = ".L1:\n";
      for (const line of program(chance, false)) {
        for (const next of [line, variantOf(chance.pick(chance.below(2) ? instructions : directives), chance)])
          if (alone(`${source}${next}\n`) !== undefined) source += `${next}\n`;
      }
      expect(source.split("\n").length).toBeGreaterThan(30);
      expect(expectSameOrNothing(source)).toBe(true);
    }
  });
});
