import { describe, expect, test } from "vitest";
import { architecture, type Bits } from "../src/index.js";
import { written } from "./support/att.js";

/** Mode, instruction, code, operand at fault, and what the message or the help must say. */
type Case = [Bits, string, string, number | undefined, RegExp];

const FAILURES: Case[] = [
  [64, "frobl %eax", "unknown-mnemonic", undefined, /frobl/],
  [64, "constructor", "unknown-mnemonic", undefined, /constructor/],
  [32, "movq %rsp,%rbp", "wrong-mode", 0, /%rsp exists only in 64-bit mode/],
  [32, "movl (%eax,%r8d),%eax", "wrong-mode", 0, /%r8d exists only/],
  [32, "pushq $1", "wrong-mode", undefined, /pushq exists only in 64-bit mode/],
  [64, "pushl %ebp", "wrong-mode", undefined, /pushl does not exist in 64-bit mode.*pushq/],
  [64, "push %es", "wrong-mode", undefined, /push %es does not exist/],
  [64, "aaa", "wrong-mode", undefined, /64-bit/],
  [64, "movl %eax,%rbx", "operand-size-mismatch", 1, /%rbx has 64 bits.*write %ebx/],
  [64, "addl %rax,%rbx", "operand-size-mismatch", 1, /write addq/],
  [64, "addl $1,%rbx", "operand-size-mismatch", 1, /write %ebx, or addq/],
  [64, "add %al,%ebx", "operand-size-mismatch", 1, /%ebx/],
  [32, "movl (%eax),(%ebx)", "two-memory-operands", 1, /memory/],
  [32, "movl %eax,$1", "operand-order", 1, /destination comes last: movl \$1, %eax/],
  [32, "leal %eax,4(%ebx)", "operand-order", 1, /leal 4\(%ebx\), %eax/],
  [32, "addl %eax", "operand-count", undefined, /takes 2 operands, not 1.*\$imm8, r32\/mem/],
  [32, "nop %eax,%eax", "operand-count", 1, /0 or 1 operands, not 2/],
  [32, "cpuid %eax", "operand-count", 0, /no operands/],
  [64, "vaddps %xmm0,%xmm0,%xmm0,%xmm0,%xmm0,%xmm0,%xmm0", "operand-count", 3, /3 operands, not 7/],
  [32, "addps %mm0,%xmm1", "operand-mismatch", 0, /%mm0 as its first operand.*xmm\/mem, xmm/],
  [32, "leal %eax,%ebx", "operand-mismatch", 0, /leal takes mem, r32/],
  [32, "pop %cs", "operand-mismatch", 0, /%cs/],
  [64, "vaddps %xmm0,%ymm1,%ymm2", "operand-mismatch", 0, /ymm\/mem, ymm, ymm/],
  [64, "pushq $0x123456789", "immediate-range", 0, /32-bit.*movabsq/],
  [64, "andq $0x80000000,%rax", "immediate-range", 0, /sign-extends/],
  [64, "shll $256,%eax", "immediate-range", 0, /8-bit.*-128 to 255/],
  [64, "enter $1,$300", "immediate-range", 1, /8-bit/],
  [64, "vpermil2ps $16,%xmm0,%xmm1,%xmm2,%xmm3", "immediate-range", 0, /0 to 15/],
  [64, "leaq 0x100000008(%rbx),%rcx", "displacement-range", 0, /32-bit/],
  [64, "addl 0x100000008,%ecx", "displacement-range", 0, /32-bit/],
  [64, "movb %ah,%sil", "high-byte-with-rex", 0, /%ah cannot be used with %sil/],
  [64, "movb (%r8),%bh", "high-byte-with-rex", 1, /%bh cannot be used with %r8/],
  [32, "movl (%eax,%ebx,3),%ecx", "invalid-scale", 0, /1, 2, 4 or 8/],
  [32, "movl (%eax,%esp),%ecx", "invalid-index", 0, /index.*\(%esp,%eax\)/],
  [64, "movl (%rax,%ebx),%ecx", "invalid-index", 0, /one size/],
  [64, "movl (%rip,%rax),%ecx", "invalid-index", 0, /%rip/],
  [64, "movl (%al),%ecx", "invalid-base", 0, /%al/],
  [64, "movl %eax:(%rax),%ecx", "invalid-segment", 0, /not a segment/],
  [16, "movw (%ax),%cx", "invalid-address", 0, /%bx or %bp/],
  [64, "movw (%bx),%cx", "invalid-address", 0, /16-bit address/],
  [32, "stosb %al,%ds:(%edi)", "invalid-segment", 1, /%es/],
  [32, "lodsb sym", "string-operand", 0, /write \(%esi\)/],
  [64, "lock movl %eax,(%rdi)", "invalid-lock", undefined, /lock/],
  [64, "lock addl %eax,%ebx", "invalid-lock", undefined, /memory/],
  [64, "rep addl %eax,%ebx", "invalid-prefix", undefined, /string instructions/],
  [64, "fs movl %gs:0,%ebx", "duplicate-prefix", 0, /two segment prefixes/],
  [64, "{sideways} nop", "unknown-prefix", undefined, /\{disp8\}/],
  [64, "jmpq sym", "invalid-suffix", undefined, /write jmp/],
  [64, "incl *%eax", "unexpected-star", 0, /indirect/],
  [64, "addps %xmm16,%xmm0", "needs-evex", 0, /%xmm16 needs an EVEX/],
  [64, "{evex} vrcpps %xmm1,%xmm0", "no-such-encoding", undefined, /no EVEX/],
  [64, "vaddps %zmm0,%zmm1,%zmm2{z}", "zeroing-without-mask", undefined, /needs a mask/],
  [64, "vaddps %zmm0,%zmm1,%zmm2{%k0}", "invalid-mask", undefined, /%k1 to %k7/],
  [64, "vcomiss %xmm0,%xmm1{%k1}", "invalid-mask", 1, /no mask/],
  [64, "vmovaps %zmm0,(%rax){%k1}{z}", "invalid-zeroing", 1, /memory/],
  [64, "vaddps (%rax){1to8},%zmm1,%zmm2", "invalid-broadcast", 0, /write \{1to16\}/],
  [64, "vpaddb (%rax){1to16},%zmm1,%zmm2", "invalid-broadcast", 0, /cannot broadcast/],
  [64, "vaddps {rn-sae},%ymm0,%ymm1,%ymm2", "invalid-rounding", 0, /512 bits/],
  [64, "vmaxps {rn-sae},%zmm0,%zmm1,%zmm2", "invalid-rounding", 0, /write \{sae\}/],
  [64, "vaddps %zmm0,{rn-sae},%zmm1,%zmm2", "invalid-rounding", 1, /first operand/],
  [64, "vcvtpd2ps (%rax),%xmm0", "ambiguous-size", 0, /vcvtpd2psx for 16 or vcvtpd2psy for 32/],
  [64, "vgatherdps (%rax,%zmm1),%zmm0", "missing-mask", 1, /needs a mask/],
  [64, "tdpbssd %tmm0,%tmm0,%tmm1", "registers-not-distinct", 2, /three different/],
];

