/** Terms, and the operators between them. */
import type { Expression, UnaryOperator } from "@tsas/expr";
import { AT_SIGN, isAt, NAME_PART, skipBlanks, skipName, STAR } from "../combinators/characters.js";
import {
  byFirstCharacter,
  choose,
  map,
  pattern,
  primitive,
  required,
  sequence,
  stepOf,
  success,
  symbol,
  type Parser,
  type Reply,
} from "../combinators/core.js";
import { limitError, SourceError } from "../problem.js";
import type { Operator, Rules } from "./extension.js";
import { expectedError, expecting } from "./mistakes.js";
import { number } from "./numbers.js";
import { character } from "./strings.js";

export function termRule(rules: Rules, deepest: number): Parser<Expression> {
  const nested = nestingGuard(deepest);
  const inner = required(rules.expression, expecting("a value"));
  const group = (open: string, close: string): Parser<Expression> => {
    const closer = required(symbol(close), expecting(`the \`${close}\` for an earlier \`${open}\``));
    const rest = sequence(inner, closer, (value, end) => ({ value, end }));
    return nested(
      sequence(symbol(open), rest, (_, { value, end }, start) => ({ kind: "group", inner: value, start, end })),
    );
  };
  const operand = required(rules.term, expecting("a value"));
  const unary = (operator: UnaryOperator): Parser<Expression> =>
    nested(
      sequence(symbol(operator), operand, (_, value, start) => ({
        kind: "unary",
        operator,
        operand: value,
        start,
        end: value.end,
      })),
    );
  const here = map(symbol("."), (end, start): Expression => ({ kind: "here", start, end }));
  const { name } = rules;
  return byFirstCharacter<Expression>(
    {
      "0123456789": number,
      "'": character,
      "%": rules.register,
      ".": choose<Expression>((input, at) => (isAt(input, at + 1, NAME_PART) ? name : here)),
      "(": group("(", ")"),
      "[": group("[", "]"),
      "-": unary("-"),
      "+": unary("+"),
      "~": unary("~"),
      "!": unary("!"),
    },
    name,
  );
}

/** Rules call each other on the JavaScript stack, so their depth is counted. */
function nestingGuard(deepest: number): (rule: Parser<Expression>) => Parser<Expression> {
  let depth = 0;
  return (rule) =>
    primitive((input, at) => {
      if (depth >= deepest) {
        throw limitError(`this expression is nested more than ${deepest} deep`, { start: at, end: at + 1 });
      }
      depth++;
      try {
        return stepOf(rule)._(input, at);
      } finally {
        depth--;
      }
    });
}

interface Spelling {
  readonly text: string;
  readonly precedence: number;
  readonly operator: Operator;
}

const TIGHTEST = 6;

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
  const spellings = spellingsByFirstCharacter(operators, hasPrecedence);

  function operatorAt(input: string, at: number): Spelling | undefined {
    const code = input.charCodeAt(at);
    const candidates = code < spellings.length ? spellings[code] : undefined;
    if (candidates === undefined) return undefined;
    for (const candidate of candidates) {
      const { text } = candidate;
      if (!input.startsWith(text, at)) continue;
      if (text === "/" && input.charCodeAt(at + 1) === STAR) return undefined;
      if (!isAt(text, text.length - 1, NAME_PART) || skipName(input, at + text.length) === at + text.length)
        return candidate;
    }
    return undefined;
  }

  function climb(input: string, start: number, loosest: number): Reply<Expression> {
    let reply = term._(input, start);
    while (reply.status) {
      const { value: left, index: at } = reply;
      if (input.charCodeAt(at) === AT_SIGN) {
        const { index, value } = modifier._(input, at);
        const { name, end } = value!;
        reply = success<Expression>(index, { kind: "modified", modifier: name, operand: left, start, end });
        continue;
      }
      const spelling = operatorAt(input, at);
      if (spelling === undefined || spelling.precedence < loosest) break;
      const { text, operator } = spelling;
      if ("refuse" in operator) {
        const { code, message, help } = operator.refuse;
        throw new SourceError(code, message, { start: at, end: at + text.length }, help);
      }
      const next = skipBlanks(input, at + text.length);
      const right = climb(input, next, spelling.precedence + 1);
      if (!right.status) throw expectedError(`a value after \`${text}\``, input, next);
      reply = success<Expression>(right.index, {
        kind: "binary",
        operator: "means" in operator ? operator.means : text,
        left,
        right: right.value,
        start,
        end: right.value.end,
      });
    }
    return reply;
  }

  return primitive((input, at) => climb(input, at, 0));
}

/** The longest spelling comes first. */
function spellingsByFirstCharacter(
  operators: ReadonlyMap<string, Operator>,
  hasPrecedence: boolean,
): (Spelling[] | undefined)[] {
  const table = new Array<Spelling[] | undefined>(128).fill(undefined);
  for (const [text, operator] of [...operators].sort(([a], [b]) => b.length - a.length)) {
    const precedence = hasPrecedence ? Math.max(operator.precedence ?? TIGHTEST, 0) : 0;
    (table[text.charCodeAt(0)] ??= []).push({ text, precedence, operator });
  }
  return table;
}
