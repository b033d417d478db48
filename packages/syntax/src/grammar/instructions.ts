/** An instruction: prefixes, a mnemonic and operands. Which mnemonics exist is the instruction set's business. */
import type { Instruction } from "../ast.js";
import { beforeBlanks, COMMA, HYPHEN, isAt, NAME_START, OPEN_BRACE, skipBlanks, SLASH } from "../combinators/characters.js";
import { commaList, pattern, primitive, stepOf, success, type Parser } from "../combinators/core.js";
import { keyword } from "../combinators/keywords.js";
import type { Boundaries } from "./boundaries.js";
import type { Rules } from "./extension.js";
import { expectedError } from "./mistakes.js";

/** Words that another mnemonic may follow in the same statement. */
const PREFIX =
  /^(lock|rep(n?[ez])?|(data|addr)(16|32)|a?d?word|[c-gs]s|rex(64)?x?y?z?|rex\.w?r?x?b?|notrack|bnd|xacquire|xrelease|hn?t|wait)$/;
const NO_PREFIXES: readonly string[] = [];

interface Mnemonic {
  readonly text: string;
  readonly isPrefix: boolean;
}

const pseudoPrefix = stepOf(
  pattern(/\{\w+\}/y, "a pseudo-prefix", (match): Mnemonic => ({ text: match[0].toLowerCase(), isPrefix: true })),
);
/** What belongs to a mnemonic though no name could hold it: the hint in `jne,pt`, and the end of `xcrypt-cbc`. */
const mnemonicEnding = stepOf(
  pattern(/,p[tn]\b|(?<=xcrypt|xstore)-\w+/iy, "a mnemonic", (match) => match[0].toLowerCase()),
);

export function instructionRule(rules: Rules, boundaries: Boundaries): Parser<Instruction> {
  const word = stepOf(keyword("an instruction", (text): Mnemonic => ({ text, isPrefix: PREFIX.test(text) })));
  const operands = stepOf(
    commaList(rules.operand, rules.comma, (input, at) => {
      throw expectedError("an operand", input, at);
    }),
  );

  return primitive((input, start) => {
    let prefixes = NO_PREFIXES;
    let mnemonic: string;
    let at = start;
    for (;;) {
      const reply = (input.charCodeAt(at) === OPEN_BRACE ? pseudoPrefix : word)._(input, at);
      if (!reply.status) return reply;
      mnemonic = reply.value.text;
      at = reply.index;
      if (!reply.value.isPrefix || boundaries.isEnd(input, at) || prefixes.length > MOST_PREFIXES) break;
      // GNU as takes `rep/movsb`.
      if (input.charCodeAt(at) === SLASH) at = skipBlanks(input, at + 1);
      if (!isAt(input, at, NAME_START) && input.charCodeAt(at) !== OPEN_BRACE) break;
      prefixes = [...prefixes, mnemonic];
    }
    const next = input.charCodeAt(at);
    if (next === COMMA || (next === HYPHEN && mnemonic[0] === "x")) {
      const ending = mnemonicEnding._(input, at);
      if (ending.status) [mnemonic, at] = [mnemonic + ending.value, ending.index];
    }
    const list = operands._(input, at);
    const end = beforeBlanks(input, start, list.index);
    return success<Instruction>(list.index, {
      kind: "instruction",
      prefixes,
      mnemonic,
      operands: list.value!,
      start,
      end,
    });
  });
}

/** More than could fit in an instruction. */
const MOST_PREFIXES = 32;
