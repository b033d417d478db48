/** Gives a name a value: `=`, `.set`, `.equiv` and `.eqv`. */
import type { Expression, Span } from "@tsas/expr";
import { SourceError } from "@tsas/syntax";
import type { Assembler } from "../assembler.js";
import { moveLocationCounter } from "../directives/padding.js";
import { inherit, REASSIGNABLE, type AsmSymbol, type SymbolValue } from "./symbol.js";

/** `set` may be repeated, `once` may not, and a `formula` is worked out anew at each use. */
export type AssignmentKind = "set" | "once" | "formula";

export function assign(as: Assembler, name: string, at: Span, expression: Expression, kind: AssignmentKind): void {
  if (name === ".") return moveLocationCounter(as, expression, undefined);
  const value = as.evaluator.value(expression);
  if (typeof value === "object" && value.modifier !== undefined) {
    throw new SourceError("bad-modifier", `\`@${value.modifier}\` cannot be part of a symbol's value`, expression);
  }
  const symbol = as.symbols.claim(name, at.start, kind === "set");
  if (kind === "set") symbol.flags |= REASSIGNABLE;
  if (kind !== "formula") return setValue(symbol, value);
  symbol.detailed().formula = expression;
  symbol.definition = value;
}

/** A name for a place that is already known becomes a label of its own. */
export function setValue(symbol: AsmSymbol, value: SymbolValue): void {
  symbol.definition = value;
  if (typeof value !== "object" || value.plus === undefined || value.minus !== undefined) return;
  const { plus, constant } = value;
  inherit(symbol, plus);
  if (plus.fragment === undefined || typeof constant !== "number") return;
  symbol.definition = undefined;
  symbol.fragment = plus.fragment;
  symbol.offset = plus.offset + constant;
}
