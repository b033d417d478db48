/**
 * The `tsas` command: flags, then files, cpp and m4, `assemble()`, and the outputs. This folder is the only code that
 * touches Node. A compiler runs it once per file, so what a plain run does not need is loaded by
 * `await import()` where it is first needed: Node's larger modules, and files of ours, which the bundle then keeps apart.
 */
import { dirname, resolve } from "node:path";
import { printable } from "@tsas/syntax/internal";
import { OptionError } from "../assembler/options.js";
import type { InputFile, ObjectFile } from "../index.js";
import { assembleOptions } from "./assemble-options.js";
import { caller } from "./caller.js";
import { STDOUT } from "./descriptors.js";
import { CommandError, reasonOf, UsageError } from "./errors.js";
import { outputOf, parseArguments } from "./flags/parse.js";
import { peekAtFlag } from "./flags/peek.js";
import { expandResponseFiles } from "./flags/response-files.js";
import type { Settings } from "./flags/settings.js";
import { assembleWithHeadStart, startFor, takeHeadStart } from "./head-start/head-start.js";
import type { Host } from "./host.js";
import { Inputs } from "./inputs.js";
import { makeRule, print, refuseToOverwrite, removeStaleObject, writeOutput } from "./outputs.js";
import { omittedErrorsRemark, printMessages, printOnStandardError, remarkOf, type Message } from "./report.js";
import { VERSION_LINES } from "./version.js";

const SUCCESS = 0;
const FAILURE = 1;
const WRONG_COMMAND_LINE = 2;
/** Of an object and of archives. Every run asks, so this is no regular expression, which V8 would have to compile. */
const OBJECT_SIGNATURES = ["\x7fELF", "!<arch>\n", "!<thin>\n"];

/** Gives the exit status, and never throws. */
export async function main(args: readonly string[], host: Host): Promise<number> {
  // No stack is ever shown, and capturing one is most of the cost of an error in the source.
  Error.stackTraceLimit = 0;
  const inputs = new Inputs();
  const messages: Message[] = [];
  let settings: Settings | undefined;
  let status = SUCCESS;
  try {
    args = expandResponseFiles(args, inputs);
    settings = parseArguments(args);
    // Under `--serve`, the figures would be the server's.
    if (settings.statistics) caller().requireOwnProcess();
    if (await answerQuery(settings, host)) return SUCCESS;
    const work = await workFor(settings);
    if (!(await work(settings, inputs, messages, host))) status = FAILURE;
  } catch (thrown) {
    const error = asCommandError(thrown, settings);
    messages.push(remarkOf(error));
    status = error instanceof UsageError ? WRONG_COMMAND_LINE : FAILURE;
  }
  if (status === FAILURE && settings?.files.length && !settings.query && !settings.translate) {
    removeStaleObject(outputOf(settings), inputs);
  }
  await printMessages(messages, peekAtFlag(args, "--diagnostics") === "json" ? "json" : "text");
  if (settings?.statistics) printOnStandardError(statistics());
  return status;
}

function statistics(): string {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const seconds = ((userCPUTime + systemCPUTime) / 1e6).toFixed(6);
  return `tsas: total time in assembly: ${seconds}\ntsas: most memory in use: ${maxRSS} kB\n`;
}

async function workFor({ explain, translate, files }: Settings): Promise<typeof assembleFiles> {
  if (explain !== undefined) return (await import("./explain.js")).explain;
  if (files.length === 0) throw new UsageError("no input files", "name a file, or - for standard input");
  return translate ? (await import("./translate.js")).translateFile : assembleFiles;
}

/** Whether that was all that the command line asked for. */
async function answerQuery({ query, dialect, announceVersion, files }: Settings, host: Host): Promise<boolean> {
  if (announceVersion) printOnStandardError(`${VERSION_LINES[dialect].announced}\n`);
  if (query === "help") print((await import("./flags/help.js")).helpText(dialect));
  if (query === "version") print(`${VERSION_LINES[dialect].printed}\n`);
  if (query === "gnu-dir") print(`${dirname(host.launcher)}/gnu/\n`);
  return query !== undefined || (announceVersion && files.length === 0);
}

