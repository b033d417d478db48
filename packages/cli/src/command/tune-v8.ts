/** Suits V8 to one short, busy run. It takes a few milliseconds, so it pays only when the source is large. */
import type { InputFile } from "../index.js";

const LARGE = 256 * 1024;

/**
 * Node is already running, so only flags that V8 reads afresh at each decision are safe here. These were measured on
 * V8 11, which Node 20 has; other versions keep their own settings.
 */
const FLAGS = [
  // Nearly all garbage dies with its statement, so a larger nursery would only be more memory to fault in.
  "--semi-space-growth-factor=1",
  "--no-parallel-scavenge",
  // Small functions are optimised sooner, and less is lost when a rare path sends one back to the interpreter.
  "--max-inlined-bytecode-size=60",
];

export async function tuneV8(sources: readonly InputFile[]): Promise<void> {
  if (!process.versions.v8.startsWith("11.") || sources.every(({ content }) => content.length < LARGE)) return;
  (await import("node:v8")).setFlagsFromString(FLAGS.join(" "));
}
