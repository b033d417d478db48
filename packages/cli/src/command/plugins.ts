/** Loads the extensions that `--plugin` names. */
import { pathToFileURL } from "node:url";
import type { AssembleOptions } from "../index.js";
import { CommandError, reasonOf } from "./errors.js";
import { statusOf } from "./inputs.js";

type Extensions = NonNullable<AssembleOptions["extensions"]>;

export type ImportModule = (url: string) => Promise<{ default?: unknown }>;

export async function loadPlugin(path: string, importModule: ImportModule): Promise<Extensions> {
  const failure = (reason: string, help?: string): CommandError =>
    new CommandError("plugin", `cannot load the plugin ${path}: ${reason}`, help);
  if (!statusOf(path)?.isFile()) throw failure("there is no such file");

  // Node would end quietly if the module waited for something that nothing is left to bring about.
  const abandoned = new Promise<never>((_, reject) => {
    process.once("beforeExit", () => reject(new Error("it never finishes loading")));
  });
  const module = await Promise.race([importModule(pathToFileURL(path).href), abandoned]).catch((error: unknown) => {
    throw failure(reasonOf(error).split("\n")[0]);
  });

  const extensions = [module.default].flat();
  if (extensions.some((extension) => typeof extension !== "object" || extension === null)) {
    throw failure("its default export is not an extension", "export default an extension, or an array of them");
  }
  return extensions as Extensions;
}
