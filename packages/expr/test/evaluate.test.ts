import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runs } from "../../../tools/testing/seeds.js";
import { binary, combine, evaluate, EvaluationError, integer, relocatable, symbol, unary } from "../src/index.js";
import type { BinaryOperator, Environment, Expression, UnaryOperator, Value } from "../src/index.js";
import { canonical, values } from "./support.js";

const span = { start: 3, end: 8 };
const [a, b, c] = ["a", "b", "c"].map(symbol);
const at = (operand: Expression, modifier: string): Expression => ({ kind: "modified", modifier, operand, ...span });
const byName: Environment<string> = { resolve: (reference) => evaluate(reference) };
const failure = (code: string) => expect.objectContaining({ name: "EvaluationError", code });

const truth = (holds: boolean) => (holds ? -1n : 0n);
const shift = (count: bigint, by: (factor: bigint) => bigint) => (count < 0n || count > 63n ? 0n : by(2n ** count));

const BINARY: Record<BinaryOperator, (x: bigint, y: bigint) => bigint> = {
  "+": (x, y) => x + y,
  "-": (x, y) => x - y,
  "*": (x, y) => x * y,
  "/": (x, y) => x / (y || 1n),
  "%": (x, y) => x % (y || 1n),
  "<<": (x, y) => shift(y, (factor) => x * factor),
  ">>": (x, y) => shift(y, (factor) => (x < 0n ? x + 2n ** 64n : x) / factor),
  "&": (x, y) => x & y,
  "|": (x, y) => x | y,
  "^": (x, y) => x ^ y,
  "&~": (x, y) => x - (x & y),
  "|~": (x, y) => x | (-1n - y),
  "==": (x, y) => truth(x === y),
  "!=": (x, y) => truth(x !== y),
  "<": (x, y) => truth(x < y),
  "<=": (x, y) => truth(x <= y),
  ">": (x, y) => truth(x > y),
  ">=": (x, y) => truth(x >= y),
  "&&": (x, y) => BigInt(x * y !== 0n),
  "||": (x, y) => BigInt((x | y) !== 0n),
};
const UNARY: Record<UnaryOperator, (x: bigint) => bigint> = {
  "+": (x) => x,
  "-": (x) => -x,
  "~": (x) => -1n - x,
  "!": (x) => BigInt(x === 0n),
};

type Addresses = Record<string, bigint>;

function exactly(node: Expression, addresses: Addresses): bigint {
  const of = (child: Expression) => exactly(child, addresses);
  if (node.kind === "integer") return BigInt(node.value);
  if (node.kind === "symbol") return addresses[node.name];
  if (node.kind === "group") return of(node.inner);
  if (node.kind === "unary") return BigInt.asIntN(64, UNARY[node.operator](of(node.operand)));
  if (node.kind !== "binary") throw new Error(`no model of ${node.kind}`);
  return BigInt.asIntN(64, BINARY[node.operator as BinaryOperator](of(node.left), of(node.right)));
}

function trees(leaves: fc.Arbitrary<Expression>, operators: string[], depth = 4): fc.Arbitrary<Expression> {
  if (depth === 0) return leaves;
  const inner = trees(leaves, operators, depth - 1);
  const pairs = fc.tuple(fc.constantFrom(...operators), inner, inner).map((parts) => binary(...parts));
  return fc.oneof(
    leaves,
    { arbitrary: pairs, weight: 4 },
    fc.tuple(fc.constantFrom(...(Object.keys(UNARY) as UnaryOperator[])), inner).map((parts) => unary(...parts)),
    inner.map((node): Expression => ({ kind: "group", inner: node, ...span })),
  );
}

