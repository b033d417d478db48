/** Runs a preprocessor: with a list of arguments that is never shell text, and the source on its standard input. */
import { delimiter, isAbsolute } from "node:path";
import { decodeSource } from "@tsas/syntax/internal";
import { caller } from "../caller.js";
import { MAX_INPUT_SIZE } from "../descriptors.js";
import { CommandError, reasonOf, systemCode } from "../errors.js";
import { splitWords } from "../flags/response-files.js";
import { inFolder, statusOf } from "../inputs.js";
import { spawnable } from "../programs.js";
import { toBytes, toText, workingFolder } from "../raw-text.js";
import type { Message } from "../report.js";

/** m4 loops for ever on a macro that expands to itself. */
const MAX_SECONDS = 30;
/** Node holds the output twice while it joins the pieces. */
const MAX_OUTPUT_SIZE = MAX_INPUT_SIZE / 2;

/** Lists of folders that are searched for a preprocessor, or by one. An empty entry is the current folder. */
const SEARCH_PATHS = ["PATH", "CPATH", "C_INCLUDE_PATH", "COMPILER_PATH"];

export interface Tool {
  readonly name: "cpp" | "m4";
  /** The program and its first arguments. */
  readonly command: readonly string[];
}

export interface ToolRun {
  readonly output: string;
  /** Its standard error. */
  readonly said: string;
  /** How it ended, if not well. */
  readonly failure?: string;
}

/** What a preprocessor made of a file. */
export interface Preprocessed {
  readonly text: string;
  readonly messages: readonly Message[];
  /** The other files that it read. */
  readonly includes: readonly string[];
}

/** The variable named like the tool may give a path, or a command with flags such as `gcc -E`. */
export function findTool(name: Tool["name"]): Tool {
  const setting = caller().variable(name.toUpperCase())?.trim() || name;
  return { name, command: setting.includes("/") && statusOf(setting) ? [setting] : splitWords(setting) };
}

/** The name that `path` has from any folder. */
export function absolute(path: string): string {
  return isAbsolute(path) ? path : inFolder(workingFolder(), path);
}

function environmentFor(folder: string): NodeJS.ProcessEnv {
  // Its messages are read here, so they must be in English.
  const env: NodeJS.ProcessEnv = { ...caller().environment(), LC_ALL: "C" };
  for (const name of folder === "." ? [] : SEARCH_PATHS) {
    if (env[name]) env[name] = env[name].split(delimiter).map(absolute).join(delimiter);
  }
  return env;
}

export async function runTool(tool: Tool, args: readonly string[], input: string, folder = "."): Promise<ToolRun> {
  caller().willWait();
  const { spawnSync } = await import("node:child_process");
  const [program, ...firstArgs] = tool.command;
  const start = spawnable({
    program: program.includes("/") ? absolute(program) : program,
    args: [...firstArgs, ...args],
    env: environmentFor(folder),
    cwd: folder,
  });
  const { stdout, stderr, status, signal, error } = spawnSync(start.program, start.args, {
    input: toBytes(input),
    cwd: start.cwd,
    env: start.env,
    maxBuffer: MAX_OUTPUT_SIZE,
    timeout: MAX_SECONDS * 1000,
    killSignal: "SIGKILL",
  });

  const code = systemCode(error);
  const stopped = (why: string): CommandError =>
    new CommandError("preprocessor", `${program} was stopped after ${why}`, "does a macro expand to itself?");
  if (code === "ETIMEDOUT") throw stopped(`${MAX_SECONDS} seconds`);
  if (code === "ENOBUFS") throw stopped(`${MAX_OUTPUT_SIZE / 2 ** 20} MiB of output`);
  // A tool that gives up does not read the rest of its input, and has its own reason to tell.
  if (error !== undefined && code !== "EPIPE") {
    const reason = code === "ENOENT" ? "it was not found" : reasonOf(error);
    const help = `install ${tool.name}, or set ${tool.name.toUpperCase()} to the one to use`;
    throw new CommandError("preprocessor", `cannot run ${program}: ${reason}`, help);
  }
  const ending = signal === null ? `failed with exit status ${status}` : `was killed by ${signal}`;
  return {
    output: decodeSource(stdout),
    said: toText(stderr),
    failure: status === 0 ? undefined : `${program} ${ending}`,
  };
}
