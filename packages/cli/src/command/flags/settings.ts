/** What a command line asks for. */
import { POLICIES } from "../../assembler/dialects/policies.js";
import type { AssembleOptions, DebugOptions } from "../../index.js";
import type { Writable } from "../../writable.js";

export type DialectName = "solaris" | "gnu";

export interface ListingStyle {
  addresses: boolean;
  comments: boolean;
  lineNumbers: boolean;
  /** Default: standard output. */
  file?: string;
}

export class Settings {
  readonly files: string[] = [];
  output?: string;
  /** Anything but `elf` is linked. */
  format: "elf" | "bin" | "hex" | "exe" = "elf";
  origin?: bigint;
  entry?: string;
  /** Print this instead of assembling. */
  query?: "help" | "version" | "gnu-dir";
  /** Write the source in this syntax instead of assembling. */
  translate?: "gnu" | "solaris" | "intel";
  /** Assemble this text instead of files, and print the fields of its instructions. */
  explain?: string;
  /** Print the version on standard error, and go on. */
  announceVersion = false;
  listing?: ListingStyle;
  dependencyFile?: string;
  readonly plugins: string[] = [];
  readonly includeFolders: string[] = [];

  cpp = false;
  /** `-D` and `-U`, in their order. */
  readonly cppFlags: string[] = [];
  m4 = false;
  m4Folder?: string;

  /** The mode that `-xarch` implies, which counts when no other flag names one. */
  impliedBits?: 32 | 64;
  readonly symbols = new Map<string, bigint>();
  debugSource = false;
  dwarfVersion?: 2 | 3 | 4 | 5;
  readonly prefixMap: [string, string][] = [];
  compression?: "gabi" | "gnu" | "zstd";
  /** What goes to the `debug` option as it stands. */
  readonly debug: Writable<DebugOptions> = {};
  /** Print what the run took. */
  statistics = false;
  /** What goes to `assemble()` as it stands. */
  readonly options: Writable<AssembleOptions> = {};

  constructor(readonly dialect: DialectName) {}

  get bits(): 32 | 64 {
    return this.options.bits ?? this.impliedBits ?? POLICIES[this.dialect].defaultBits;
  }
}
