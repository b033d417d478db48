/** The options of `assemble()` that a command line comes to. */
import type { AssembleOptions } from "../index.js";
import { caller } from "./caller.js";
import type { Settings } from "./flags/settings.js";
import type { ImportModule } from "./host.js";
import { identityOf, statusOf, type Inputs } from "./inputs.js";
import { workingFolder } from "./raw-text.js";

export async function assembleOptions(
  settings: Settings,
  inputs: Inputs,
  load: ImportModule,
): Promise<AssembleOptions> {
  const extensions = [];
  for (const path of settings.plugins) {
    const { loadPlugin } = await import("./plugins.js");
    extensions.push(...(await loadPlugin(path, load)));
  }
  // Linking expands the sections again.
  const style = settings.format === "elf" ? settings.compression : undefined;
  return {
    ...settings.options,
    dialect: settings.dialect,
    bits: settings.bits,
    // What is not asked for is left undefined, since `assembleByPlans` declines an option that has any value.
    extensions: extensions.length > 0 ? extensions : undefined,
    limits: caller().limits(settings.options.limits),
    define: settings.symbols,
    listing: settings.listing && true,
    readFile: (path, includedFrom) => inputs.include(path, includedFrom, settings.includeFolders),
    debug: {
      ...settings.debug,
      stabs: settings.debugSource ? undefined : settings.debug.stabs,
      source: settings.debugSource,
      dwarfVersion: settings.dwarfVersion,
      directory: currentFolder(),
      prefixMap: settings.prefixMap,
      compress: style && { style, deflate: await compressorFor(style) },
    },
  };
}

async function compressorFor(style: string): Promise<(bytes: Uint8Array) => Uint8Array> {
  return style === "zstd" ? (await import("./zstd.js")).zstdCompressor() : (await import("node:zlib")).deflateSync;
}

/** By the name that the shell has for it, links and all, as compilers record it. */
function currentFolder(): string | undefined {
  let real: string;
  try {
    real = workingFolder();
  } catch {
    return undefined; // It has been removed.
  }
  const named = caller().variable("PWD");
  if (named === real || !named?.startsWith("/")) return real;
  const [a, b] = [statusOf(named), statusOf(real)];
  return a && b && identityOf(a) === identityOf(b) ? named : real;
}
