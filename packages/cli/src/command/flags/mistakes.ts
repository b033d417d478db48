/** What to say about a wrong flag. */
import { nearest } from "@tsas/syntax/internal";
import { UsageError } from "../errors.js";
import type { FlagTable } from "./flag.js";
import { flagsOf, matchFlag, nameOf, type Match } from "./match.js";

export function unknownFlag(argument: string, table: FlagTable, other: FlagTable): UsageError {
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
  return new UsageError(`unknown flag ${argument}`, near ? `did you mean ${near}?` : "--help lists the flags");
}

export function refusedFlag(argument: string, { flag }: Match): UsageError {
  return new UsageError(`${argument} is not supported`, flag.help.replaceAll("`", "").slice(0, -1));
}

export function wrongChoice(name: string, value: string, choices: readonly string[]): UsageError {
  const near = likeliest(value, choices);
  const help = near ? `did you mean ${near}?` : `it takes ${choices.join(", ")}`;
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
