/** The flags of the Solaris assembler. */
import { UsageError } from "../errors.js";
import { VERSION } from "../version.js";
import type { FlagTable } from "./flag.js";
import type { Settings } from "./settings.js";

const ARCHITECTURES_64 = ["amd64", "amd64a", "generic64", "native64"];
// prettier-ignore
const OTHER_ARCHITECTURES = [
  "generic", "native", "386", "pentium_pro", "pentium_proa", "sse", "ssea", "sse2", "sse2a", "sse3", "sse3a", "ssse3",
  "amdsse4a", "sse4_1", "sse4_2", "aes", "avx", "avx_i", "avx2", "avx2_i", "avx512",
];

function chooseListing(settings: Settings, letters: string): void {
  const style = (settings.listing ??= { addresses: true, comments: true, lineNumbers: true });
  for (const letter of letters) {
    const on = letter === letter.toLowerCase();
    if ("aA".includes(letter)) style.addresses = on;
    else if ("cC".includes(letter)) style.comments = on;
    else if ("lL".includes(letter)) style.lineNumbers = on;
    else if (!"bB".includes(letter)) throw new UsageError(`-S has no letter '${letter}'`, "it takes any of abclABCL");
  }
}

export const solarisFlags = (): FlagTable => ({
  title: "Solaris",
  singleDashLongFlags: false,
  flags: [
    {
      spellings: ["-m32"],
      help: "Make a 32-bit object (default).",
      apply: ({ options }) => (options.bits = 32),
      counterpart: "--32",
    },
    {
      spellings: ["-m64"],
      help: "Make a 64-bit object.",
      apply: ({ options }) => (options.bits = 64),
      counterpart: "--64",
    },
    {
      spellings: ["-xarch=<arch>"],
      help: "`amd64`, `amd64a`, `generic64` and `native64` are `-m64`. Others, such as `generic` and `sse2`, mean 32 bits unless `-m64` is given. None limits the instructions.",
      choices: [...ARCHITECTURES_64, ...OTHER_ARCHITECTURES],
      apply(settings, name) {
        settings.impliedBits = ARCHITECTURES_64.includes(name) ? 64 : 32;
        if (settings.impliedBits === 64) settings.options.bits = undefined;
      },
      counterpart: "--32 or --64",
    },
    { spellings: ["-P"], help: "Run the C preprocessor on each file.", apply: (settings) => (settings.cpp = true) },
    {
      spellings: ["-D <name[=value]>"],
      help: "Define a macro for `-P`.",
      apply: (settings, definition) => settings.cppFlags.push(`-D${definition}`),
      counterpart: "--defsym name=value",
    },
    {
      spellings: ["-U <name>"],
      help: "Undefine a macro for `-P`.",
      apply: (settings, name) => settings.cppFlags.push(`-U${name}`),
    },
    { spellings: ["-m"], help: "Run m4 on each file, before cpp.", apply: (settings) => (settings.m4 = true) },
    {
      spellings: ["-Y <key,dir>"],
      help: "`-Ym,dir` or `-Y dir` says where m4 is, `-YI,dir` is `-I dir`, and `-Yd,dir` has no effect.",
      apply(settings, value) {
        const [, key = "m", folder] = /^(?:(\w),)?(.*)$/s.exec(value)!;
        if (!"mId".includes(key) || folder === "") {
          throw new UsageError(`-Y takes dir or m,dir or I,dir or d,dir, not '${value}'`);
        }
        if (key === "m") settings.m4Folder = folder;
        if (key === "I") settings.includeFolders.push(folder);
      },
    },
    {
      spellings: ["-i"],
      help: 'Ignore line markers such as `# 12 "file"`.',
      apply: ({ options }) => (options.ignoreLineMarkers = true),
    },
    {
      spellings: ["-n"],
      help: "Show no warnings.",
      apply: ({ options }) => (options.warnings = "ignore"),
      counterpart: "-W",
    },
    {
      spellings: ["-K <PIC|pic>"],
      help: "Warn of each absolute address in a read-only section. The code stays the same.",
      choices: ["PIC", "pic"],
      apply: ({ options }) => (options.warnAbsolute = true),
    },
    {
      spellings: ["-L"],
      help: "Keep labels that start with a dot in the symbol table.",
      apply: ({ options }) => (options.keepLocalLabels = true),
    },
    {
      spellings: ["-Q <y|n>"],
      help: "Put the assembler's version in `.comment`, or not (default).",
      choices: ["y", "n"],
      apply: ({ options }, answer) => (options.comment = answer === "y" ? `as: tsas ${VERSION}` : undefined),
    },
    {
      spellings: ["-V"],
      help: "Print the version on standard error, and go on if there are files.",
      apply: (settings) => (settings.announceVersion = true),
    },
    {
      spellings: ["-S[<letters>]"],
      help: "Print a listing. `A`, `C` and `L` leave out addresses, comments and line numbers; `a`, `c` and `l` put them back; `b` and `B` have no effect.",
      apply: chooseListing,
      counterpart: "-al",
    },
    {
      spellings: ["-H"],
      help: "Write `.SUNW_cap`, with the processor features that the code uses.",
      apply: ({ options }) => (options.capabilities = true),
    },
    { spellings: ["-nH"], help: "Do not write it (default).", apply: ({ options }) => (options.capabilities = false) },
    {
      spellings: ["-xbrace_comment=<yes|no>"],
      help: "Whether `{ }` is a comment. Default: no.",
      choices: ["yes", "no"],
      apply: ({ options }, answer) => (options.braceComments = answer === "yes"),
    },
    {
      spellings: ["-remove_empty_sect"],
      help: "Leave out sections that are empty and hold no symbol, but for `.note.GNU-stack`.",
      apply: ({ options }) => (options.removeEmptySections = true),
    },
    {
      spellings: ["-s", "-b", "-T", "-a32", "-xmodel=<model>", "-xchip=<chip>", "-xcode=<code>"],
      help: "No effect.",
    },
  ],
});
