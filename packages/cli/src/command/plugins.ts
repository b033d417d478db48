/** Loads the extensions that `--plugin` names. */
import { pathToFileURL } from "node:url";
import { P } from "@tsas/syntax";
import type { AssembleOptions } from "../index.js";
import { caller } from "./caller.js";
import { writeAll } from "./descriptors.js";
import { CommandError, reasonOf } from "./errors.js";
import type { ImportModule } from "./host.js";
import { statusOf } from "./inputs.js";
import { hasRawBytes, realPath } from "./raw-text.js";

type Extensions = NonNullable<AssembleOptions["extensions"]>;

export async function loadPlugin(path: string, importModule: ImportModule): Promise<Extensions> {
  caller().requireOwnProcess();
  const failure = (reason: string, help?: string): CommandError =>
    new CommandError("plugin", `cannot load the plugin ${path}: ${reason}`, help);
  if (!statusOf(path)?.isFile()) throw failure("there is no such file");
  if (hasRawBytes(realPath(path))) throw failure("Node imports only files whose whole path is UTF-8");
  writeAtOnce(process.stdout);
  writeAtOnce(process.stderr);

  // Left to itself, Node would end quietly if the module waited for ever, and print a trace if a task of its threw.
  let fail!: (error: unknown) => void;
  const stalled = (): void => fail("it never finishes loading");
  const module = await new Promise<{ default?: unknown }>((resolve, reject) => {
    fail = (error) => reject(failure(reasonOf(error).split("\n")[0]));
    process.on("beforeExit", stalled).on("uncaughtException", fail);
    importModule(pathToFileURL(path).href).then(resolve, fail);
  }).finally(() => process.off("beforeExit", stalled).off("uncaughtException", fail));

  const extensions = [module.default].flat();
  if (extensions.some((extension) => typeof extension !== "object" || extension === null)) {
    throw failure("its default export is not an extension", "export default an extension, or an array of them");
  }
  await joinParsimmons(path);
  return extensions as Extensions;
}

/** Node queues what a pipe has no room for, and the command would exit before that is written, or write ahead of it. */
function writeAtOnce(stream: typeof process.stdout | typeof process.stderr): void {
  stream._writev = undefined;
  stream._write = (chunk: string | Uint8Array, encoding, done) => {
    try {
      writeAll(stream.fd, typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk);
    } catch {
      // As with `console`, a reader that has gone is no failure.
    }
    done();
  };
}

/**
 * The bundle has its own parsimmon, and a plugin imports another. Combinators check their arguments with `instanceof`,
 * so each copy is made to accept the parsers of all.
 */
async function joinParsimmons(path: string): Promise<void> {
  const { cache } = (await import("node:module")).createRequire(pathToFileURL(path));
  const loaded = Object.values(cache).filter((each) => /[\\/]parsimmon[\\/]/.test(each?.filename ?? ""));
  const copies = [P, ...loaded.map((each) => each!.exports as typeof P)].filter((copy) => typeof copy === "function");
  const value = (parser: object): boolean =>
    copies.some((copy) => Object.prototype.isPrototypeOf.call(copy.prototype, parser));
  for (const copy of copies) Object.defineProperty(copy, Symbol.hasInstance, { value, configurable: true });
}
