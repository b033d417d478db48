/** Labels such as `1:`, which can be defined again and again. Each is named by its digits, with no leading zero. */
import { copy } from "../bytes";
import { newRow, OTHERS, SYMBOLS, take } from "../heap";
import { findName } from "./names";
import { ANONYMOUS, NUMERIC_NAME, NumericLabelRow, SymbolRow } from "./rows";
import { state } from "./state";
import { intern, symbolWith } from "./symbols";

/** `.L` */
const PREFIX: u16 = 0x4c2e;
const SEPARATOR = 2;

function labelNamed(digits: usize, length: i32): NumericLabelRow {
  const name = intern(NUMERIC_NAME, digits, length, 0);
  if (name.value === 0) {
    const label = newRow<NumericLabelRow>(OTHERS);
    if (state.lastNumeric) state.lastNumeric!.next = label;
    else state.firstNumeric = label;
    state.lastNumeric = label;
    name.value = changetype<usize>(label);
  }
  return changetype<NumericLabelRow>(<usize>name.value);
}

/** Its name shows only if a relocation needs it. It is the one that GNU as gives: `.L`, the digits, ^B and the count. */
function newInstance(digits: usize, length: i32, count: u32, location: i32): SymbolRow {
  let size = length + 3;
  for (let rest = count; rest > 0; rest /= 10) size++;
  const symbol = symbolWith(0, size, ANONYMOUS, location);
  const text = (symbol.text = take(SYMBOLS, (size + 7) & ~7));
  store<u16>(text, PREFIX);
  copy(text + 2, digits, length);
  store<u8>(text + 2 + length, SEPARATOR);
  for (let rest = count; rest > 0; rest /= 10) store<u8>(text + --size, 0x30 + (rest % 10));
  return symbol;
}

function nextInstance(label: NumericLabelRow, digits: usize, length: i32, location: i32): SymbolRow {
  if (!label.forward) label.forward = newInstance(digits, length, ++label.count, location);
  return label.forward!;
}

/** What `1f` names. */
export function forwardLabel(digits: usize, length: i32, location: i32): SymbolRow {
  return nextInstance(labelNamed(digits, length), digits, length, location);
}

/** What `1b` names, if anything. */
export function backwardLabel(digits: usize, length: i32): SymbolRow | null {
  const name = findName(NUMERIC_NAME, digits, length);
  return name ? changetype<NumericLabelRow>(<usize>name.value).backward : null;
}

/** The symbol for the `1:` that is being defined. */
export function claimNumeric(digits: usize, length: i32, location: i32): SymbolRow {
  const label = labelNamed(digits, length);
  const symbol = nextInstance(label, digits, length, location);
  label.backward = symbol;
  label.forward = null;
  state.lateDefinitions++;
  return symbol;
}
