/** The Solaris assembler. */
import { solarisSyntax } from "@tsas/syntax";
import { joined } from "../directives/joined.js";
import { SOLARIS_DIRECTIVES } from "../directives/solaris.js";
import type { Dialect } from "../extension.js";
import { POLICIES } from "./policies.js";
import { SHARED_DIRECTIVES } from "./shared.js";
import { SOLARIS_SPELLINGS } from "./solaris-spellings.js";

export const solaris: Dialect = {
  ...solarisSyntax,
  instructions: SOLARIS_SPELLINGS,
  directives: joined(SHARED_DIRECTIVES, SOLARIS_DIRECTIVES),
  policies: POLICIES.solaris,
};
