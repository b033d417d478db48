/** Whether a plan applies to the statement at hand, and what its values come to. */
import { areSame } from "../bytes";
import { backwardLabel, forwardLabel } from "../program/numeric-labels";
import { addFixupHere, mark } from "../program/output";
import { COMPUTED, CONSTANT, FORMULA, QuantityRow, SUPERSEDED, SYMBOL_NAME, SymbolRow, USED } from "../program/rows";
import { isCode } from "../program/sections";
import { state } from "../program/state";
import { addressOf, areFixedApart, intern } from "../program/symbols";
import { DOT, LOWER_B } from "./characters";
import {
  A_NUMBER,
  A_SYMBOL,
  A_TOKEN,
  AN_ADDRESS,
  DO_ALIGN,
  DO_INSTRUCTION,
  PinRow,
  PlanRow,
  ValueRow,
} from "./plan-rows";
import { NUMERIC_TOKEN, TokenRow } from "./rows";
import { scan, token } from "./scanner";

export function locationOf(at: usize): i32 {
  return <i32>at + scan.shift;
}

export function startOf(value: ValueRow): i32 {
  return locationOf(token(value.first).text);
}

export function endOf(value: ValueRow): i32 {
  const last = token(value.last);
  return locationOf(last.text) + last.length;
}

/** Finds the symbol, or makes an undefined one. */
export function mention(name: TokenRow): SymbolRow {
  return intern(SYMBOL_NAME, name.text, name.length, locationOf(name.text));
}

/**
 * Pins come first, since they settle which names are symbols. Working a value out then makes the symbols that it names,
 * as the general way would.
 */
export function applies(plan: PlanRow): bool {
  if (plan.action === DO_ALIGN && plan.operand !== <i32>isCode(state.part.section)) return false;
  for (let pin = plan.pins; pin; pin = pin!.next) if (!holds(pin)) return false;
  for (let value = plan.values; value; value = value!.next) if (!evaluate(value)) return false;
  return true;
}

/** `_GLOBAL_OFFSET_TABLE_` */
// prettier-ignore
const GOT_NAME = memory.data<u8>([
  0x5f, 0x47, 0x4c, 0x4f, 0x42, 0x41, 0x4c, 0x5f, 0x4f, 0x46, 0x46, 0x53, 0x45, 0x54, 0x5f, 0x54, 0x41, 0x42, 0x4c, 0x45, 0x5f,
]);
const GOT_NAME_LENGTH = 21;

/** It makes that symbol if need be, but not in a list, where the general way makes it between those of the values. */
export function findsGot(plan: PlanRow): bool {
  if (state.got !== null && (state.got!.flags & SUPERSEDED) === 0) return true;
  if (plan.action !== DO_INSTRUCTION && plan.weight > 1) return false;
  const got = intern(SYMBOL_NAME, GOT_NAME, GOT_NAME_LENGTH, startOf(plan.needsGot!));
  got.flags |= USED;
  state.got = got;
  return true;
}

function holds(pin: PinRow): bool {
  const pinned = token(pin.token);
  if (pin.length === 0) return ((pinned.value ^ pin.value) & pin.mask) === 0;
  const isLongEnough = pin.isPrefix ? pinned.length >= pin.length : pinned.length === pin.length;
  return isLongEnough && areSame(pinned.text, pin.text, pin.length);
}

function evaluate(value: ValueRow): bool {
  const number = token(value.number).value;
  value.result = value.constant + (value.isNegated ? -number : number);
  value.plusSymbol = null;
  if (value.plus !== 0) {
    if (value.accepts === A_SYMBOL) {
      value.plusSymbol = mention(token(value.plus));
      return true;
    }
    if (!addSymbols(value)) return false;
    if (value.plusSymbol) return (value.accepts & AN_ADDRESS) !== 0;
  }
  if (value.accepts & A_NUMBER) return value.result >= value.least && value.result <= value.most;
  return value.accepts === A_TOKEN;
}

/** Folds in what is known by now. False if the value is more than a relocation can hold. */
function addSymbols(value: ValueRow): bool {
  let plus = use(token(value.plus));
  if (!plus) return false;
  let minus: SymbolRow | null = value.minus === 0 ? null : use(token(value.minus));
  if (!minus && value.minus !== 0) return false;
  if (plus.flags & (COMPUTED | FORMULA) || (minus !== null && (minus.flags & (COMPUTED | FORMULA)) !== 0)) return false;
  if (minus && (minus.flags & CONSTANT) !== 0) {
    value.result -= minus.value;
    minus = null;
  }
  if (plus.flags & CONSTANT) {
    if (minus || value.modifier !== 0) return false;
    value.result += plus.value;
    plus = null;
  } else if (minus && (minus === plus || areFixedApart(plus, minus))) {
    if (minus !== plus) value.result += addressOf(plus) - addressOf(minus);
    plus = minus = null;
  }
  value.plusSymbol = plus;
  value.minusSymbol = minus;
  return true;
}

/** Nothing, for a `1b` that no `1:` comes before. */
function use(name: TokenRow): SymbolRow | null {
  if (name.kind === DOT) return mark(locationOf(token(0).text));
  if (name.kind === NUMERIC_TOKEN) {
    const digits = name.length - 1;
    if (load<u8>(name.text + digits) === LOWER_B) return backwardLabel(name.text, digits);
    return forwardLabel(name.text, digits, locationOf(name.text));
  }
  const symbol = mention(name);
  symbol.flags |= USED;
  return symbol;
}

export function fillQuantity(quantity: QuantityRow, value: ValueRow): void {
  quantity.plus = value.plusSymbol;
  quantity.minus = value.plusSymbol ? value.minusSymbol : null;
  quantity.constant = value.result;
}

/** For a field `lead` bytes on from the location counter. `bias` is added to the value. */
export function addField(value: ValueRow, lead: i32, size: i32, flags: i32, bias: i32): void {
  const fixup = addFixupHere(lead, <u8>size, <u16>flags, startOf(value), endOf(value));
  fillQuantity(fixup, value);
  fixup.constant += bias;
  fixup.modifier = value.modifier;
}
