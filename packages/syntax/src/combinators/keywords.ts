/** Words whose case does not count, read without making a string for each. */
import { classOf, NAME_PART, skipBlanks } from "./characters.js";
import { miss, primitive, success, type Parser } from "./core.js";

const SLOTS = 4096;
const LONGEST_KEPT = 32;

/**
 * A word, as what `meaning` makes of its lower-case text. A program uses the same few hundred mnemonics, registers
 * and directives over and over, so the meanings are kept by a hash that is computed during the scan.
 */
export function keyword<T>(description: string, meaning: (text: string) => T): Parser<T> {
  const expected = [description];
  const spellings = new Array<string>(SLOTS).fill("");
  const meanings = new Array<T>(SLOTS);
  return primitive((input, start) => {
    let end = start;
    let hash = 0;
    for (let code = input.charCodeAt(end); (classOf(code) & NAME_PART) !== 0; code = input.charCodeAt(++end)) {
      hash = (Math.imul(hash, 37) + code) | 0;
    }
    if (end === start) return miss(start, expected);
    const slot = hash & (SLOTS - 1);
    if (!isSpelled(spellings[slot], input, start, end)) {
      if (end - start > LONGEST_KEPT)
        return success(skipBlanks(input, end), meaning(input.slice(start, end).toLowerCase()));
      // A copy, since a slice would keep the whole input alive.
      spellings[slot] = input.slice(start, end).split("").join("");
      meanings[slot] = meaning(spellings[slot].toLowerCase());
    }
    return success(skipBlanks(input, end), meanings[slot]);
  });
}

function isSpelled(spelling: string, input: string, start: number, end: number): boolean {
  if (spelling.length !== end - start) return false;
  for (let i = 0; i < spelling.length; i++) if (spelling.charCodeAt(i) !== input.charCodeAt(start + i)) return false;
  return true;
}
