/** Which statements plans serve, and which they must leave to the grammar. */
import { binary, integer } from "@tsas/expr";
import { instruction, P } from "@tsas/syntax";
import { describe, expect, test } from "vitest";
import { assemble, gnu, type Extension } from "../../../src/index.js";
import { hexOf } from "../support.js";
import { countParsed, expectSameEitherWay, LONG } from "./support.js";

const FUNCTION = String.raw`
  .section .text.f@,"axG",@progbits,f@,comdat
  .p2align 4,,10
  .globl f@
  .type f@, @function
f@: .cfi_startproc
  .loc 1 1@ 3 is_stmt 0 view .LVU@
  pushq %rbp
  .cfi_def_cfa_offset 16
  .cfi_offset 6, -16
  leaq .LC@(%rip), %rdi
  movl $1@, -8(%rbp,%rax,4)
  vaddps 64(%rdi), %zmm1, %zmm2
  call g@
  jne f@
1: jmp 2f
2: jne 1b
  .cfi_escape 0x2e, 0x10
  ret
  .cfi_endproc
  .size f@, .-f@
  .data
.LC@: .string "text @\n"
  .long 1@, f@-.LC@
  .uleb128 .LVU@
  .zero 1@
  .bss
  .type b@, @object
  .size b@, 8
b@: .zero 8
`;
const functions = (count: number) =>
  `.file 1 "a.c"\n${Array.from({ length: count }, (_, i) => FUNCTION.replace(/@(?![a-z])/g, String(i))).join("")}`;
const adding: Extension = {
  directives: { ".own": { run: (_, assembly) => assembly.bytes([1]) } },
  operators: { max: { apply: (a, b) => (a > b ? a : b) } },
  instructions: { own: () => [instruction("nop")] },
};

describe.each(["gnu", "solaris"] as const)("in the %s dialect, a shape is parsed only at first", (dialect) => {
  test.each([
    ["plainly", {}],
    ["with a listing", { listing: true }],
    ["with an extension that only adds", { extensions: [adding] }],
  ])("%s", (_, options) => {
    const all = { dialect, bits: 64, ...options } as const;
    expect(countParsed(functions(400), all)).toBe(countParsed(functions(200), all));
  });

  test("in the body of a macro", () => {
    const calls = (count: number) => `.macro m n\naddl $\\n, %ebx\n.long \\n\n.endm\n${"m 5\n".repeat(count)}`;
    expect(countParsed(calls(100), { dialect }) - countParsed(calls(50), { dialect })).toBe(50);
  });
});

describe("a dialect that is spread from another is obeyed on every line", () => {
  const lines = (line: string) => LONG + `${line}\n`.repeat(3);

  test("with rules of its own", () => {
    let count = 0;
    const serial = P.string("0").map(() => integer(++count));
    const dialect = { ...gnu, rules: { term: (previous) => serial.or(previous) } };
    expect(hexOf(`.byte 7\n${lines(".byte 0")}`, { dialect })).toBe("07010203");
  });

  test("with rules that give a number a meaning", () => {
    const doubled = (node) => (node.kind === "integer" && node.value > 5 ? binary("+", node, node) : node);
    const dialect = { ...gnu, rules: { term: (previous) => previous.map(doubled) } };
    expect(hexOf(`${lines(".byte 1")}.byte 6`, { dialect })).toBe("0101010c");
  });

  test("with operators of its own", () => {
    let count = 0;
    const operators = { ...gnu.operators, "+": { means: "-" }, "*": { apply: () => ++count } } as const;
    expect(hexOf(lines(".byte 5+2, 1*1"))).toBe("070107010701");
    expect(hexOf(lines(".byte 5+2\n.byte 1*1"), { dialect: { ...gnu, operators } })).toBe("030103020303");
  });

  test("with a directive replaced", () => {
    const directives = { ...gnu.directives, ".byte": gnu.directives![".value"], ".long": adding.directives![".own"] };
    expect(hexOf(lines(".byte 2\n.long 2"), { dialect: { ...gnu, directives } })).toBe("020001020001020001");
  });
});

