/**
 * Writes a plan into the kernel's memory. The scanner has cut the statement into tokens, and the grammar has read it as
 * a tree. A token whose text is exactly one leaf can be *claimed*: the plan then takes its value afresh from each line.
 * Every other token is *pinned*, and the plan serves only lines in which it is the same.
 */
import type { Expression, Integer, Span } from "@tsas/expr";
import type { Statement } from "@tsas/syntax";
import { A_NUMBER, A_SYMBOL, A_TOKEN, PinRow, PlanRow, ValueRow } from "../../kernel/generated/plan-rows.js";
import {
  LAST_REGISTER_TOKEN,
  NAME_TOKEN,
  NUMBER_TOKEN,
  NUMERIC_TOKEN,
  REGISTER_TOKEN,
  ShapeRow,
  STRING_TOKEN,
  TokenRow,
  WIDE_TOKEN,
} from "../../kernel/generated/rows.js";
import type { Heap, Row } from "../../kernel/heap.js";
import type { Kernel } from "../../kernel/kernel.js";
import type { Suffixes } from "../../program/relocation-types.js";

/** Thrown when a statement turns out to be more than a plan can say. */
export const UNPLANNABLE = Symbol("unplannable");

export type Range = readonly [Integer, Integer];

const DOT = 0x2e;
const REFERENCE_TOKENS: Partial<Record<Expression["kind"], number>> = {
  symbol: NAME_TOKEN,
  here: DOT,
  numeric: NUMERIC_TOKEN,
};
const ALL_BITS = -1;
/** The kernel leaves room for a plan whose every token has a pin of this many bytes. */
const LONGEST_PIN = 256;
export const ANY_NUMBER: Range = [-(2n ** 63n), 2n ** 63n - 1n];

interface RowClass<T extends Row> {
  readonly SIZE: number;
  new (heap: Heap, at: number): T;
}

export class PlanBuilder {
  /** By token: its offsets in the statement's text, and its kind. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly kinds: number[] = [];
  private readonly isClaimed: boolean[] = [];
  private readonly token: TokenRow;
  private pins = 0;
  private firstValue = 0;
  private lastValue: ValueRow | undefined = undefined;
  /** How many names the values look up. */
  private references = 0;
  private needsGot = 0;

  /** `base` is the location that the statement's offsets count from. */
  constructor(
    readonly kernel: Kernel,
    private readonly suffixes: Suffixes,
    base: number,
  ) {
    const { tokens, tokenCount, shift } = kernel.scan;
    const token = (this.token = new TokenRow(kernel.heap, tokens));
    for (let i = 0; i < tokenCount; i++, token.at += TokenRow.SIZE) {
      const start = ((token.text + shift) | 0) - base;
      this.starts.push(start);
      this.ends.push(start + token.length);
      this.kinds.push(token.kind);
      this.isClaimed.push(false);
    }
  }

  start<T extends PlanRow>(Plan: RowClass<T>, action: number, operand = 0): T {
    const plan = this.keep(Plan);
    plan.action = action;
    plan.operand = operand;
    return plan;
  }

  /** Gives the plan to its shape. `references` is how many names the general way looked up. */
  add(plan: PlanRow, statement: Statement, references: number): void {
    const { call, heap, scan } = this.kernel;
    if (references !== this.references || statement.end !== this.ends[this.ends.length - 1]) throw UNPLANNABLE;
    for (let i = 1; i < this.kinds.length; i++) if (!this.isClaimed[i]) this.pinWhole(i);
    plan.pinsRow = this.pins;
    plan.valuesRow = this.firstValue;
    plan.needsGotRow = this.needsGot;
    const list =
      statement.kind === "instruction" ? statement.operands : "arguments" in statement && statement.arguments;
    plan.weight = (Array.isArray(list) && list.length) || 1;
    if (!call.rehearse(plan.at)) throw UNPLANNABLE;
    const shape = new ShapeRow(heap, scan.shapeRow);
    if (shape.lastPlanRow === 0) shape.plansRow = plan.at;
    else new PlanRow(heap, shape.lastPlanRow).nextRow = plan.at;
    shape.lastPlanRow = plan.at;
  }

  private claim(token: number): number {
    this.isClaimed[token] = true;
    return token;
  }

  /** The token that is this node, or -1. */
  find({ start, end }: Span): number {
    const token = this.starts.indexOf(start, 1);
    return this.ends[token] === end ? token : -1;
  }

  /** Claims a name, for whatever it names. */
  name(node: Span): number {
    return this.claimOf(node, NAME_TOKEN, NAME_TOKEN);
  }

  /** Claims a name, of which the first `length` bytes must stay. */
  nameStarting(node: Span, length: number): number {
    const token = this.name(node);
    this.pinText(token, length).isPrefix = true;
    return token;
  }

  /** A token that is a numeric label's digits, and so many letters. The kernel knows labels without leading zeros. */
  numeric(token: number, label: number, letters: number): number {
    const length = this.ends[token] - this.starts[token];
    if (this.kinds[token] !== NUMERIC_TOKEN || length !== String(label).length + letters) throw UNPLANNABLE;
    return token;
  }

  /** Claims a number that is written as one. */
  number(node: Span): number {
    return this.claimOf(node, NUMBER_TOKEN, NUMBER_TOKEN);
  }

  /** Claims a register, of which these traits must stay. */
  register(node: Span & { readonly kind: string }, traits: number): number {
    if (node.kind !== "register") throw UNPLANNABLE;
    const token = this.claimOf(node, REGISTER_TOKEN, LAST_REGISTER_TOKEN);
    this.pinBits(token, traits);
    return token;
  }

