/** Writes files so that nobody ever sees part of one, and takes away an object that a failed run has made stale. */
import {
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fstatSync,
  ftruncateSync,
  futimesSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  renameSync,
  unlinkSync,
} from "node:fs";
import { dirname, isAbsolute } from "node:path";
import { caller } from "./caller.js";
import { descriptorNamed, STDOUT, writeAll } from "./descriptors.js";
import { CommandError, reasonOf, systemCode } from "./errors.js";
import { inFolder, statusOf, type Inputs } from "./inputs.js";
import { realPath, systemPath, toText } from "./raw-text.js";

const MAX_LINKS = 40;
/** What the system says if the folder is read-only or sticky, or the file is mounted by itself. */
const FIXED_IN_PLACE: readonly (string | undefined)[] = ["EACCES", "EPERM", "EROFS", "EBUSY"];

export function refuseToOverwrite(path: string, inputs: Inputs): void {
  const name = path === "-" ? undefined : inputs.nameOf(path);
  if (name === undefined) return;
  throw new CommandError("output-is-input", `writing ${path} would overwrite the input ${name}`, "name another output");
}

/** `-` is standard output. */
export async function writeOutput(path: string, data: string | Uint8Array, isProgram = false): Promise<void> {
  try {
    const inherited = path === "-" ? STDOUT : descriptorNamed(path);
    if (inherited !== undefined) return caller().write(inherited, data);
    const file = replaceableFile(path);
    if (file === undefined) writeAndClose(openSync(systemPath(path), "w"), data);
    else await caller().undisturbed(() => replace(file, data, isProgram), data.length);
  } catch (error) {
    const reasons: Record<string, string> = { ENOENT: "its folder does not exist", EISDIR: "it is a folder" };
    const reason = reasons[systemCode(error) ?? ""] ?? reasonOf(error);
    throw new CommandError("cannot-write", `cannot write ${path === "-" ? "standard output" : path}: ${reason}`);
  }
}

/** Prints text. A reader that has seen enough, as `head` does, is no failure. */
export function print(text: string): void {
  try {
    caller().write(STDOUT, text);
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
    if (file !== undefined && isObject(file)) unlinkSync(systemPath(file));
  } catch {
    // There is none, or it is not ours to remove. The run has failed already and says why.
  }
}

/** The ordinary file that `path` leads to or would make. A pipe, a device or someone's open file gives `undefined`. */
function replaceableFile(path: string): string | undefined {
  if (statusOf(path)?.isFile() === false) return undefined;
  for (let links = 0; links < MAX_LINKS; links++) {
    if (!lstatSync(systemPath(path), { bigint: true, throwIfNoEntry: false })?.isSymbolicLink()) return path;
    const folder = realPath(dirname(path));
    if (folder.startsWith("/proc/")) return undefined;
    const target = toText(readlinkSync(systemPath(path), "buffer"));
    path = isAbsolute(target) ? target : inFolder(folder, target);
  }
  throw new Error("its links form a loop");
}

/** Where no other file can take its place, a file that may be written is written into. */
function replace(file: string, data: string | Uint8Array, isProgram: boolean): void {
  try {
    writeBesideAndRename(file, data, isProgram);
  } catch (error) {
    if (!FIXED_IN_PLACE.includes(systemCode(error))) throw error;
    if (statusOf(file) !== undefined) return writeInPlace(file, data, isProgram);
    // A folder that cannot even be entered is not read-only.
    throw statusOf(`${dirname(file)}/.`) === undefined ? error : new Error("its folder is read-only");
  }
}

function writeBesideAndRename(file: string, data: string | Uint8Array, isProgram: boolean): void {
  const temporary = systemPath(inFolder(dirname(file), `.tsas-${process.pid}-${Math.random().toString(36).slice(2)}`));
  const descriptor = openSync(temporary, "wx", isProgram ? 0o777 : 0o666);
  try {
    writeAndClose(descriptor, data);
    // As GNU as does. To rename over a file would make ext4 start writing to the disk, which takes ten times as long.
    removeIfThere(file);
    renameSync(temporary, systemPath(file));
  } catch (error) {
    unlinkSync(temporary);
    throw error;
  }
}

function removeIfThere(file: string): void {
  try {
    if (existsSync(systemPath(file))) unlinkSync(systemPath(file));
  } catch {
    // Another run was quicker, or the renaming will fail too and say why.
  }
}

function writeInPlace(file: string, data: string | Uint8Array, isProgram: boolean): void {
  const descriptor = openSync(systemPath(file), constants.O_WRONLY | constants.O_TRUNC);
  try {
    writeAll(descriptor, data);
    // Whoever may read it may run it.
    const { mode } = fstatSync(descriptor);
    if (isProgram && (mode & 0o111) === 0) fchmodSync(descriptor, mode | ((mode & 0o444) >> 2));
  } catch (error) {
    // It cannot be removed, so it is left empty, and too old for make to trust.
    ftruncateSync(descriptor);
    futimesSync(descriptor, 0, 0);
    throw error;
  } finally {
    closeSync(descriptor);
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
  const descriptor = openSync(systemPath(file), "r");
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