test.each([
  ["the mode changes", "incl %eax\n.code16\nincl %eax\n.code32\nincl %eax"],
  ["a macro takes the name", "hlt\n.macro hlt\nint3\n.endm\nhlt\nHLT\n.purgem hlt\nhlt"],
  ["a symbol has another value", "n = 1\n.byte n\nn = 2\n.byte n\nr = %eax\npush r\nr = %ecx\npush r"],
  ["it names its own place", "a: .byte . - a\n.byte . - a\n1: .byte . - 1b\n.byte . - 1b"],
  ["one text starts like another", ".byte 1\n.byte 12\n.byte 1,2\n.byte '#'\n.byte ';', 1\n.byte 010\n.byte 0b1"],
  ["a comment runs on", ".byte 1, /*\n*/ 2\n.byte 1, /*\n*/ 3"],
  ["a condition follows", ".if 1\nnop\n.endif\n.if 0\nnop\n.endif\n.end\nnop"],
  ["bundles begin", "movl $1, %eax\n.bundle_align_mode 3\nmovl $1, %eax\nmovl $1, %eax"],
  ["a value draws a warning", ".byte 1\n.byte 300\n.byte 300"],
  ["the processor lacks it", "cmove %eax, %ebx\n.arch i386\ncmove %eax, %ebx"],
  [
    "a line is longer than the window",
    `.byte 1\n${"nop;".repeat(20_000)}\n.byte 2\n.ascii "${"a".repeat(70_000)}"\nfrob`,
  ],
  ["text beyond ASCII comes late", `${".long 1\n".repeat(9000)}.ascii "é€😀" # é\n.long 1\n.byte 300`],
])("nothing changes when %s", (_, source) => {
  for (const dialect of ["solaris", "gnu"] as const)
    expectSameEitherWay(`${LONG}nop\n${source}\n`, { dialect, bits: 32 });
});

test("statements in a macro count towards the limit as they do without plans", () => {
  const source = `${LONG}.rept 5\n.byte 1, 2\nnop\n.endr\n`;
  const codes = [14, 15].map((most) => expectSameEitherWay(source, { limits: { expandedStatements: most } })[0]?.code);
  expect(codes).toEqual(["limit", undefined]);
});

test("an extension may assemble something else in the middle of an assembly", () => {
  const inner = (_, assembly) => assembly.bytes(assemble("hlt", { listing: true }).listing![0].bytes);
  expect(hexOf("a: nop; .inner; jmp a", { extensions: [{ directives: { ".inner": { run: inner } } }] })).toBe(
    "90f4ebfc",
  );
});

test("a listing outlasts later assemblies", () => {
  const [{ bytes }] = assemble("ret", { listing: true }).listing!;
  assemble("nop; nop");
  expect([...bytes]).toEqual([0xc3]);
});

test("more shapes than there is room for are still assembled", () => {
  const shapes = Array.from(
    { length: 12_000 },
    (_, i) => `.byte ${[...i.toString(2)].join(",").replaceAll("0", "+0")}\n`,
  );
  expectSameEitherWay(shapes.join(""), { listing: false });
});

test.each([
  ["a name for a register in an Intel address", ".intel_syntax noprefix\np = ecx\nmov eax, [p]\np = r8d\nmov eax, [p]"],
  ["a blank before a label's colon", "f :\nnop\nf :"],
  ["a numeric label with a leading zero", "1: nop\n01: nop\n01: jmp 1b\njmp 01b\n1: jmp 01b"],
  ["an instruction that grows too long", "ctestnbeq $255,%cs:8(%rsp)\nctestnbeq $255,%cs:1016(%rsp)"],
  ["another spelling of a pinned number", "fld %st(1)\nfld %st(0x1)"],
  ["values that have no room", ".long a, .Lb\n.bss\n.long c, .Ld\n.text\n.long .Ld"],
])("a plan is not misled by %s", (_, source) => {
  expectSameEitherWay(`${LONG}${source}\n`, { dialect: "gnu" });
});