/** Whether the object was written. */
async function assembleFiles(settings: Settings, inputs: Inputs, messages: Message[], host: Host): Promise<boolean> {
  const { files, format, listing: style, dependencyFile } = settings;
  const output = outputOf(settings);
  // Before anything can fail, since a failure removes the output unless it is known to be an input.
  for (const path of [...files, ...settings.plugins]) inputs.note(path);
  const outputs = await checkOutputs(output, settings);
  for (const path of outputs) refuseToOverwrite(path, inputs);

  const options = await assembleOptions(settings, inputs, host.importModule);
  const sources: InputFile[] = [];
  const objects: ObjectFile[] = [];
  let objectsBefore = 0;
  for (const path of files) {
    const typed = inputs.read(path);
    const head = typed.content.toString("latin1", 0, 8);
    if (OBJECT_SIGNATURES.some((signature) => head.startsWith(signature))) {
      if (format === "elf") throw notSource(typed.name);
      objects.push(typed);
      if (sources.length === 0) objectsBefore++;
      continue;
    }
    const tools = settings.cpp || settings.m4 ? await import("./preprocess/preprocess.js") : undefined;
    const source = tools ? await tools.preprocess(typed, settings, inputs, messages) : typed;
    if (source !== undefined) sources.push(source);
  }
  if (sources.length + objects.length < files.length) return false;

  const start = format === "elf" ? undefined : startFor(sources, settings);
  if (start !== undefined) await takeHeadStart(start);
  const { object, diagnostics, omittedErrors, printed, listing } =
    format === "elf"
      ? await assembleWithHeadStart(sources, options, settings)
      : (await import("./link.js")).linkFiles({ sources, objects, objectsBefore }, options, settings, messages);
  for (const diagnostic of diagnostics) messages.push(diagnostic);
  if (omittedErrors > 0) messages.push(omittedErrorsRemark(omittedErrors));
  const said = printed.map((line) => `${line.split("\n").map(printable).join("\n")}\n`).join("");
  if (said !== "") (output === "-" ? printOnStandardError : print)(said);
  if (object === undefined) return false;

  // Only now are the included files known.
  for (const path of outputs) refuseToOverwrite(path, inputs);
  if (style !== undefined && listing !== undefined) {
    const { formatListing } = await import("./listing.js");
    const text = formatListing(listing, sources, [...inputs.included.values()], style, !options.ignoreLineMarkers);
    if (style.file === undefined) print(text);
    else await writeOutput(style.file, text);
  }
  if (dependencyFile !== undefined) await writeOutput(dependencyFile, makeRule(output, inputs.dependencies));
  // Last, so that an object means that all went well.
  await writeOutput(output, object, format === "exe");
  return true;
}

function notSource(name: string): CommandError {
  const help = "to link objects, choose an output with --format=exe or --format=bin";
  return new CommandError("cannot-read", `${name} is an object or a library, not assembly source`, help);
}

/** All the files that the run will write. */
async function checkOutputs(output: string, { format, listing, dependencyFile }: Settings): Promise<string[]> {
  const others = [dependencyFile, listing && (listing.file ?? "-")].filter((path) => path !== undefined);
  if (output !== "/dev/null" && others.some((path) => resolve(path) === resolve(output))) {
    throw new UsageError(`two outputs would both go to ${output === "-" ? "standard output" : output}`);
  }
  if (output === "-" && format !== "hex" && (await caller().isTerminal(STDOUT))) {
    throw new UsageError(
      `${format === "elf" ? "an object" : "machine code"} is not written to a terminal`,
      "name a file with -o, or redirect the output",
    );
  }
  return [output, ...others];
}

function asCommandError(thrown: unknown, settings: Settings | undefined): CommandError {
  if (thrown instanceof CommandError) return thrown;
  if (thrown instanceof OptionError) return new UsageError(thrown.message);
  const culprit = settings?.plugins.length ? "a plugin or in tsas" : "tsas";
  return new CommandError("internal", `internal error: ${reasonOf(thrown)}`, `this is a fault in ${culprit}`);
}
