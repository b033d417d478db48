import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { needs } from "../../../../tools/testing/system-tools.js";
import { attempt, bundleCommand, Folder, GNU, root } from "./support.js";

bundleCommand();

/** The rows of a listing, with their columns closed up. */
function rowsOf(listing: string) {
  return listing
    .split("\n")
    .map((row) => row.trim().replace(/ +/g, " "))
    .filter(Boolean);
}

test("the listing in the manual is what -S prints", () => {
  const source =
    '\t.globl\tmain\nmain:\tpushl\t$text\t/ the argument\n\tcall\tputs\n\tpopl %ecx; ret\n\t.data\ntext:\t.string\t"Hello, world"\n';
  const folder = new Folder({ "hello.s": source });
  const { stdout } = folder.tsas("-S hello.s");
  expect(readFileSync(join(root, "docs/command-line.md"), "utf8")).toContain(`\`\`\`text\n${stdout}\`\`\``);
  expect(folder.object("hello.o").hex()).toBe("6800000000e8fcffffff59c3");
});

test.each([
  ["-S", ["1 / first", "in .text:", "2 00000000 90 nop / rest"]],
  ["-SbB", ["1 / first", "in .text:", "2 00000000 90 nop / rest"]],
  ["-SA", ["1 / first", "in .text:", "2 90 nop / rest"]],
  ["-SC", ["in .text:", "2 00000000 90 nop"]],
  ["-SL", ["/ first", "in .text:", "00000000 90 nop / rest"]],
  ["-SACL -Sacl", ["1 / first", "in .text:", "2 00000000 90 nop / rest"]],
])("%s", (flags, rows) => {
  expect(rowsOf(attempt("/ first\r\nnop / rest\r\n", flags).stdout)).toEqual(["a.s:", ...rows]);
});

test("macros, included files, several inputs and long data", () => {
  const folder = new Folder({
    "a.s": '.macro two\nnop\nret\n.endm\ntwo\n.include "b.s"\n/ the end of a\n',
    "b.s": "cld\n",
    "c.s": ".skip 100\n.bss\n.skip 9\n",
  });
  expect(rowsOf(folder.tsas("-S a.s c.s").stdout)).toEqual([
    ...["a.s:", "1 .macro two", "2 nop", "3 ret", "4 .endm"],
    ...["5 two", "in .text:", "00000000 90 > nop", "00000001 c3 > ret", '6 .include "b.s"'],
    ...["b.s:", "1 00000002 fc cld"],
    ...["a.s:", "7 / the end of a"],
    ...["c.s:", "1 00000003 00 00 00 00 00 00 00 00 .skip 100", "0000000b (92 more bytes)"],
    ...["2 .bss", "in .bss:", "3 00000000 (9 bytes) .skip 9"],
  ]);
});

test("a relocation far into a statement is still shown", () => {
  const rows = rowsOf(attempt(`.long ${"1, ".repeat(31)}far+8\n`, "-S").stdout);
  expect(rows.slice(-3)).toEqual([
    "00000040 (56 more bytes)",
    "00000078 01 00 00 00 08 00 00 00",
    "^^^^^^^^^^^ R_386_32 far + 8",
  ]);
});

test("source stays text", () => {
  expect(attempt("nop / \x1b[2J\n", "-S").stdout).toContain("nop / <U+001B>[2J");
});

needs("cpp")("under -P lines have the numbers that were typed", () => {
  const folder = new Folder({ "a.s": '#include "b.h"\n\n/ remark\nONE\n', "b.h": "#define ONE nop\n\nret\n" });
  expect(rowsOf(folder.tsas("-P -SA a.s").stdout)).toEqual([
    "b.h:",
    "in .text:",
    "3 c3 ret",
    "a.s:",
    "3 / remark",
    "4 90 nop",
  ]);
});

test("-a prints the same, or writes it to a file", () => {
  const folder = new Folder({ "a.s": "nop\n" });
  const { stdout } = folder.tsas("-S a.s");
  expect(folder.tsas(`${GNU} -al a.s`).stdout).toBe(stdout);
  expect(folder.tsas(`${GNU} -adhln=a.lst a.s`).stdout).toBe("");
  expect(folder.text("a.lst")).toBe(stdout);
});
