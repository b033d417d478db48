/** The flags of GNU as. One that would change the object in a way that tsas cannot is refused, never ignored. */
import { UsageError } from "../errors.js";
import type { FlagTable } from "./flag.js";
import { codeFlags } from "./gnu-code.js";
import type { Settings } from "./settings.js";

function defineSymbol(settings: Settings, definition: string): void {
  const [, name, sign, digits] = /^([^=]+)=([-+]?)(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)$/i.exec(definition) ?? [];
  if (name === undefined) throw new UsageError(`--defsym takes name=integer, not '${definition}'`);
  const magnitude = BigInt(digits.replace(/^0(?=\d)/, "0o"));
  if (magnitude >> 64n) throw new UsageError(`the value of --defsym ${name} does not fit in 64 bits`);
  settings.symbols.set(name, BigInt.asIntN(64, sign === "-" ? -magnitude : magnitude));
}

function mapPrefix(settings: Settings, mapping: string): void {
  const equals = mapping.indexOf("=");
  if (equals < 0) throw new UsageError(`--debug-prefix-map takes old=new, not '${mapping}'`);
  settings.prefixMap.push([mapping.slice(0, equals), mapping.slice(equals + 1)]);
}

function syntaxNamed(flag: string, name: string): string {
  if (!/^(att|intel)$/i.test(name)) throw new UsageError(`${flag} takes att or intel, not '${name}'`);
  return name.toLowerCase();
}

function describeSource(settings: Settings, version: string): void {
  settings.debugSource = true;
  settings.dwarfVersion = Number(version) as 2 | 3 | 4 | 5;
}

function chooseObject({ options }: Settings, bits: 32 | 64, x32?: true): void {
  options.bits = bits;
  options.x32 = x32;
}

function chooseListing(settings: Settings, value: string): void {
  const match = /^[cdghlmns]*(?:=(.+))?$/s.exec(value);
  if (match === null) throw new UsageError(`unknown flag -a${value}`, "-a takes any of cdghlmns, then =file");
  settings.listing = { addresses: true, comments: true, lineNumbers: true, file: match[1] ?? settings.listing?.file };
}

