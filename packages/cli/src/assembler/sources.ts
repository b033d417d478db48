/** What the engine takes from `@tsas/syntax` to hold its texts, and to get from a location to a file, line and column. */
export { decodeSource, describe, SourceMap } from "@tsas/syntax/internal";
export type { FileLine, Remark, Source } from "@tsas/syntax/internal";
