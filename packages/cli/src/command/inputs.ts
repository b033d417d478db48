/** Reads what the command is given, and remembers it: for `--MD`, and so that no output replaces any of it. */
import { closeSync, constants, fstatSync, openSync, statSync, type BigIntStats } from "node:fs";
import { dirname, isAbsolute } from "node:path";
import type { InputFile } from "../index.js";
import { caller } from "./caller.js";
import { descriptorNamed, readAll, STDIN } from "./descriptors.js";
import { CommandError, reasonOf, systemCode } from "./errors.js";
import { systemPath } from "./raw-text.js";

const STDIN_NAME = "<stdin>";

/** What is at `path`, through any links, or `undefined` if that cannot be seen. */
export function statusOf(path: string): BigIntStats | undefined {
  let status: BigIntStats | undefined;
  try {
    status = statSync(systemPath(path), { bigint: true, throwIfNoEntry: false });
  } catch {
    // Whoever goes on to open it learns why.
  }
  caller().meet(path, status);
  return status;
}

/** The same for all the names of one file. */
export function identityOf(status: BigIntStats): string {
  return `${status.dev}:${status.ino}`;
}

export class Inputs {
  /** The names of the ordinary files that were read, in order. */
  readonly dependencies = new Set<string>();
  /** What `.include` and `.incbin` read, by the name that it was found under. */
  readonly included = new Map<string, InputFile>();
  private readonly names = new Map<string, string>();

  /** Notes a file that the object depends on, whoever reads it. */
  note(path: string): void {
    const status = path === "-" ? caller().inputStatus() : statusOf(path);
    if (!status?.isFile()) return;
    this.names.set(identityOf(status), path === "-" ? STDIN_NAME : path);
    if (path !== "-") this.dependencies.add(path);
  }

  /** The name by which the file at `path` is an input, if it is one. */
  nameOf(path: string): string | undefined {
    const status = statusOf(path);
    return status && this.names.get(identityOf(status));
  }

  /** A file from the command line, which may be a pipe; `-` is standard input. */
  read(path: string): InputFile & { readonly content: Buffer } {
    const name = path === "-" ? STDIN_NAME : path;
    this.note(path);
    try {
      const inherited = path === "-" ? STDIN : descriptorNamed(path);
      if (inherited !== undefined) return { name, content: caller().read(inherited) };
      const descriptor = openSync(systemPath(path), "r");
      try {
        return {
          name,
          content: readAll(descriptor, Number(fstatSync(descriptor, { bigint: true }).size), caller().allocate),
        };
      } finally {
        closeSync(descriptor);
      }
    } catch (error) {
      throw cannotRead(name, error);
    }
  }

  /** Looks in the current folder, then in each of `folders`, then beside the file that asks. */
  include(path: string, includedFrom: string, folders: readonly string[]): InputFile | undefined {
    const elsewhere = isAbsolute(path) ? [] : [...folders, dirname(includedFrom)];
    for (const name of [path, ...elsewhere.map((folder) => inFolder(folder, path))]) {
      const content = this.included.get(name)?.content ?? readOrdinaryFile(name);
      if (content === undefined) continue;
      if (!this.included.has(name)) {
        this.included.set(name, { name, content });
        this.note(name === "-" ? "./-" : name);
      }
      return { name, content };
    }
    return undefined;
  }
}

/** Unlike `join`, this keeps `..`, whose meaning depends on links. */
export function inFolder(folder: string, path: string): string {
  if (folder === "." || folder === "") return path;
  return folder.endsWith("/") ? folder + path : `${folder}/${path}`;
}

/** Source can name any path, so it is never let to wait on a pipe or read a device that has no end. */
function readOrdinaryFile(path: string): Buffer | undefined {
  if (path === "/dev/null") return Buffer.alloc(0);
  if (path.includes("\0")) return undefined;
  try {
    const status = statusOf(path) ?? statSync(systemPath(path));
    if (status.isDirectory()) return undefined;
    if (!status.isFile()) throw new Error("it is a pipe or a device, not an ordinary file");
    const descriptor = openSync(systemPath(path), constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      return readAll(descriptor, Number(status.size));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    if (systemCode(error) === "ENOENT" || systemCode(error) === "ENOTDIR") return undefined;
    throw cannotRead(path, error);
  }
}

function cannotRead(name: string, error: unknown): CommandError {
  const reason = systemCode(error) === "EISDIR" ? "it is a folder" : reasonOf(error);
  return new CommandError("cannot-read", `cannot read ${name}: ${reason}`);
}
