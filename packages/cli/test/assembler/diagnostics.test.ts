import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { assemble } from "../../src/index.js";
import { root } from "../command/support.js";
import { MISTAKES } from "./mistakes.js";

test.each(MISTAKES)("%s: %s", (code, written, words) => {
  const [, mode, marked] = /^(gnu |64 )?([^]*)/.exec(written)!;
  const { diagnostics } = assemble(marked.replace(/[«»]/g, ""), {
    dialect: mode === "gnu " ? "gnu" : "solaris",
    bits: mode ? 64 : 32,
    warnAbsolute: code === "absolute-address",
  });
  expect(diagnostics).toMatchObject([{ code, column: marked.indexOf("«") + 1, endColumn: marked.indexOf("»") }]);
  const [{ message, help, notes }] = diagnostics;
  expect([message, help, ...notes.map((note) => note.message)].join("\n")).toContain(words);
});

test("the manual lists each of these codes", () => {
  const page = readFileSync(join(root, "docs/messages.md"), "utf8");
  expect(MISTAKES.map(([code]) => code).filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});

test("an error in an expansion shows the calls and includes that lead to it", () => {
  const readFile = (name) => ({
    name,
    content: ".macro inner r\n  incl %\\r\n.endm\n.macro outer\n  inner exa\n.endm\nouter",
  });
  const { diagnostics } = assemble('nop\n.include "m.inc"', { filename: "a.s", readFile });
  expect(diagnostics).toMatchObject([
    {
      file: "m.inc",
      line: 2,
      excerpt: "  incl %exa",
      notes: [{ line: 5, message: "in the expansion of macro `inner`" }, { line: 7 }, { file: "a.s", line: 2 }],
    },
  ]);
});

test("messages come in the order of the source, whenever they are found", () => {
  expect(assemble("jmp .a\nfrob\n.long a+b\n.long 09").diagnostics.map(({ line }) => line)).toEqual([1, 2, 3, 4]);
});

test("warnings can be ignored or made errors", () => {
  const outcome = (warnings) => {
    const { object, diagnostics } = assemble(".long 32/2", { warnings });
    return [object !== undefined, ...diagnostics.map(({ severity }) => severity)];
  };
  expect(["report", "ignore", "error"].map(outcome)).toEqual([[true, "warning"], [true], [false, "error"]]);
});
