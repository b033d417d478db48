/** Runs the real command, bundled afresh from the sources, in folders of its own. */
import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { readObject } from "@tsas/elf";
import { afterAll, beforeAll, expect } from "vitest";

export const root = join(import.meta.dirname, "../../../..");
export const GNU = "--dialect=gnu";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tsas-test-")));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export const TSAS = join(scratch, "command/bin/tsas.cjs");

/** Call it once in each test file that runs `TSAS`. */
export function bundleCommand() {
  beforeAll(
    () =>
      void new Folder().succeed([process.execPath, join(root, "tools/bundle.mjs"), "--out", join(scratch, "command")]),
  );
}

type Files = Record<string, string | Uint8Array>;

export class Folder {
  readonly path = mkdtempSync(join(scratch, "case-"));

  constructor(files: Files = {}) {
    this.write(files);
  }

  at(name: string) {
    return resolve(this.path, name);
  }

  write(files: Files, mode?: number) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.at(name)), { recursive: true });
      writeFileSync(this.at(name), content, { mode });
    }
  }

  has(name: string) {
    return existsSync(this.at(name));
  }

  names() {
    return readdirSync(this.path).sort();
  }

  text(name: string) {
    return readFileSync(this.at(name), "utf8");
  }

  object(name = "a.o") {
    return new Inspected(readFileSync(this.at(name)));
  }

  run([program, ...args]: string[], options: SpawnSyncOptions = {}) {
    // Node would read the extra certificates at every start, which takes longer than the command itself.
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, CPP: "", M4: "", PWD: this.path, ...options.env };
    const result = spawnSync(program, args, { cwd: this.path, timeout: 110_000, maxBuffer: 2 ** 28, ...options, env });
    if (result.error) throw result.error;
    return {
      status: result.status,
      stdout: String(result.stdout),
      stderr: String(result.stderr),
      bytes: result.stdout,
    };
  }

  /** Gives what the program printed. */
  succeed(command: string[], options?: SpawnSyncOptions) {
    const { status, stdout, stderr } = this.run(command, options);
    expect(status, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  }

  /** `args` is split at spaces unless it is an array. */
  tsas(args: string | string[], options?: SpawnSyncOptions) {
    const result = this.run([TSAS, ...(typeof args === "string" ? args.split(" ").filter(Boolean) : args)], options);
    expect(result.stderr).not.toMatch(/^\s+at .*:\d+:\d+/m);
    return result;
  }

  /** Makes a.o, without a word. */
  assemble(args: string | string[], options?: SpawnSyncOptions) {
    const { status, stderr } = this.tsas(typeof args === "string" ? `${args} -o a.o` : [...args, "-o", "a.o"], options);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return this.object();
  }

  /** A line of shell in which `tsas` is the command. */
  shell(line: string) {
    return this.run(["bash", "-c", `tsas() { "$0" "$@"; }; set -o pipefail; ${line}`, TSAS]);
  }
}

export class Inspected {
  readonly data;

  constructor(readonly bytes: Buffer) {
    this.data = readObject(bytes);
  }

  section(name: string) {
    return this.data.sections.find((section) => section.name === name);
  }

  content(name: string) {
    return Buffer.from(this.section(name)!.data);
  }

  hex(name = ".text") {
    return this.content(name).toString("hex");
  }

  get symbols() {
    return this.data.symbols.map(({ name }) => name).filter(Boolean);
  }
}

export function assemble(source: string | Uint8Array, flags = "") {
  return new Folder({ "a.s": source }).assemble(`${flags} a.s`);
}

export function attempt(source: string | Uint8Array, flags = "") {
  const folder = new Folder({ "a.s": source });
  return { ...folder.tsas(`${flags} a.s -o a.o`), wrote: folder.has("a.o") };
}

/** The words that start a program of that mode: not every kernel runs 32-bit programs itself. */
export function runner(bits: number, program: string) {
  return bits === 32 ? ["qemu-i386", program] : [program];
}