export const gnuFlags = (): FlagTable => ({
  title: "GNU",
  singleDashLongFlags: true,
  flags: [
    {
      spellings: ["--32"],
      help: "Make a 32-bit object.",
      apply: (settings) => chooseObject(settings, 32),
      counterpart: "-m32",
    },
    {
      spellings: ["--64"],
      help: "Make a 64-bit object (default).",
      apply: (settings) => chooseObject(settings, 64),
      counterpart: "-m64",
    },
    {
      spellings: ["-msyntax <att|intel>"],
      help: "Start in this syntax, with `%` before registers.",
      apply: ({ options }, name) => (options.mode = { ...options.mode, syntax: syntaxNamed("-msyntax", name) }),
    },
    {
      spellings: ["-mnaked-reg"],
      help: "Start with registers that need no `%`.",
      apply: ({ options }) => (options.mode = { ...options.mode, bareRegisters: true }),
    },
    {
      spellings: ["-mmnemonic <att|intel>"],
      help: "In AT&T syntax, give `fsub` and `fdiv` the meaning that they have in this one.",
      apply: ({ options }, name) => (options.mode = { ...options.mode, mnemonics: syntaxNamed("-mmnemonic", name) }),
    },
    {
      spellings: ["--x32"],
      help: "Make an x32 object: 64-bit code with 32-bit addresses.",
      apply: (settings) => chooseObject(settings, 64, true),
    },
    {
      spellings: ["-march <cpu[+extension...]>"],
      help: "Take only the instructions of this processor and these extensions.",
      apply({ options }, name) {
        // Extensions alone add to what an earlier flag chose.
        options.arch = name.startsWith("+") ? (options.arch ?? "") + name : name;
      },
    },
    {
      spellings: ["-mtune <cpu>"],
      help: "Pad code with the no-ops that suit this processor.",
      apply: ({ options }, name) => (options.tune = name),
    },
    {
      spellings: ["-O[<level>]"],
      help: "Write shorter instructions with the same effect. `-O2` also writes faster ones, `-Os` the shortest, and `-O0` none.",
      apply({ options }, level) {
        if (!/^(\d*|s)$/.test(level)) throw new UsageError(`-O does not take '${level}'`, "it takes a number, or s");
        options.optimize = level === "s" ? "size" : (Math.min(Number(level || 1), 2) as 0 | 1 | 2);
      },
    },
    {
      spellings: ["-msse2avx"],
      help: "Write SSE instructions as their AVX twins.",
      apply: ({ options }) => (options.sse2avx = true),
    },
    {
      spellings: ["-muse-unaligned-vector-move"],
      help: "Write aligned vector moves as unaligned ones.",
      apply: ({ options }) => (options.unalignedVectorMoves = true),
    },
    ...codeFlags(),
    {
      spellings: ["-mrelax-relocations <yes|no>"],
      help: "Whether to use GOT32X and GOTPCRELX. Default: yes.",
      choices: ["yes", "no"],
      apply: ({ options }, answer) => (options.relaxRelocations = answer === "yes"),
    },
    {
      spellings: ["--defsym <name=integer>"],
      help: "Define a symbol.",
      apply: defineSymbol,
      counterpart: "-P -Dname=value",
    },
    {
      spellings: ["--alternate"],
      help: "Start in `.altmacro` mode.",
      apply: ({ options }) => (options.alternateMacros = true),
    },
    {
      spellings: ["--sectname-subst"],
      help: "In a section's name, read `%S` as that of the current section.",
      apply: ({ options }) => (options.substituteSectionNames = true),
    },
    {
      spellings: ["-L", "--keep-locals"],
      help: "Keep `.L` labels in the symbol table.",
      apply: ({ options }) => (options.keepLocalLabels = true),
      counterpart: "-L",
    },
    {
      spellings: ["-W", "--no-warn"],
      help: "Show no warnings.",
      apply: ({ options }) => (options.warnings = "ignore"),
      counterpart: "-n",
    },
    {
      spellings: ["--warn"],
      help: "Show warnings (default).",
      apply: ({ options }) => (options.warnings = "report"),
    },
    {
      spellings: ["--fatal-warnings"],
      help: "Fail if there is a warning.",
      apply: ({ options }) => (options.warnings = "error"),
    },
    {
      spellings: ["--gen-debug"],
      help: "The same as `-g`.",
      apply: (settings) => (settings.debugSource = true),
      counterpart: "-g",
    },
    {
      spellings: ["--gdwarf-<2..5>", "--gdwarf<2..5>"],
      help: "As `-g`, and write this version of DWARF, for `.loc` too.",
      choices: ["2", "3", "4", "5"],
      apply: describeSource,
      counterpart: "-g",
    },
    {
      spellings: ["--gstabs[<+>]"],
      help: "As `-g`, but in stabs. With `+` they name the folder too.",
      choices: ["+"],
      apply(settings, plus) {
        settings.debugSource = false;
        settings.debug.stabs = plus ? "gnu" : "plain";
      },
    },
    {
      spellings: ["--gdwarf-cie-version <1|3|4>"],
      help: "The version of the common entries in unwinding tables. Default: 1.",
      choices: ["1", "3", "4"],
      apply: ({ debug }, version) => (debug.cieVersion = Number(version) as 1 | 3 | 4),
    },
    {
      spellings: ["--gsframe[=<yes|no>]"],
      help: "Also write the rules of `.cfi_*` as `.sframe`, version 1.",
      choices: ["yes", "no"],
      apply: ({ debug }, answer) => (debug.sframe = answer !== "no"),
    },
    {
      spellings: ["--generate-missing-build-notes <yes|no>"],
      help: "Whether to write `.gnu.build.attributes` if the source does not. Default: no.",
      choices: ["yes", "no"],
      apply: ({ debug }, answer) => (debug.buildNotes = answer === "yes"),
    },
    {
      spellings: ["--debug-prefix-map <old=new>"],
      help: "Rewrite paths that start with `old` in debugging information.",
      apply: mapPrefix,
    },
    {
      spellings: ["--compress-debug-sections[=<type>]"],
      help: "Compress debugging sections: `zlib` (the same as no type and `zlib-gabi`), `zlib-gnu`, `zstd` or `none`.",
      choices: ["zlib", "zlib-gabi", "zlib-gnu", "zstd", "none"],
      apply(settings, type) {
        settings.compression =
          type === "none" ? undefined : type === "zlib-gnu" ? "gnu" : type === "zstd" ? type : "gabi";
      },
    },
    {
      spellings: ["--nocompress-debug-sections"],
      help: "Do not compress them (default).",
      apply: (settings) => (settings.compression = undefined),
    },
    {
      spellings: ["-a[<letters=file>]"],
      help: "Print a listing in the format of tsas, or with `=file` write it there. The letters `cdghlmns` have no effect.",
      apply: chooseListing,
      counterpart: "-S",
    },
    {
      spellings: ["-v", "-V"],
      help: "Print the version on standard error, and go on.",
      apply: (settings) => (settings.announceVersion = true),
      counterpart: "-V",
    },
    {
      spellings: ["--statistics"],
      help: "Print on standard error the time and the memory that the run took.",
      apply: (settings) => (settings.statistics = true),
    },
    {
      spellings: ["--target-help"],
      help: "The same as `--help`.",
      apply: (settings) => (settings.query = "help"),
      counterpart: "--help",
    },
    {
      // prettier-ignore
      spellings: [
        "-D", "-J", "-k", "-Qy", "-Qn", "-q", "-s", "-w", "-X", "--divide", "--nocpp", "--no-pad-sections",
        "--traditional-format", "--reduce-memory-overheads", "--hash-size <n>", "--listing-lhs-width <n>",
        "--listing-lhs-width2 <n>", "--listing-rhs-width <n>", "--listing-cont-lines <n>",
      ],
      help: "No effect.",
    },
    {
      // prettier-ignore
      spellings: [
        "-mamd64", "-mx86-used-note=no", "-msse-check=none",
        "-moperand-check=warning", "-mavxscalar=128", "-mvexwig=0", "-mevexlig=128", "-mevexwig=0", "-mevexrcig=rne",
        "-momit-lock-prefix=no", "-mfence-as-lock-add=no", "-mlfence-after-load=no",
        "-mlfence-before-indirect-branch=none", "-mlfence-before-ret=none", "--size-check=error",
        "--elf-stt-common=no", "--multibyte-handling=allow",
      ],
      help: "What tsas always does. Other values are refused.",
    },
    {
      spellings: ["-M", "--mri"],
      help: "tsas does not read MRI syntax.",
      refused: true,
    },
    {
      spellings: ["-madd-bnd-prefix", "-mintel64", "-mindex-reg"],
      help: "tsas encodes these only as GNU as does by default.",
      refused: true,
    },
    {
      spellings: ["--gdwarf-sections"],
      help: "tsas writes one line table for all sections.",
      refused: true,
    },
    {
      spellings: ["-f", "-R", "-Z", "--strip-local-absolute", "--dump-config"],
      help: "tsas has no such mode.",
      refused: true,
    },
  ],
});
