import { binary, integer } from "@tsas/expr";
import { immediate, instruction, memory, P, register } from "@tsas/syntax";
import { describe, expect, test } from "vitest";
import { assemble, defineDirective, OptionError, solaris, SourceError, type Extension } from "../../src/index.js";
import { hexOf, meaningOf, objectOf } from "./support.js";

const literal: Extension = {
  rules: {
    term: (previous) =>
      P.regexp(/(\d+)k/, 1)
        .map((digits) => integer(1024 * Number(digits)))
        .or(previous),
  },
};
const operator: Extension = { operators: { max: { precedence: 4, apply: (a, b) => (a > b ? a : b) } } };
const operand: Extension = {
  rules: {
    operand: (previous, { expression }) =>
      P.string("arg ")
        .then(expression)
        .map((n) => memory({ displacement: binary("*", n, integer(4)), base: register("esp") }))
        .or(previous),
  },
};
const directive: Extension = {
  directives: {
    ".pair": defineDirective({
      arguments: ({ expression }) => P.seq(expression.skip(P.regexp(/=> */)), expression),
      run([key, value], assembly) {
        if (assembly.constant(key) === 0) throw new SourceError("zero-key", "a key cannot be 0", key, "count from 1");
        assembly.data(key, 1);
        assembly.data(value, 4);
      },
    }),
  },
};
const pseudo: Extension = {
  instructions: {
    clear: ({ operands: [target] }) => [instruction("movl", immediate(integer(0)), target)],
    prologue: () => "pushl %ebp; movl %esp, %ebp",
  },
};
const row: Extension = { rows: ["frob:wl  r, r/m  0F 04 /r"] };
const ALL = [literal, operator, operand, directive, pseudo, row];

describe.each(["solaris", "gnu"] as const)("in the %s dialect", (dialect) => {
  const options = (...extensions: Extension[]) => ({ dialect, bits: 32, extensions }) as const;

  test.each([
    ["a literal", literal, ".long -2k, 3", ".long -2048, 3"],
    ["an operator, on a value that comes later", operator, ".byte 3 max n\nn = 7", ".byte 7\nn = 7"],
    ["an operand form", operand, "pushl arg 2", "pushl 8(%esp)"],
    ["a directive", directive, ".pair 1 => f+2", ".byte 1; .long f+2"],
    ["a pseudo-instruction", pseudo, "prologue; clear x", "pushl %ebp; movl %esp, %ebp; movl $0, x"],
    ["a row of the table", row, "frobw (%eax), %cx", ".byte 0x66, 0x0f, 0x04, 0x08"],
  ])("%s", (_, extension, source, plain) => {
    expect(meaningOf(objectOf(source, options(extension)))).toEqual(meaningOf(objectOf(plain, options())));
    // It is not registered anywhere.
    expect(assemble(source, options()).object).toBeUndefined();
  });

  test("they compose, in any order", () => {
    for (const extensions of [ALL, ALL.toReversed()]) {
      expect(hexOf("clear arg 1k max 2", options(...extensions))).toBe("c78424" + "00100000" + "00000000");
    }
  });

  test("their mistakes have a place, and reading goes on", () => {
    const { diagnostics } = assemble(".pair 1 2\n.pair 0 => 1\nclear %al\nfrob %al, %bl\n.piar 1", options(...ALL));
    expect(diagnostics).toMatchObject([
      { line: 1, column: 9, code: "unexpected" },
      { line: 2, column: 7, code: "zero-key", help: "count from 1" },
      { line: 3, column: 7, code: "operand-size-mismatch" },
      { line: 4 },
      { line: 5, help: "did you mean `.pair`?" },
    ]);
  });
});

test("a pseudo-instruction can wrap the real one, or pass", () => {
  const fenced: Extension = {
    instructions: { ret: (ret) => (ret.operands.length === 0 ? [instruction("lfence"), ret] : undefined) },
  };
  expect(hexOf("ret; ret $4", { extensions: [fenced] })).toBe("0faee8c3c20400");
});

test("a dialect is a value that can be varied", () => {
  const dialect = { ...solaris, policies: { ...solaris.policies, codeGap: 0xcc } };
  expect(hexOf(". = . + 2", { dialect })).toBe("cccc");
});

test.each([
  [{ directive: {} }, "has no `directive`"],
  [{ directives: { pair: { run() {} } } }, "starts with a dot"],
  [{ directives: { ".pair": {} } }, "needs a `run`"],
  [{ rules: { terms: (previous) => previous } }, "no rule named `terms`"],
  [{ operators: { max: {} } }, "needs `apply`"],
  [{ rows: ["frob  r  ZZ"] }, "frob  r  ZZ"],
])("a malformed extension is an OptionError: %j", (extension, message) => {
  const attempt = () => assemble("nop", { extensions: [extension] });
  expect(attempt).toThrow(OptionError);
  expect(attempt).toThrow(message);
});
