/**
 * The seam with `@tsas/syntax`: what the engine needs for reading source, beyond that package's public exports.
 * `sources.ts` has the same for texts and their locations, and `wording.ts` for messages.
 * eslint lets no other file of the engine import `@tsas/syntax/internal`.
 */

// One statement at a time, with macros and conditions carried out. A `Shortcut` may take statements first.
export { Reader, READER_LIMITS } from "@tsas/syntax/internal";
export type { Cursor, Line, ReaderHost, Shortcut } from "@tsas/syntax/internal";

// The grammar of a dialect with its extensions, and the words that it keeps for itself.
export { BLOCK_CLOSERS, CONTROL_NAMES, firstMode, grammarFor, keywordAt, RULE_NAMES } from "@tsas/syntax/internal";
export type { Grammar } from "@tsas/syntax/internal";

// What a tree means once the symbols are known.
export { asExpression, saysOffset, withRegisterAliases } from "@tsas/syntax/internal";
