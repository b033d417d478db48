/** Terms, and the operators between them. */
import type { Expression, UnaryOperator } from "@tsas/expr";
import { AT_SIGN, DOT, isAt, NAME_PART, skipBlanks, skipName, STAR } from "../combinators/characters.js";
import {
  firstOf,
  map,
  miss,
  pattern,
  primitive,
  required,
  stepFor,
  stepOf,
  stepsByCharacter,
  success,
  symbol,
  type Parser,
  type Reply,
  type Step,
  type Success,
} from "../combinators/core.js";
import { limitError, SourceError, type Problem } from "../problem.js";
import { comma as plainComma } from "./commas.js";
import type { Operator, Rules } from "./extension.js";
import { expectedError } from "./mistakes.js";
import { number } from "./numbers.js";
import { character } from "./strings.js";

const A_VALUE = ["a value"];

/** An extension's comma, such as `->`, may start like an operator. The built-in one never does. */
function isInComma(rule: Rules["comma"], input: string, at: number, operator: string): boolean {
  return rule !== plainComma && stepOf(rule)._(input, at).index > skipBlanks(input, at + operator.length);
}

/** `hasOwnNames`: an extension has wrapped the rule for names or for registers. */
export function termRule(rules: Rules, deepest: number, hasOwnNames: boolean): Parser<Expression> {
  let depth = 0;
  /** What follows the one character at `start`. Rules call each other on the JavaScript stack, so depth is counted. */
  function nested(rule: Step<Expression>, input: string, start: number): Success<Expression> {
    if (depth >= deepest)
      throw limitError(
        `this expression is nested more than ${deepest} deep`,
        { start, end: start + 1 },
        undefined,
        "nesting",
      );
    const at = skipBlanks(input, start + 1);
    depth++;
    try {
      const reply = rule._(input, at);
      if (!reply.status) throw expectedError("a value", input, at);
      return reply;
    } finally {
      depth--;
    }
  }
  const expression = stepOf(rules.expression);
  const group = (open: string, close: string): Parser<Expression> =>
    primitive((input, start) => {
      const { index, value: inner } = nested(expression, input, start);
      if (input[index] !== close) throw expectedError(`the \`${close}\` for an earlier \`${open}\``, input, index);
      return success<Expression>(skipBlanks(input, index + 1), { kind: "group", inner, start, end: index + 1 });
    });
  const term = stepOf(rules.term);
  const { comma } = rules;
  const unary = primitive<Expression>((input, start) => {
    if (isInComma(comma, input, start, input[start])) return miss(start, A_VALUE);
    const { index, value: operand } = nested(term, input, start);
    const operator = input[start] as UnaryOperator;
    return success<Expression>(index, { kind: "unary", operator, operand, start, end: operand.end });
  });
  const here = stepOf(map(symbol("."), (end, start): Expression => ({ kind: "here", start, end })));
  // An extension's names and registers may start with any character, so they get the first try.
  const nameOrRegister = firstOf<Expression>(rules.register, rules.name);
  const named = (rule: Parser<Expression>): Parser<Expression> => (hasOwnNames ? firstOf(nameOrRegister, rule) : rule);
  const steps = stepsByCharacter<Expression>(
    {
      "0123456789": named(number),
      "'": named(character),
      "%": firstOf<Expression>(rules.name, rules.register),
      "(": named(group("(", ")")),
      "[": named(group("[", "]")),
      "-+~!": named(unary),
    },
    nameOrRegister,
  );
  return primitive((input, at) => {
    const first = input.charCodeAt(at);
    return (first === DOT && !isAt(input, at + 1, NAME_PART) ? here : stepFor(steps, first))._(input, at);
  });
}

interface Spelling {
  readonly text: string;
  readonly precedence: number;
  readonly levelInC: number;
  /** The operator's name in the tree. */
  readonly means: string;
  readonly refusal: Problem | undefined;
  readonly ambiguity: Problem | undefined;
}

const TIGHTEST = 6;

/** From the loosest. An operator that is not here, such as `*`, is the tightest. */
// prettier-ignore
const LEVELS_IN_C = [["||"], ["&&"], ["|", "|~"], ["^"], ["&", "&~"], ["==", "!="], ["<", "<=", ">", ">="], ["<<", ">>"], ["+", "-"]];

function levelInC(operator: Operator): number {
  const level = "means" in operator ? LEVELS_IN_C.findIndex((each) => each.includes(operator.means)) : -1;
  return level < 0 ? LEVELS_IN_C.length : level;
}