  // Each of these adds a value to the plan's list.

  /** `accepts` says whether it may be a number, which must then be within `range`, and whether an address. */
  value(expression: Expression, accepts: number, range: Range = ANY_NUMBER): ValueRow {
    const value = this.addValue(accepts, range);
    value.first = this.checked(this.starts.indexOf(expression.start, 1));
    value.last = this.checked(this.ends.indexOf(expression.end, 1));
    this.addTerms(value, expression, false, range === ANY_NUMBER);
    if (value.plus === 0 ? value.minus + value.modifier !== 0 : value.minus * value.modifier !== 0) throw UNPLANNABLE;
    return value;
  }

  constant(number: Integer): ValueRow {
    const value = this.addValue(A_NUMBER, [number, number]);
    value.constant = number;
    return value;
  }

  symbol(node: Span): void {
    this.addValue(A_SYMBOL).plus = this.name(node);
  }

  string(node: Span): void {
    this.addValue(A_TOKEN).first = this.claimOf(node, STRING_TOKEN, STRING_TOKEN);
  }

  namesHere({ plus, minus }: ValueRow): boolean {
    return [plus, minus].some((token) => token !== 0 && this.kinds[token] === DOT);
  }

  /** The address of a lasting copy of the bytes. */
  keepBytes(from: number, length: number): number {
    const to = this.kernel.call.keep(length);
    this.kernel.heap.bytes.copyWithin(to, from, from + length);
    return to;
  }

  /** `mayBeWide`: whatever takes the value cuts it to 64 bits, as the scanner does. */
  private addTerms(value: ValueRow, node: Expression, isNegated: boolean, mayBeWide: boolean): void {
    const token = this.find(node);
    const kind = this.kinds[token];
    if ((kind === NUMBER_TOKEN || (kind === WIDE_TOKEN && mayBeWide)) && value.number === 0) {
      if ((node.kind === "unary" ? node.operand : node).kind !== "integer") throw UNPLANNABLE;
      value.number = this.claim(token);
      value.isNegated = isNegated;
    } else if (kind !== undefined && kind === REFERENCE_TOKENS[node.kind]) {
      // Symbols are made in the order in which they are named.
      if (isNegated ? value.plus === 0 || value.minus !== 0 : value.plus !== 0) throw UNPLANNABLE;
      value[isNegated ? "minus" : "plus"] =
        node.kind === "numeric" ? this.numeric(token, node.label, 1) : this.claim(token);
      this.references++;
    } else if (node.kind === "binary" && (node.operator === "+" || node.operator === "-")) {
      this.addTerms(value, node.left, isNegated, mayBeWide);
      this.addTerms(value, node.right, isNegated !== (node.operator === "-"), mayBeWide);
    } else if (node.kind === "unary" && node.operator === "-") {
      this.addTerms(value, node.operand, !isNegated, mayBeWide);
    } else if (node.kind === "group") {
      this.addTerms(value, node.inner, isNegated, mayBeWide);
    } else if (node.kind === "modified" && !isNegated) {
      value.modifier = this.suffixes.numberOf(node.modifier);
      if (value.modifier === 0) throw UNPLANNABLE;
      if (!this.suffixes.table[node.modifier].withoutGot) this.needsGot ||= value.at;
      this.addTerms(value, node.operand, isNegated, mayBeWide);
    } else if (node.kind === "integer" && kind === NUMBER_TOKEN && value.constant === 0) {
      // A second number stays pinned.
      value.constant = isNegated ? -node.value : node.value;
    } else {
      throw UNPLANNABLE;
    }
  }

  private addValue(accepts: number, range?: Range): ValueRow {
    const value = this.keep(ValueRow);
    value.accepts = accepts;
    if (range !== undefined) [value.least, value.most] = range;
    if (this.lastValue === undefined) this.firstValue = value.at;
    else this.lastValue.nextRow = value.at;
    return (this.lastValue = value);
  }

  private claimOf(node: Span, firstKind: number, lastKind: number): number {
    const token = this.checked(this.find(node));
    if (this.kinds[token] < firstKind || this.kinds[token] > lastKind) throw UNPLANNABLE;
    return this.claim(token);
  }

  private checked(token: number): number {
    if (token < 0) throw UNPLANNABLE;
    return token;
  }

  /** Punctuation is a part of the shape already. */
  private pinWhole(token: number): void {
    const kind = this.kinds[token];
    // A number keeps its spelling, which matters in `%st(1)`.
    if (kind <= NUMERIC_TOKEN) this.pinText(token, this.ends[token] - this.starts[token]);
    else if (kind <= LAST_REGISTER_TOKEN) this.pinBits(token, ALL_BITS);
  }

  private pinBits(token: number, mask: number): void {
    const pin = this.addPin(token);
    pin.mask = mask;
    pin.value = this.token.value;
  }

  private pinText(token: number, length: number): PinRow {
    if (length > LONGEST_PIN) throw UNPLANNABLE;
    const pin = this.addPin(token);
    pin.text = this.keepBytes(this.token.text, length);
    pin.length = length;
    return pin;
  }

  /** It leaves `this.token` at that token. */
  private addPin(token: number): PinRow {
    const pin = this.keep(PinRow);
    pin.token = token;
    pin.nextRow = this.pins;
    this.pins = pin.at;
    this.token.at = this.kernel.scan.tokens + token * TokenRow.SIZE;
    return pin;
  }

  private keep<T extends Row>(Kept: RowClass<T>): T {
    return new Kept(this.kernel.heap, this.kernel.call.keep(Kept.SIZE));
  }
}