const WARNINGS: Case[] = [
  [32, "inc (%eax)", "default-size", undefined, /read as incl.*incl, incw or incb/],
  [32, "fld (%eax)", "default-size", undefined, /flds or fldl/],
  [32, "fsub", "implied-pop", undefined, /fsubp/],
  [32, "movb $300,%al", "immediate-truncated", 0, /8-bit.*-128 to 255/],
  [16, "movw 0x12345(%bx),%ax", "displacement-truncated", 0, /0x2345/],
  [32, "enqcmd 0x12345,%dx", "displacement-truncated", 0, /0x2345/],
  [32, "call %eax", "missing-star", 0, /\*%eax/],
  [32, "leal %fs:4,%eax", "segment-ignored", 0, /no effect/],
  [32, "lodsb (%eax)", "string-operand", 0, /\(%esi\)/],
  [32, "data16", "lone-prefix", undefined, /stands alone/],
];

test.each(FAILURES)("%i: %s fails with %s", (bits, line, code, operand, says) => {
  const { failure, hex } = written(line, { bits });
  expect([hex, failure?.code, failure?.operand]).toEqual([undefined, code, operand]);
  expect(`${failure!.message}; ${failure!.help}`).toMatch(says);
});

test.each(WARNINGS)("%i: %s warns of %s", (bits, line, code, operand, says) => {
  const { warnings } = written(line, { bits });
  expect(warnings.map((warning) => [warning.code, warning.operand])).toEqual([[code, operand]]);
  expect(`${warnings[0].message}; ${warnings[0].help}`).toMatch(says);
});

test.each([
  [32, "movq %rsp,%rbp", 64],
  [32, "swapgs", 64],
  [32, "rex64 nop", 64],
  [64, "pushl %ebp", 32],
  [64, "jmp *%eax", 32],
  [64, "movw (%bx),%cx", 32],
  [64, "pushq $0x123456789", undefined],
  [64, "push $0x80000000", undefined],
  [64, "movl %eax,%rbx", undefined],
  [32, "data32 nop", undefined],
] as const)("%i: %s is for the mode %s", (bits, line, needsBits) => {
  expect(written(line, { bits }).failure).toMatchObject({ code: expect.any(String) });
  expect(written(line, { bits }).failure!.needsBits).toBe(needsBits);
});

test("a cut that GNU as makes silently is pedantic", () => {
  const pedantic = (line: string) => written(line, { bits: 32 }).warnings.map((warning) => warning.pedantic);
  expect(pedantic("andb $-129,%al")).toEqual([true]);
  expect(pedantic("movl $0x100000000,%eax")).toEqual([true]);
  expect(pedantic("andb $256,%al")).toEqual([false]);
  expect(pedantic("andl $0xffffff80,%eax")).toEqual([]);
});

test("a missing feature is named", () => {
  const features = architecture("i386");
  expect(written("cmove %eax,%ebx", { bits: 32, features }).failure).toMatchObject({
    code: "missing-feature",
    message: expect.stringContaining("CMOV"),
  });
  expect(written("addl %eax,%ebx", { bits: 16, features: architecture("i286") }).failure?.message).toContain("I386");
});

describe("suffixOverridesRegister", () => {
  const options = { bits: 32, suffixOverridesRegister: true } as const;

  test.each([
    ["movw $0,%eax", "66b80000", "%ax"],
    ["movw %cs,%eax", "668cc8", "%ax"],
    ["movb $1,%ecx", "b101", "%cl"],
    ["inb %dx,%eax", "ec", "%al"],
    ["movl %ax,%ds", "8ed8", "%eax"],
  ])("%s", (line, hex, used) => {
    expect(written(line, options)).toMatchObject({
      hex,
      warnings: [{ code: "suffix-overrides-register", help: `write ${used}` }],
    });
    expect(written(line, { bits: 32 }).failure?.code).toBe("operand-size-mismatch");
  });

  test.each(["movl %ax,%ebx", "movb $1,%esi"])("%s has no single reading", (line) => {
    expect(written(line, options).hex).toBeUndefined();
  });
});
