/** The arguments and the result of `assemble()`. */
import type { Diagnostic, ModeChanges, ReaderLimits } from "@tsas/syntax";
import type { Dialect, Extension } from "./extension.js";

/** An option of `assemble()` that cannot be used. Mistakes in the source are diagnostics instead. */
export class OptionError extends Error {
  override readonly name = "OptionError";
}

export interface InputFile {
  /** The name that messages and debugging information use. */
  readonly name: string;
  readonly content: string | Uint8Array;
}

/** The default of `objectSize`. */
export const LARGEST_OBJECT = 2 ** 30;

export interface Limits extends ReaderLimits {
  /** Bytes in the object, not counting sections such as `.bss` that take no room in it. */
  readonly objectSize: number;
}

export interface DebugOptions {
  /** Describe the assembly source itself, line by line (`-g`). */
  readonly source?: boolean;
  readonly dwarfVersion?: 2 | 3 | 4 | 5;
  /** Describe the assembly source in stabs. With `"gnu"` they name its folder too. */
  readonly stabs?: "plain" | "gnu";
  /** The version of the common entries in unwinding tables. Default: 1. */
  readonly cieVersion?: 1 | 3 | 4;
  /** Write `.sframe` too, as if `.cfi_sections` named it. */
  readonly sframe?: boolean;
  /** Write `.gnu.build.attributes`, unless the source does. */
  readonly buildNotes?: boolean;
  /** The folder that relative file names start from. */
  readonly directory?: string;
  /** Path prefixes to rewrite, as `[from, to]`; the last match wins. */
  readonly prefixMap?: readonly (readonly [string, string])[];
  /**
   * Compresses `.debug_*` sections with this zlib deflate, as SHF_COMPRESSED (`gabi`) or as `.zdebug_*` (`gnu`). For
   * the style `zstd`, the function must give a Zstandard frame.
   */
  readonly compress?: { readonly style: "gabi" | "gnu" | "zstd"; readonly deflate: (bytes: Uint8Array) => Uint8Array };
}

/** `fused` is a conditional jump with the instruction before it, where the CPU makes one of the two. */
export type BranchKind = "jcc" | "fused" | "jmp" | "call" | "ret" | "indirect";

export interface BranchAlignment {
  /** A power of 2 from 16 up, or 0 for no alignment. Default: 32. */
  readonly boundary?: number;
  /** Default: `jcc`, `fused` and `jmp`. */
  readonly kinds?: readonly BranchKind[];
  /** Padding brings an instruction up to at most this many prefixes. Default: 5, which is also the most. */
  readonly prefixes?: number;
}

