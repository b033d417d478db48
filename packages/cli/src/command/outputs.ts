/** Writes files so that nobody ever sees part of one, and takes away an object that a failed run has made stale. */
import { closeSync, lstatSync, openSync, readlinkSync, readSync, realpathSync, renameSync, unlinkSync } from "node:fs";
import { dirname, isAbsolute } from "node:path";
import { descriptorNamed, STDOUT, writeAll } from "./descriptors.js";
import { CommandError, reasonOf, systemCode } from "./errors.js";
import { inFolder, statusOf, type Inputs } from "./inputs.js";

const MAX_LINKS = 40;

export function refuseToOverwrite(path: string, inputs: Inputs): void {
  const name = path === "-" ? undefined : inputs.nameOf(path);
  if (name === undefined) return;
  throw new CommandError("output-is-input", `writing ${path} would overwrite the input ${name}`, "name another output");
}

/** `-` is standard output. */
export function writeOutput(path: string, data: string | Uint8Array): void {
  try {
    const inherited = path === "-" ? STDOUT : descriptorNamed(path);
    if (inherited !== undefined) return writeAll(inherited, data);
    const file = replaceableFile(path);
    if (file === undefined) writeAndClose(openSync(path, "w"), data);
    else replace(file, data);
  } catch (error) {
    const reasons: Record<string, string> = { ENOENT: "its folder does not exist", EISDIR: "it is a folder" };
    const reason = reasons[systemCode(error) ?? ""] ?? reasonOf(error);
    throw new CommandError("cannot-write", `cannot write ${path === "-" ? "standard output" : path}: ${reason}`);
  }
}

/** Prints text. A reader that has seen enough, as `head` does, is no failure. */
export function print(text: string): void {
  try {
    writeAll(STDOUT, text);
  } catch (error) {
    if (systemCode(error) === "EPIPE") return;
    throw new CommandError("cannot-write", `cannot write standard output: ${reasonOf(error)}`);
  }
}

/** Leaves alone an input, and whatever is not a relocatable ELF object. */
export function removeStaleObject(path: string, inputs: Inputs): void {
  if (path === "-" || descriptorNamed(path) !== undefined || inputs.nameOf(path) !== undefined) return;
  try {
    const file = replaceableFile(path);
    if (file !== undefined && isObject(file)) unlinkSync(file);
  } catch {
    // There is none, or it is not ours to remove. The run has failed already and says why.
  }
}

/** The ordinary file that `path` leads to or would make. A pipe, a device or someone's open file gives `undefined`. */
function replaceableFile(path: string): string | undefined {
  if (statusOf(path)?.isFile() === false) return undefined;
  for (let links = 0; links < MAX_LINKS; links++) {
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
    const folder = realpathSync.native(dirname(path));
    if (folder.startsWith("/proc/")) return undefined;
    const target = readlinkSync(path);
    path = isAbsolute(target) ? target : inFolder(folder, target);
  }
  throw new Error("its links form a loop");
}

function replace(file: string, data: string | Uint8Array): void {
  const temporary = inFolder(dirname(file), `.tsas-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const descriptor = openSync(temporary, "wx");
  try {
    writeAndClose(descriptor, data);
    renameSync(temporary, file);
  } catch (error) {
    unlinkSync(temporary);
    throw error;
  }
}

function writeAndClose(descriptor: number, data: string | Uint8Array): void {
  try {
    writeAll(descriptor, data);
  } finally {
    closeSync(descriptor);
  }
}

function isObject(file: string): boolean {
  const header = Buffer.alloc(18);
  const descriptor = openSync(file, "r");
  try {
    readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  const isRelocatable = header.readUInt16LE(16) === 1;
  return header.toString("latin1", 0, 4) === "\x7fELF" && isRelocatable;
}

/** The rule that `--MD` writes. */
export function makeRule(target: string, dependencies: Iterable<string>): string {
  const escape = (name: string): string => name.replace(/[ \t#:]/g, "\\$&").replaceAll("$", "$$$$");
  return `${[`${escape(target)}:`, ...[...dependencies].map(escape)].join(" ")}\n`;
}
