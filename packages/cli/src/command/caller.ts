/**
 * Whoever asked for this run. As a rule that is the process itself. Under `--serve` a process runs the command on behalf
 * of a client, and takes on its folder and umask; whatever else differs between the two goes through `caller`.
 */
import { fstatSync, type BigIntStats } from "node:fs";
import type { Limits } from "../index.js";
import { readAll, STDIN, writeAll } from "./descriptors.js";
import { exactEnvironment } from "./raw-text.js";
import { holdSignals } from "./signals.js";

export interface Caller {
  variable(name: string): string | undefined;
  /** A copy of the whole, for another program. */
  environment(): NodeJS.ProcessEnv;
  isTerminal(descriptor: number): Promise<boolean>;
  inputStatus(): BigIntStats;
  /** Reads a descriptor that the caller has open, to its end. */
  read(descriptor: number): Buffer;
  /** Room for an input, which holds until the run ends. */
  readonly allocate: (size: number) => Buffer<ArrayBuffer>;
  write(descriptor: number, data: string | Uint8Array): void;
  /** Hears of each path that the run looks at, before it is opened: it may lead to a pipe or a device. */
  meet(path: string, status: BigIntStats | undefined): void;
  /** Runs `write`, of `size` bytes, to its end, whatever signal comes. */
  undisturbed(write: () => void, size: number): Promise<void>;
  /** The limits to assemble within, given those of the command line. */
  limits(asked: Partial<Limits> | undefined): Partial<Limits> | undefined;
  /** Comes before waiting for another program. */
  willWait(): void;
  /**
   * Comes before anything that reaches around this interface, such as a plugin or a program that shares the terminal.
   * A served run ends here, and starts again as a plain one.
   */
  requireOwnProcess(): void;
}

/** A write of less takes a few dozen microseconds. */
const BRIEF_WRITE = 2 ** 16;

const thisProcess: Caller = {
  variable: (name) => (process.env[name]?.includes("\ufffd") ? exactEnvironment() : process.env)[name],
  environment: exactEnvironment,
  isTerminal: async (descriptor) =>
    // Node's module for terminals is slow to load, and a file or a pipe needs no asking.
    (process.platform === "win32" || fstatSync(descriptor).isCharacterDevice()) &&
    (await import("node:tty")).isatty(descriptor),
  inputStatus: () => fstatSync(STDIN, { bigint: true }),
  read: (descriptor) => readAll(descriptor, fstatSync(descriptor).size),
  allocate: Buffer.allocUnsafeSlow,
  write: writeAll,
  meet() {},
  async undisturbed(write, size) {
    const release = holdSignals(size < BRIEF_WRITE);
    try {
      write();
    } finally {
      await release();
    }
  },
  limits: (asked) => asked,
  willWait() {},
  requireOwnProcess() {},
};

let current = thisProcess;

export function caller(): Caller {
  return current;
}

export function actFor(client: Caller): void {
  current = client;
}
