/** `assemble()`: source in, object and diagnostics out. */
import { writeColumns, type ObjectColumns } from "@tsas/elf";
import { checkArguments } from "./check-options.js";
import { DIALECTS } from "./dialects/by-name.js";
import { Kernel } from "./kernel/kernel.js";
import { withoutEmptySections } from "./object/empty-sections.js";
import { finish } from "./object/finish.js";
import { listingOf } from "./object/listing.js";
import {
  LARGEST_OBJECT,
  OptionError,
  type AssembleOptions,
  type AssembleResult,
  type InputFile,
  type Limits,
} from "./options.js";
import { emptyProgram, type Program } from "./program/program.js";
import { firstMode, grammarFor, READER_LIMITS } from "./reading.js";
import { Reporter } from "./reporter.js";
import { SourceMap } from "./sources.js";
import { Front, type FirstStep } from "./statements/front.js";
import { tablesFor } from "./statements/tables.js";

export const DEFAULT_LIMITS: Limits = Object.freeze({ ...READER_LIMITS, objectSize: LARGEST_OBJECT });

/** Several files make one object. Mistakes in the source come back as diagnostics; wrong options throw `OptionError`. */
export function assemble(
  source: string | Uint8Array | readonly InputFile[],
  options: AssembleOptions = {},
): AssembleResult {
  const write = (columns: ObjectColumns): Uint8Array =>
    writeColumns(options.removeEmptySections ? withoutEmptySections(columns) : columns);
  return assembleWith(source, options, { takesShortcuts: true, write });
}

/** What only this package and its tests choose. */
export interface Steps {
  /** Without them, every statement and every fixup takes the general way, which must give the same. */
  readonly takesShortcuts: boolean;
  /** The names of options that the caller has taken off, to suggest for a misspelt one. */
  readonly moreOptions?: readonly string[];
  /** Comes before the first statement. */
  readonly start?: FirstStep;
  /** The last step, which may still report errors. The columns and the program are good only until it returns. */
  readonly write: (columns: ObjectColumns, program: Program, reporter: Reporter) => Uint8Array | undefined;
}

export function assembleWith(
  source: string | Uint8Array | readonly InputFile[],
  options: AssembleOptions,
  { takesShortcuts, moreOptions, start, write }: Steps,
): AssembleResult {
  const misuses = checkArguments(source, options, moreOptions);
  const { dialect: chosen = "solaris", bits, syntax, mode, filename = "<input>" } = options;
  const dialect = typeof chosen === "string" ? DIALECTS[chosen] : chosen;
  const files =
    typeof source === "string" || ArrayBuffer.isView(source) ? [{ name: filename, content: source }] : source;

  const { extensions = [] } = options;
  const { policies } = dialect;
  const limits = limitsOf(options);
  const tables = tablesFor(dialect, extensions);
  const objectBits = options.x32 ? 64 : (bits ?? policies.defaultBits);
  const addressBits = options.x32 ? 32 : objectBits;
  const grammar = grammarFor(dialect, extensions, limits.nesting).switched(
    firstMode({ syntax, bits: objectBits, mode }),
  );
  const sources = new SourceMap(!options.ignoreLineMarkers);
  const reporter = new Reporter(sources, policies.severities, options);
  const largestObject = limits.objectSize;

  const kernel = Kernel.borrow(files.reduce((size, { content }) => size + content.length, 0));
  const program = emptyProgram(kernel, reporter, {
    objectBits,
    addressBits,
    policies,
    largestObject,
    debug: options.debug,
  });
  const front = new Front(program, sources, reporter, { policies, tables, grammar, options, limits, takesShortcuts });
  front.assemble(files.length > 0 ? files : [{ name: filename, content: "" }], start);
  const { afterLayout } = front.agenda;
  const settings = { policies, options, largestObject, operators: grammar.operations, afterLayout, takesShortcuts };
  const object = finish(program, reporter, settings, (columns) => write(columns, program, reporter));
  const listing = object !== undefined && options.listing ? listingOf(program, sources) : undefined;
  Kernel.giveBack(kernel);
  const diagnostics = misuses.concat(reporter.diagnostics());
  const { omittedErrors } = reporter;
  const { printed } = front.remarks;
  if (object === undefined) return { diagnostics, omittedErrors, printed };
  return listing === undefined
    ? { object, diagnostics, omittedErrors, printed }
    : { object, diagnostics, omittedErrors, printed, listing };
}

function limitsOf({ limits }: AssembleOptions): Limits {
  if (limits === undefined) return DEFAULT_LIMITS;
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
