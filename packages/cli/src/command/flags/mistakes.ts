/** What to say about a wrong flag. */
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
  const near = nearest(typed, names);
  // A one-letter flag with a joined value matches almost anything, so a near name is the better guess.
  if (foreign !== undefined && (near === undefined || !foreign.value || foreign.name.length > 2)) {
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
  const near = nearest(value, choices);
  const help = near ? `did you mean ${near}?` : `it takes ${choices.join(", ")}`;
  return new UsageError(`${name.replace(/[=-]$/, "")} does not take '${value}'`, help);
}

/** The candidate that `typed` abbreviates or is a slip or two away from, leaving aside dashes and case. */
function nearest(typed: string, candidates: readonly string[]): string | undefined {
  const bare = (text: string): string => text.replace(/^-+|=.*/g, "").toLowerCase();
  const word = bare(typed);
  let best: string | undefined;
  let least = Math.min(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const whole = bare(candidate);
    const slips = word.length >= 4 && word !== whole && whole.startsWith(word) ? 1 : editDistance(word, whole);
    if (slips < least) [best, least] = [candidate, slips];
  }
  return best;
}

/** Two neighbours that changed places count as one edit. */
function editDistance(a: string, b: string): number {
  if (Math.abs(a.length - b.length) > 2) return Infinity;
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}
