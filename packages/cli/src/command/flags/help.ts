/** The text of `--help`. */
import { commonFlags } from "./common.js";
import type { Flag } from "./flag.js";
import { FLAG_TABLES } from "./parse.js";
import type { DialectName } from "./settings.js";

const WIDTH = 100;
const HELP_COLUMN = 30;

const INTRODUCTIONS: Record<DialectName, string[]> = {
  solaris: [
    "Usage: tsas [flags] file...",
    "",
    "Assembles x86 source in the Solaris dialect into one ELF object, by default file.o in this folder.",
    "A file named - is standard input. For the flags of GNU as, run tsas --dialect=gnu --help.",
  ],
  gnu: [
    "Usage: tsas --dialect=gnu [flags] [file...]",
    "",
    "Assembles x86 source in the dialect of GNU as into one ELF object, by default a.out.",
    "With no file, or one named -, it reads standard input.",
  ],
};

export function helpText(dialect: DialectName): string {
  const { title, flags } = FLAG_TABLES[dialect]();
  return [
    ...INTRODUCTIONS[dialect],
    "@file stands for the arguments in that file.",
    "",
    "Flags of both dialects:",
    ...commonFlags.flatMap(describe),
    "",
    `Flags of the ${title} dialect:`,
    // Configure scripts search this text for a flag to learn whether it works, so those that are refused stay out.
    ...flags.filter((flag) => !flag.refused).flatMap(describe),
    "",
    "Exit status: 0, 1 for errors in the source or with files, 2 for a wrong command line.",
    "",
  ].join("\n");
}

function describe({ spellings, help }: Flag): string[] {
  const withCommas = spellings.map((spelling, i) => (i + 1 < spellings.length ? `${spelling},` : spelling));
  const names = wrap(withCommas, 2);
  const [first, ...rest] = wrap(help.replaceAll("`", "").split(" "), HELP_COLUMN);
  if (names.length > 1 || names[0].length > HELP_COLUMN - 2) return [...names, first, ...rest];
  return [names[0].padEnd(HELP_COLUMN) + first.trimStart(), ...rest];
}

function wrap(words: readonly string[], indent: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && longer.length <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(" ".repeat(indent) + word);
  }
  return lines;
}
