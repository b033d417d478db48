/**
 * Assembles a short source by saved plans alone. It imports no grammar, no encoder and no table of directives, so a
 * command whose source has only common lines never loads them.
 *
 * It is all or nothing. Whatever is unusual, be it a line, an option or cause for a message, is left to `assemble()`.
 */
import { writeColumns } from "@tsas/elf";
import { writeNops } from "@tsas/isa";
import { POLICIES } from "./dialects/policies.js";
import { addComment } from "./directives/notes.js";
import { AT_END, STRING_TOKEN, TokenRow, UNPLANNED } from "./kernel/generated/rows.js";
import type { Kernel } from "./kernel/kernel.js";
import { finish } from "./object/finish.js";
import { LARGEST_OBJECT, type AssembleOptions, type InputFile } from "./options.js";
import type { Nops } from "./program/output.js";
import { emptyProgram } from "./program/program.js";
import { Reporter } from "./reporter.js";
import { SourceMap, type Source } from "./sources.js";
import { completeSections, predefine } from "./statements/bookends.js";
import { Window, WINDOW_SIZE } from "./statements/window.js";

/** The dialect and the mode that the kernel's plans were made for. */
export interface PlannedFor {
  readonly dialect: keyof typeof POLICIES;
  readonly bits: 32 | 64;
}

type Tools = Parameters<typeof predefine>[0] & Parameters<typeof completeSections>[0];

/** No plan depends on these. */
// prettier-ignore
const NEUTRAL_OPTIONS: readonly (keyof AssembleOptions)[] = [
  "comment", "debug", "define", "executableStack", "ignoreLineMarkers", "keepLocalLabels", "maxErrors", "readFile",
  "warnAbsolute", "warnings",
];

/** A compiler writes each of these once, with one string, which is too seldom for a plan. */
const NOTES = new Map<string, (tools: Tools, text: string) => void>([
  [".file", ({ symbols }, name) => symbols.addFile(name)],
  [".ident", addComment],
]);

/** Whether the plans are those that `assemble()` would make and use with these options. */
function suitsPlans(options: AssembleOptions, plannedFor: PlannedFor): boolean {
  const { dialect, bits, debug = {}, ...others } = options;
  if (dialect !== plannedFor.dialect || bits !== plannedFor.bits || debug.source || debug.stabs || debug.sframe)
    return false;
  for (const name of Object.keys(others) as (keyof typeof others)[])
    if (others[name] !== undefined && !NEUTRAL_OPTIONS.includes(name)) return false;
  return true;
}

/** Gives the object that `assemble()` would, or nothing. `kernel` is from `Kernel.withPlans`. */
export function assembleByPlans(
  kernel: Kernel,
  plannedFor: PlannedFor,
  file: InputFile,
  options: AssembleOptions,
): Uint8Array | undefined {
  if (file.content.length > WINDOW_SIZE || !suitsPlans(options, plannedFor)) return undefined;
  const { bits } = plannedFor;
  const policies = POLICIES[plannedFor.dialect];
  const sources = new SourceMap();
  const reporter = new Reporter(sources, policies.severities, options);
  const largestObject = LARGEST_OBJECT;
  const shape = { objectBits: bits, addressBits: bits, policies, largestObject, debug: options.debug };
  kernel.clear(file.content.length);
  const program = emptyProgram(kernel, reporter, shape);
  const padding: Nops = (bytes, at, size) => writeNops(bytes, at, size, { bits });
  const tools = { ...program, policies, processor: { padding } };
  kernel.state.codeFill = program.output.numberOf(padding);
  try {
    const source = sources.addFile(file.name, file.content);
    predefine(tools, options);
    if (!runPlans(kernel, source, tools)) return undefined;
    completeSections(tools, options);
  } catch {
    // `assemble()` meets the same, and knows what to say.
    return undefined;
  }
  const settings = { policies, options, largestObject, operators: new Map(), afterLayout: [], takesShortcuts: true };
  const object = finish(program, reporter, settings, writeColumns);
  return reporter.remarks === 0 ? object : undefined;
}

/** Whether that has carried out the whole source. */
function runPlans(kernel: Kernel, source: Source, tools: Tools): boolean {
  const { call, scan } = kernel;
  const window = new Window(kernel);
  if (!window.show(source, 0) || window.end < source.content.length) return false;
  scan.shift = source.base - window.shift;
  scan.allowance = window.end;
  scan.patience = 0;
  kernel.scanHost = {
    describeWord(word) {
      throw new Error(`no plan has ${word}`);
    },
  };
  for (let at: number | undefined = window.shift; at !== undefined;) {
    const outcome = call.run(at, window.end + window.shift);
    if (outcome === AT_END) return true;
    at = outcome === UNPLANNED ? takeNote(kernel, tools) : undefined;
  }
  return false;
}

/** If the statement at hand is one of the `NOTES`, carries it out, and gives the address after it. */
function takeNote(kernel: Kernel, tools: Tools): number | undefined {
  const { heap, scan } = kernel;
  const word = new TokenRow(heap, scan.tokens);
  const { kind, value: hasEscapes, text, length } = new TokenRow(heap, scan.tokens + TokenRow.SIZE);
  const note = NOTES.get(kernel.textAt(word.text, word.length));
  if (note === undefined || scan.tokenCount !== 2 || kind !== STRING_TOKEN || hasEscapes) return undefined;
  note(tools, kernel.textAt(text + 1, length - 2));
  return text + length;
}
