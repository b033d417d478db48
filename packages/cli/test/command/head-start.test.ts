/** The plans that the command comes with change nothing but the time. */
import { readFileSync } from "node:fs";
import { writeColumns } from "@tsas/elf";
import { describe, expect, test, vi } from "vitest";
import { SEED } from "../../../../tools/testing/seeds.js";
import { Generator } from "../../../isa/test/support/random.js";
import { assembleWith } from "../../src/assembler/assemble.js";
import { adoptPlans } from "../../src/assembler/saved-plans.js";
import { Dispatcher } from "../../src/assembler/statements/dispatcher.js";
import { commonPlans } from "../../src/command/head-start/plans.js";
import { commonDirectives, commonInstructions } from "../../src/command/head-start/shapes.js";
import { STARTS } from "../../src/command/head-start/starts.js";
import { assemble, translate } from "../../src/index.js";
import { expectSameWithoutErrors, kernelWith } from "../assembler/plans/support.js";
import { variantOf } from "../assembler/plans/variants.js";
import { bundleCommand, Folder } from "./support.js";

bundleCommand();

const att = commonInstructions(64);
const intel = (bits: 32 | 64) => translate(commonInstructions(bits), { dialect: "gnu", bits, to: "intel" }).text!;

describe.each([
  ["gnu64", att, "addq %r9, -24(%rbp)", "--dialect=gnu"],
  ["solaris64", att, "addq %r9, -24(%rbp)", "-m64"],
  ["gnu32", commonInstructions(32), "addl %edi, -24(%ebp)", "--dialect=gnu --32"],
  ["solaris32", commonInstructions(32), "addl %edi, -24(%ebp)", "-m32"],
  ["intel32", intel(32), ".intel_syntax noprefix\nlea edi, a@GOTOFF[ebx]", "--dialect=gnu --32"],
  ["intel64", intel(64), ".intel_syntax noprefix\nadd QWORD PTR -24[rbp], r9", "--dialect=gnu"],
] as const)("%s", (name, instructions, sample, flag) => {
  const { options } = STARTS[name];
  const plans = commonPlans(name);
  const adopt = () => adoptPlans(STARTS[name], kernelWith(plans));

  test("a common shape needs no grammar, whatever was assembled before", () => {
    assemble("nop", { bits: 32, optimize: 1 });
    adopt();
    const generalWay = vi.spyOn(Dispatcher.prototype, "carryOut");
    expect(assemble(`${sample}\n`, options).diagnostics).toEqual([]);
    expect(generalWay.mock.calls.filter(([{ kind }]) => kind === "instruction")).toEqual([]);
    generalWay.mockRestore();
  });

  test("with other registers and numbers, they give what the general way gives", () => {
    adopt();
    const chance = new Generator(SEED, options.bits);
    const lines = instructions.split("\n").map((line) => (line.includes("_syntax") ? line : variantOf(line, chance)));
    expect(expectSameWithoutErrors(lines, options)).toBeGreaterThan(lines.length / 3);
  });

  test("the command's object is that of the general way", () => {
    const source = instructions + commonDirectives(options.bits);
    const folder = new Folder({ "a.s": source });
    expect(folder.tsas(`${flag} -Qn a.s -o a.o`)).toMatchObject({ status: 0, stderr: "" });
    const here = { ...options, debug: { directory: folder.path } };
    const { object } = assembleWith(source, here, { takesShortcuts: false, write: writeColumns });
    expect(readFileSync(folder.at("a.o")).toString("hex")).toBe(Buffer.from(object!).toString("hex"));
  });
});

test("a switch to Intel syntax in a comment leaves the source in AT&T syntax", () => {
  const folder = new Folder({ "a.s": "# .intel_syntax noprefix\n\tadd\tedx, edx\n" });
  expect(folder.tsas("--dialect=gnu a.s -o a.o").status).toBe(1);
});