describe("against exact arithmetic", () => {
  const leaves = fc.oneof(values.map(integer), fc.constantFrom(a, b, c));
  const addresses = fc.record({ a: values, b: values, c: values });

  test("known values", () => {
    fc.assert(
      fc.property(trees(leaves, Object.keys(BINARY)), addresses, (tree, known: Addresses) => {
        const resolve: Environment<never>["resolve"] = (reference) => canonical(exactly(reference, known));
        expect(evaluate(tree, { resolve, warn() {} })).toBe(canonical(exactly(tree, known)));
      }),
      runs(3000),
    );
  });

  test("symbols that get their addresses later, with what was put off", () => {
    // A comparison of two places a known distance apart goes by that distance, which assumes that addresses do not wrap.
    const operators = [..."+-+-+-*/|^&", "<<", ">>", "==", "!="];
    fc.assert(
      fc.property(trees(leaves, operators), addresses, (tree, given: Addresses) => {
        const known = { ...given };
        const placed = (value: Value<string>) =>
          typeof value !== "object"
            ? value
            : canonical((known[value.plus ?? ""] ?? 0n) - (known[value.minus ?? ""] ?? 0n) + BigInt(value.constant));
        const environment: Environment<string> = {
          ...byName,
          warn() {},
          distance: (plus, minus) =>
            /^(ab|ba)$/.test(plus + minus) ? canonical(known[plus] - known[minus]) : undefined,
          defer(operator, left, right) {
            const name = `later${Object.keys(known).length}`;
            known[name] = BigInt(placed(combine(operator, placed(left), placed(right), environment, span)));
            return relocatable(name);
          },
        };
        expect(placed(evaluate(tree, environment))).toBe(canonical(exactly(tree, given)));
      }),
      runs(3000),
    );
  });
});

test.each<[string, Expression, object | number]>([
  ["a + 4 - b", binary("-", binary("+", a, integer(4)), b), { plus: "a", minus: "b", constant: 4 }],
  ["(a - b) - (c - b)", binary("-", binary("-", a, b), binary("-", c, b)), { plus: "a", minus: "c", constant: 0 }],
  ["-a", unary("-", a), { minus: "a", constant: 0 }],
  ["1 * a", binary("*", integer(1), a), { plus: "a", constant: 0 }],
  ["a@got + 8", binary("+", at(a, "got"), integer(8)), { plus: "a", constant: 8, modifier: "got" }],
  ["a - a", binary("-", a, a), 0],
  ["a < a + 1", binary("<", a, binary("+", a, integer(1))), -1],
  ["1b", { kind: "numeric", label: 1, direction: "backward", ...span }, { plus: "1b", constant: 0 }],
  [".", { kind: "here", ...span }, { plus: ".", constant: 0 }],
  ["0xffffffffffffffff", integer(2n ** 64n - 1n), -1],
])("%s reduces", (_, tree, value) => {
  expect(evaluate(tree)).toEqual(value);
});

test.each<[string, Expression]>([
  ["not-relocatable", binary("+", a, b)],
  ["not-relocatable", binary("*", a, integer(2))],
  ["two-modifiers", binary("-", at(a, "got"), at(b, "plt"))],
  ["division-by-zero", binary("%", integer(1), integer(0))],
  ["unknown-operator", binary("**", integer(1), integer(2))],
  ["number-too-wide", integer(2n ** 64n)],
  ["number-too-wide", integer(-(2n ** 70n))],
])("%s is an error at its node", (code, tree) => {
  expect(() => evaluate({ ...tree, ...span })).toThrow(EvaluationError);
  expect(() => evaluate({ ...tree, ...span })).toThrow(
    expect.objectContaining({ code, span: expect.objectContaining(span) }),
  );
});

test("doubtful operations are told to warn", () => {
  const codes: string[] = [];
  const environment = { ...byName, warn: ({ code }: EvaluationError) => codes.push(code) };
  expect([combine("/", 7, 0, environment, span), combine("<<", 1, 64, environment, span)]).toEqual([7, 0]);
  expect(codes).toEqual(["division-by-zero", "shift-count"]);
});

test("an environment may give small values as bigints", () => {
  expect(evaluate(binary("==", a, integer(5)), { resolve: () => 5n })).toBe(-1);
  expect(() => evaluate(binary("/", integer(5), a), { resolve: () => 0n })).toThrow(failure("division-by-zero"));
});

test("an environment's operators wrap like the others", () => {
  const operators = new Map([["**", (x: number | bigint, y: number | bigint) => BigInt(x) ** BigInt(y)]]);
  expect(combine("**", 2, 63, { ...byName, operators }, span)).toBe(-(2n ** 63n));
});

test("a modifier stays outside what is put off", () => {
  const defer = (operator: string, left: Value<string>) => relocatable(`${JSON.stringify(left)} ${operator}`);
  expect(evaluate(binary("*", at(a, "got"), integer(2)), { ...byName, defer })).toEqual({
    plus: '{"plus":"a","constant":0} *',
    constant: 0,
    modifier: "got",
  });
});

test("a long chain needs no stack", () => {
  let tree: Expression = a;
  for (let i = 0; i < 200_000; i++) tree = binary("+", tree, integer(1));
  expect(evaluate(tree)).toEqual({ plus: "a", constant: 200_000 });
});
