/** `assemble()`: source in, object and diagnostics out. */
import { normalize } from "@tsas/expr";
import { READER_LIMITS } from "@tsas/syntax/internal";
import { Assembler } from "./assembler.js";
import { gnu } from "./dialects/gnu.js";
import { solaris } from "./dialects/solaris.js";
import type { Dialect } from "./extension.js";
import { finish } from "./finish.js";
import { OptionError, type AssembleOptions, type AssembleResult, type InputFile, type Limits } from "./options.js";
import { REASSIGNABLE, UNLISTED } from "./symbols/symbol.js";

export const DEFAULT_LIMITS: Limits = Object.freeze({ ...READER_LIMITS, objectSize: 2 ** 30 });

const DIALECTS: ReadonlyMap<string, Dialect> = new Map([
  ["solaris", solaris],
  ["gnu", gnu],
]);

/** Several files make one object. Mistakes in the source come back as diagnostics; wrong options throw `OptionError`. */
export function assemble(
  source: string | Uint8Array | readonly InputFile[],
  options: AssembleOptions = {},
): AssembleResult {
  const { dialect: chosen = "solaris", bits, filename = "<input>" } = options;
  const dialect = typeof chosen === "string" ? DIALECTS.get(chosen) : chosen;
  if (dialect === undefined) throw new OptionError(`the dialect must be "solaris" or "gnu", not "${chosen}"`);
  if (bits !== undefined && bits !== 32 && bits !== 64) throw new OptionError(`bits must be 32 or 64, not ${bits}`);
  const isOneText = typeof source === "string" || ArrayBuffer.isView(source);
  if (!isOneText && !Array.isArray(source))
    throw new OptionError("the source must be a string, a Uint8Array or an array of files");
  const files = isOneText ? [{ name: filename, content: source }] : source;

  const as = new Assembler(dialect, options, limitsOf(options));
  for (const [name, value] of Object.entries(dialect.policies.predefined)) {
    const symbol = as.symbols.claim(name, 0);
    symbol.definition = value;
    symbol.flags |= UNLISTED;
  }
  for (const [name, value] of options.define ?? []) {
    const symbol = as.symbols.claim(name, 0);
    symbol.definition = normalize(value);
    symbol.flags |= REASSIGNABLE;
  }
  for (const file of files.length > 0 ? files : [{ name: filename, content: "" }]) as.assembleFile(file);
  const object = finish(as);
  return {
    ...(object !== undefined && { object }),
    diagnostics: as.reporter.diagnostics(),
    omittedErrors: as.reporter.omittedErrors,
    printed: as.printed,
    ...(object !== undefined && as.listing !== undefined && { listing: as.listing.entries() }),
  };
}

function limitsOf({ limits }: AssembleOptions): Limits {
  const given = Object.entries(limits ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      throw new OptionError(
        `there is no limit named \`${name}\`; the limits are: ${Object.keys(DEFAULT_LIMITS).join(", ")}`,
      );
    }
    if (!(value >= 0)) throw new OptionError(`the limit \`${name}\` must be a number from 0 up`);
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}
