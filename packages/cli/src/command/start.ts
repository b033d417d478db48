/** What the launcher calls. */
import type { Host } from "./host.js";
import { main as assembleCommand } from "./main.js";
import { exactArguments } from "./raw-text.js";
import { WORKER_FLAG } from "./serve/protocol.js";

export async function warmUp(layer: string, dialect: string, scratch: string, host: Host): Promise<void> {
  return (await import("./warm-up.js")).warmUp(layer, dialect, scratch, host);
}

/** Gives the exit status. */
export async function main(args: readonly string[], host: Host): Promise<number> {
  const run = (words: readonly string[]): Promise<number> => assembleCommand(words, host);
  if (args[0] === "--serve") return (await import("./serve/server.js")).serve(exactArguments(args).slice(1), host, run);
  if (args[0] === WORKER_FLAG) return (await import("./serve/worker.js")).work(args[1], run);
  return run(exactArguments(args));
}
