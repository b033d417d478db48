import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BLOCK_CLOSERS, CONTROL_NAMES } from "@tsas/syntax/internal";
import { expect, test } from "vitest";
import { DEFAULT_LIMITS, gnu, solaris } from "../../src/index.js";
import { root } from "../command/support.js";

const page = (name: string) => readFileSync(join(root, "docs", name), "utf8");

test("the manual has every directive", () => {
  const listed = new Set(page("directives.md").match(/(?<=[` ])\.[\w.]+/g));
  const names = [
    ...Object.keys({ ...gnu.directives, ...solaris.directives }),
    ...CONTROL_NAMES,
    ...BLOCK_CLOSERS.keys(),
  ];
  expect(names.filter((name) => !listed.has(name))).toEqual([]);
});

test.each(Object.entries(DEFAULT_LIMITS))("the manual gives the limit %s as %i", (name, value) => {
  expect(page("limits.md")).toMatch(new RegExp(`\`${name}\` +\\| ${value.toLocaleString("en-US")} `));
});
