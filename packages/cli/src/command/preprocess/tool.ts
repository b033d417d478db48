/** Runs a preprocessor: with a list of arguments and never a shell, the source on its standard input. */
import { resolve } from "node:path";
import { decodeSource } from "@tsas/syntax/internal";
import { MAX_INPUT_SIZE } from "../descriptors.js";
import { CommandError, reasonOf, systemCode } from "../errors.js";
import { splitWords } from "../flags/response-files.js";
import { statusOf } from "../inputs.js";
import type { Message } from "../report.js";
import { toBytes } from "./text.js";

/** m4 loops for ever on a macro that expands to itself. */
const MAX_SECONDS = 30;
/** Node holds the output twice while it joins the pieces. */
const MAX_OUTPUT_SIZE = MAX_INPUT_SIZE / 2;

export interface Tool {
  readonly name: "cpp" | "m4";
  /** The program and its first arguments. */
  readonly command: readonly string[];
}

export interface ToolRun {
  readonly output: string;
  /** The lines of its standard error. */
  readonly said: readonly string[];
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
  const setting = process.env[name.toUpperCase()]?.trim() || name;
  return { name, command: setting.includes("/") && statusOf(setting) ? [setting] : splitWords(setting) };
}

export async function runTool(tool: Tool, args: readonly string[], input: string, folder?: string): Promise<ToolRun> {
  const { spawnSync } = await import("node:child_process");
  const [program, ...firstArgs] = tool.command;
  const { stdout, stderr, status, signal, error } = spawnSync(
    program.includes("/") ? resolve(program) : program,
    [...firstArgs, ...args],
    {
      input: toBytes(input),
      cwd: folder,
      // Its messages are read below, so they must be in English.
      env: { ...process.env, LC_ALL: "C" },
      maxBuffer: MAX_OUTPUT_SIZE,
      timeout: MAX_SECONDS * 1000,
      killSignal: "SIGKILL",
    },
  );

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
    said: stderr.toString().split("\n").filter(Boolean),
    failure: status === 0 ? undefined : `${program} ${ending}`,
  };
}