export interface AssembleOptions {
  /** Default: `"solaris"`. */
  readonly dialect?: "solaris" | "gnu" | Dialect;
  /** Default: 32 in the Solaris dialect, 64 in the GNU dialect. */
  readonly bits?: 32 | 64;
  /** 64-bit code with 32-bit addresses, in an ELF32 object. */
  readonly x32?: boolean;
  /** What the source starts in. `"intel"` is `.intel_syntax noprefix`. Default: `"att"`. */
  readonly syntax?: "att" | "intel";
  /** Other entries of the grammar's mode that the source starts in. */
  readonly mode?: ModeChanges;
  /** The name of a source that is given as text or bytes. Default: `<input>`. */
  readonly filename?: string;
  readonly extensions?: readonly Extension[];
  /** Gives the file that `.include` or `.incbin` names, or `undefined` if there is none. Without it both are errors. */
  readonly readFile?: (path: string, includedFrom: string) => InputFile | undefined;
  readonly limits?: Partial<Limits>;
  /** How many errors to describe before only counting them; 0 for all. Default: 50. */
  readonly maxErrors?: number;
  /** Default: `"report"`. */
  readonly warnings?: "report" | "ignore" | "error";
  /** Symbols with a value before the first line is read. */
  readonly define?: ReadonlyMap<string, number | bigint> | Readonly<Record<string, number | bigint>>;
  /** Also return where each statement went. */
  readonly listing?: boolean;
  readonly debug?: DebugOptions;
  /** Keep in the symbol table the labels that the dialect leaves out. */
  readonly keepLocalLabels?: boolean;
  /** Count lines as they stand, whatever `# 12 "file"` markers say. */
  readonly ignoreLineMarkers?: boolean;
  /** Read `{ }` as a comment, as Solaris 11.4 does. */
  readonly braceComments?: boolean;
  /** Start in `.altmacro` mode. */
  readonly alternateMacros?: boolean;
  /** Warn of each absolute address in a read-only section. */
  readonly warnAbsolute?: boolean;
  /** Add `.note.GNU-stack`, saying whether the stack must be executable. */
  readonly executableStack?: boolean;
  /** Use GOT32X and GOTPCRELX. Default: the dialect's choice. */
  readonly relaxRelocations?: boolean;
  /** The processor and extensions to allow, as `cpu+extension+…`, and the processor to choose padding for. */
  readonly arch?: string;
  readonly tune?: string;
  /** Write shorter or faster instructions with the same effect, as `-O`, `-O2` and `-Os` do. */
  readonly optimize?: 0 | 1 | 2 | "size";
  /** Write SSE instructions as their AVX twins. */
  readonly sse2avx?: boolean;
  /** Write `movups` for `movaps`, and so on. */
  readonly unalignedVectorMoves?: boolean;
  /** Keep branches from crossing or ending at a boundary. */
  readonly alignBranches?: BranchAlignment;
  /** Where an alignment gives the fill 0x90, pad with that byte and not with longer no-ops (`-n`). */
  readonly literalNopFill?: boolean;
  /** Leave to the linker each jump to a global symbol that another module could replace (`-mshared`). */
  readonly preemptibleJumps?: boolean;
  /** In a section's name, `%S` stands for that of the current section. */
  readonly substituteSectionNames?: boolean;
  /** Write `.SUNW_cap` with the features that the code uses. */
  readonly capabilities?: boolean;
  /** Leave out of the object the sections that are empty and hold no symbol, but for `.note.GNU-stack`. */
  readonly removeEmptySections?: boolean;
  /** A string for `.comment`. */
  readonly comment?: string;
}

/** As pairs, whether they came as a map or as a plain object. */
export function definitionsOf({ define }: AssembleOptions): Iterable<readonly [string, number | bigint]> {
  return define === undefined || define === null
    ? []
    : Symbol.iterator in define
      ? (define as ReadonlyMap<string, number | bigint>)
      : Object.entries(define);
}

export interface ListedRelocation {
  /** From the start of the section. */
  readonly offset: number;
  readonly size: number;
  /** Such as `R_X86_64_PC32`. */
  readonly type: string;
  /** A symbol or a section. */
  readonly target: string;
  readonly addend: number | bigint;
}

/** Where one statement went. */
export interface ListingEntry {
  readonly section: string;
  readonly offset: number;
  readonly size: number;
  /** Empty in a section such as `.bss`. */
  readonly bytes: Uint8Array;
  readonly relocations: readonly ListedRelocation[];
  /** The place that the user typed: for a statement from a macro, its outermost call. Lines and columns start at 1. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
  /** The input or included file that holds that place, and its offsets in the text, whatever line markers say. */
  readonly input: string;
  readonly start: number;
  readonly end: number;
  /** The statement itself, after macro expansion, without its comment. */
  readonly text: string;
  /** It comes from a macro, a repetition or a pseudo-instruction. */
  readonly expanded: boolean;
}

export interface AssembleResult {
  /** Absent after an error. */
  readonly object?: Uint8Array;
  readonly diagnostics: readonly Diagnostic[];
  /** Errors past `maxErrors`, which `diagnostics` leaves out. */
  readonly omittedErrors: number;
  /** What `.print` said, a line each. */
  readonly printed: readonly string[];
  /** Present on request, with the object. */
  readonly listing?: readonly ListingEntry[];
}
