/** In a large file, the bytes of a statement that comes again are copied. Nothing that could change them may be missed. */
import { expect, test } from "vitest";
import { assemble } from "../../src/index.js";
import { objectOf } from "./support.js";

const LARGE = `# ${"-".repeat(10_000)}\n`;

test.each([
  ["the mode changes", "incl %eax\n.code16\nincl %eax\n.code32\nincl %eax"],
  ["a macro takes the name", "hlt\n.macro hlt\nint3\n.endm\nhlt\n.purgem hlt\nhlt"],
  ["a symbol has another value", "n = 1\n.byte n\nn = 2\n.byte n\nr = %eax\npush r\nr = %ecx\npush r"],
  ["it names its own place", "a: .byte . - a\n.byte . - a\n1: .byte . - 1b\n.byte . - 1b"],
  ["it needs a fixup", "call 16\ncall 16\njmp 16\njmp 16"],
  ["it is an alignment", ".align 4\nnop\n.align 4\nnop\n.even\nnop\n.even"],
  ["a row of the line table waits", '.file 1 "a"\nnop\n.loc 1 1\nnop\nnop\n.loc 1 2\nnop'],
  ["one text starts like another", ".byte 1\n.byte 12\n.byte 1,2\n.byte '#'\n.byte ';', 1\n.byte ';', 2\n.byte 1"],
  ["a comment runs on", ".byte 1, /*\n*/ 2\n.byte 1, /*\n*/ 3"],
  ["a condition follows", ".if 1\nnop\n.endif\n.if 0\nnop\n.endif\n.end\nnop"],
  ["bundles begin", "movl $1, %eax\n.bundle_align_mode 3\nmovl $1, %eax\nmovl $1, %eax"],
])("the object is the same when %s", (_, source) => {
  for (const dialect of ["solaris", "gnu"] as const) {
    const text = `nop\n${dialect === "gnu" ? source.replaceAll(".even", "") : source}`;
    expect(objectOf(LARGE + text, { dialect, bits: 32 })).toEqual(objectOf(text, { dialect, bits: 32 }));
  }
});

test.each([
  [".byte 300\n.byte 300", [3, 4]],
  [".byte 1\n.bss\n.byte 1", [5]],
  ["cmove %eax, %ebx\n.arch i386\ncmove %eax, %ebx", [5]],
])("no message is lost in %j", (source, lines) => {
  const { diagnostics } = assemble(`${LARGE}nop\n${source}`, { dialect: "gnu", bits: 32 });
  expect(diagnostics.map(({ line }) => line)).toEqual(lines);
});

test("many different statements, each twice, give their own bytes", () => {
  const lines = Array.from({ length: 150_000 }, (_, i) => `.long ${i}, ${-i}\n`).join("");
  // An extension, even an empty one, switches the copying off.
  expect(Buffer.compare(objectOf(lines + lines), objectOf(lines + lines, { extensions: [{}] }))).toBe(0);
});
