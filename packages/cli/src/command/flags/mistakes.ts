/** What to say about a wrong flag. */
import { didYouMean, nearest } from "@tsas/syntax/internal";
import { UsageError } from "../errors.js";
import { statusOf } from "../inputs.js";
import { commonFlags } from "./common.js";
import type { FlagTable } from "./flag.js";
import { gnuFlags } from "./gnu.js";
import { flagsOf, matchFlag, nameOf, type Match } from "./match.js";

/** What word processors and web pages make of a hyphen, or of two. */
const DASHES = /[\u2010-\u2015\u2212\ufe58\ufe63\uff0d]/g;

/** A flag that was pasted from a page looks like the name of a file. */
export function refuseTypographicDash(name: string): void {
  if (name.search(DASHES) === 0 && statusOf(name) === undefined) throw typographicDash(name);
}

function typographicDash(argument: string): UsageError {
  const code = argument.charCodeAt(argument.search(DASHES)).toString(16).toUpperCase();
  const plain = argument.replace(DASHES, "-");
  // One long dash often stands for the two hyphens of a long flag.
  const isLong = commonFlags.concat(gnuFlags().flags).some(({ spellings }) => {
    return spellings.some((spelling) => nameOf(spelling).replace(/-$/, "") === `-${plain.replace(/=.*|-\d$/s, "")}`);
  });
  const message = `${argument} has a typographic dash (U+${code}) in place of a hyphen`;
  return new UsageError(message, `write ${isLong ? "-" : ""}${plain}`);
}

export function unknownFlag(argument: string, table: FlagTable, other: FlagTable): UsageError {
  if (argument.split("=")[0].search(DASHES) >= 0) return typographicDash(argument);
  const names = flagsOf(table).flatMap((flag) => (flag.refused ? [] : flag.spellings.map(nameOf)));
  const [typed] = argument.split("=");
  const onlyValue = names.find((name) => name.startsWith(`${typed}=`) && !name.endsWith("="));
  if (onlyValue !== undefined) return new UsageError(`${argument} is not supported`, `tsas takes only ${onlyValue}`);
  if (names.includes(typed)) return new UsageError(`${typed} takes no value`);
  if (names.includes(`${typed}=`)) return new UsageError(`${typed} needs a value`, `write ${typed}=value`);

  const foreign = matchFlag(other, argument);
  const near = likeliest(typed, names);
  // A one-letter flag with a joined value matches almost anything, so a near name is the better guess.
  const isGuess = near !== undefined && foreign?.name.length === 2 && foreign.value;
  if (foreign !== undefined && other.flags.includes(foreign.flag) && !isGuess) {
    const { counterpart, refused } = foreign.flag;
    const switchOver = `--dialect=${other.title.toLowerCase()}`;
    const cure = counterpart ? `use ${counterpart} here, or ${switchOver}` : `it needs ${switchOver}`;
    if (refused) return refusedFlag(argument, foreign);
    return new UsageError(`${argument} is a flag of the ${other.title} dialect`, cure);
  }
  return new UsageError(`unknown flag ${argument}`, didYouMean(near) ?? "--help lists the flags");
}

export function refusedFlag(argument: string, { flag }: Match): UsageError {
  return new UsageError(`${argument} is not supported`, flag.help.replaceAll("`", "").slice(0, -1));
}

export function wrongChoice(name: string, value: string, choices: readonly string[]): UsageError {
  const near = likeliest(value, choices);
  const help = didYouMean(near) ?? `it takes ${choices.join(", ")}`;
  return new UsageError(`${name.replace(/[=-]$/, "")} does not take '${value}'`, help);
}

/** The candidate that `typed` is, abbreviates or nearly is, leaving aside dashes and case. */
function likeliest(typed: string, candidates: readonly string[]): string | undefined {
  const bare = (text: string): string => text.replace(/^-+|=.*/g, "").toLowerCase();
  const word = bare(typed);
  const words = candidates.map(bare);
  if (words.includes(word)) return candidates[words.indexOf(word)];
  if (word.length < 3) return undefined;
  const guess = words.find((whole) => whole.startsWith(word)) ?? nearest(word, words);
  return guess && candidates[words.indexOf(guess)];
}