function errorAt({ code, message, help }: Problem, start: number, spelling: string): SourceError {
  return new SourceError(code, message, { start, end: start + spelling.length }, help);
}

const modifier = stepOf(
  required(
    pattern(/@[ \t]*(\w+)/y, "a relocation", (match, _, end) => ({ name: match[1].toLowerCase(), end })),
    (input, at) => expectedError("a relocation's name, such as PLT,", input, at + 1),
  ),
);

/** Precedence climbing. Operators of one level fold in a loop, so a long sum uses no stack. */
export function expressionRule(
  rules: Rules,
  operators: ReadonlyMap<string, Operator>,
  hasPrecedence: boolean,
): Parser<Expression> {
  const term = stepOf(rules.term);
  const { comma } = rules;
  const spellings = spellingsByFirstCharacter(operators, hasPrecedence);

  // By a character, the highest precedence of what can start with it.
  const tightest = spellings.map((each) => (each ? Math.max(...each.map(({ precedence }) => precedence)) : -1));
  tightest[AT_SIGN] = Infinity;

  /** Most expressions are one term. */
  function climb(input: string, start: number): Reply<Expression> {
    const reply = term._(input, start);
    return reply.status && mayBindTighter(input.charCodeAt(reply.index), -1) ? fold(input, start, reply, 0) : reply;
  }

  function mayBindTighter(code: number, precedence: number): boolean {
    return code < tightest.length && tightest[code] > precedence;
  }

  function fold(input: string, start: number, first: Success<Expression>, loosest: number): Success<Expression> {
    let { value: left, index: at } = first;
    let lastLevel = Infinity;
    let groupsAsInC = true;
    let doubt: readonly [Problem, number, string] | undefined;
    for (;;) {
      const code = input.charCodeAt(at);
      if (code === AT_SIGN) {
        const { index, value } = modifier._(input, at);
        const { name, end } = value!;
        left = { kind: "modified", modifier: name, operand: left, start, end };
        at = index;
        continue;
      }
      const candidates = code < spellings.length ? spellings[code] : undefined;
      const spelling = candidates && operatorAt(input, at, candidates);
      if (spelling === undefined || spelling.precedence < loosest) break;
      const { text, means, refusal, ambiguity } = spelling;
      const next = skipBlanks(input, at + text.length);
      if (isInComma(comma, input, at, text)) break;
      if (refusal !== undefined) throw errorAt(refusal, at, text);
      if (!hasPrecedence) {
        if (ambiguity) doubt ??= [ambiguity, at, text];
        groupsAsInC &&= spelling.levelInC <= lastLevel;
        lastLevel = spelling.levelInC;
        if (doubt !== undefined && !groupsAsInC) throw errorAt(...doubt);
      }
      let right = term._(input, next);
      if (!right.status) throw expectedError(`a value after \`${text}\``, input, next);
      if (mayBindTighter(input.charCodeAt(right.index), spelling.precedence))
        right = fold(input, next, right, spelling.precedence + 1);
      left = { kind: "binary", operator: means, left, right: right.value, start, end: right.value.end };
      at = right.index;
    }
    return left === first.value ? first : success(at, left);
  }

  return primitive(climb);
}

function operatorAt(input: string, at: number, candidates: readonly Spelling[]): Spelling | undefined {
  for (let i = 0; i < candidates.length; i++) {
    const { text } = candidates[i];
    if (text.length > 1 && !input.startsWith(text, at)) continue;
    if (text === "/" && input.charCodeAt(at + 1) === STAR) return undefined;
    const end = at + text.length;
    if (!isAt(input, end - 1, NAME_PART) || skipName(input, end) === end) return candidates[i];
  }
  return undefined;
}

/** The longest spelling comes first. */
function spellingsByFirstCharacter(
  operators: ReadonlyMap<string, Operator>,
  hasPrecedence: boolean,
): (Spelling[] | undefined)[] {
  const table = new Array<Spelling[] | undefined>(128).fill(undefined);
  for (const text of [...operators.keys()].sort((a, b) => b.length - a.length)) {
    const operator = operators.get(text)!;
    const precedence = hasPrecedence ? Math.max(operator.precedence ?? TIGHTEST, 0) : 0;
    (table[text.charCodeAt(0)] ??= []).push({
      text,
      precedence,
      levelInC: hasPrecedence ? 0 : levelInC(operator),
      means: "means" in operator ? operator.means : text,
      refusal: "refuse" in operator ? operator.refuse : undefined,
      ambiguity: "ambiguous" in operator ? operator.ambiguous : undefined,
    });
  }
  return table;
}
