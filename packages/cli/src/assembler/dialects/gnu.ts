/** GNU as 2.40 for x86 ELF. */
import { gnuSyntax, toolkit } from "@tsas/syntax";
import { readInsn, runInsn } from "../directives/insn.js";
import { joined } from "../directives/joined.js";
import { defineDirective, type Dialect } from "../extension.js";
import { POLICIES } from "./policies.js";
import { SHARED_DIRECTIVES } from "./shared.js";
import { solaris } from "./solaris.js";

function isSolarisWord(word: string): boolean {
  const { directives = {}, instructions = {}, policies } = solaris;
  const tables = word.startsWith("@") ? Object.values(policies.modifiers) : [directives, instructions];
  return tables.some((table) => Object.hasOwn(table, word.replace("@", "")));
}

export const gnu: Dialect = {
  ...gnuSyntax,
  directives: joined(SHARED_DIRECTIVES, {
    // Not in the Solaris dialect, where the `/` of `0x80/6` would start a comment.
    ".insn": defineDirective({
      arguments: (rules) => toolkit.primitive((input, at) => readInsn(rules, input, at)),
      run: runInsn,
    }),
  }),
  policies: {
    ...POLICIES.gnu,
    hintFor: (word) =>
      isSolarisWord(word) ? "it belongs to the Solaris dialect: assemble with --dialect=solaris" : undefined,
  },
};
