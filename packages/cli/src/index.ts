export { assemble, DEFAULT_LIMITS } from "./assembler/assemble.js";
export { OptionError } from "./assembler/options.js";
export type * from "./assembler/options.js";
export { gnu } from "./assembler/dialects/gnu.js";
export { solaris } from "./assembler/dialects/solaris.js";
export { defineDirective } from "./assembler/extension.js";
export type * from "./assembler/extension.js";
export { formatDiagnostic, SourceError, type Diagnostic } from "@tsas/syntax";
