import { expect, test } from "vitest";
import type { Diagnostic } from "../src/diagnostic.js";
import { formatDiagnostic } from "../src/format-diagnostic.js";

function place(excerpt: string, culprit: string, line = 1) {
  const column = excerpt.lastIndexOf(culprit) + 1;
  return { file: "a.s", line, column, endColumn: column + culprit.length, excerpt, excerptColumn: 1 };
}

function error(excerpt: string, culprit: string, rest: Partial<Diagnostic> = {}): Diagnostic {
  return { ...place(excerpt, culprit), severity: "error", code: "test", message: "wrong", notes: [], ...rest };
}

const quoted = (diagnostic: Diagnostic) => formatDiagnostic(diagnostic).split("\n").slice(1);

test("a message has the place, the cause, the underlined line and the cure", () => {
  const rest = { file: "strlen.s", line: 12, message: "%rdi exists only in 64-bit mode", help: "assemble with -m64" };
  expect(formatDiagnostic(error(" movq %rdi, %rax", "%rdi", rest)).split("\n")).toEqual([
    "strlen.s:12:7: error: %rdi exists only in 64-bit mode",
    " 12 |  movq %rdi, %rax",
    "    |       ^~~~",
    "  help: assemble with -m64",
  ]);
});

test("help of several lines is indented, and notes follow with their own lines", () => {
  const notes = [{ ...place("f: nop", "f", 100), message: "first defined here" }];
  expect(formatDiagnostic(error("f:", "f", { severity: "warning", help: "one\ntwo", notes })).split("\n")).toEqual([
    "a.s:1:1: warning: wrong",
    " 1 | f:",
    "   | ^",
    "  help: one",
    "        two",
    "a.s:100:1: note: first defined here",
    " 100 | f: nop",
    "     | ^",
  ]);
});

test.each([
  ["tabs", "\tmovl\t%exa", "%exa", "        movl    %exa", "                ^~~~"],
  ["a tab in the culprit", "a\tb", "a\tb", "a       b", "^~~~~~~~~"],
  ["wide characters", "漢字: 名前", "名前", "漢字: 名前", "      ^~~~"],
  ["a character of two UTF-16 units", "😀 x", "x", "😀 x", "   ^"],
  ["combining marks", "e\u0301e\u0301 x", "x", "e\u0301e\u0301 x", "   ^"],
  ["an escape code", "\x1b[2J x", "x", "<U+001B>[2J x", "            ^"],
  ["a byte that is not UTF-8", "\udce9 x", "\udce9", "<E9> x", "^~~~"],
  ["nothing, at the end of the line", "movl", "", "movl", "    ^"],
])("the underline lines up with %s", (_, excerpt, culprit, text, underline) => {
  expect(quoted(error(excerpt, culprit))).toEqual([` 1 | ${text}`, `   | ${underline}`]);
});

test("the middle of a long line is marked as such", () => {
  const diagnostic = error("7,8,x,9", "x", { excerptColumn: 1001, column: 1005, endColumn: 1006 });
  expect(quoted(diagnostic)).toEqual([" 1 | ...7,8,x,9", "   |        ^"]);
});

test("an empty line is not quoted", () => {
  expect(quoted(error("", ""))).toEqual([]);
});

test("no part of a message can drive the terminal or forge a line", () => {
  const hostile = "\x1b]0;x\x07\r\x9b\u202e\0";
  const notes = [{ ...place(hostile, "x"), file: hostile, message: hostile }];
  const text = formatDiagnostic(error(hostile, "x", { file: "\n", message: "\n", help: hostile, notes }));
  expect(text).toMatch(/^[ -~\n]+$/);
  expect(text.split("\n")).toHaveLength(7);
});

test("colour adds escape codes and changes nothing else", () => {
  const diagnostic = error("\tfrob", "frob", { help: "try nop" });
  const coloured = formatDiagnostic(diagnostic, { color: true });
  expect(coloured).toContain("\x1b[1;31merror:\x1b[0m");
  expect(coloured.replace(/\x1b\[[\d;]*m/g, "")).toBe(formatDiagnostic(diagnostic));
});
