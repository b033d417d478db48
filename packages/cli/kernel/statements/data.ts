/** Fills in the plans of directives that append bytes. Each gives false, having done nothing, if it cannot. */
import { copyOver, leb128Size, storeLeb128 } from "../bytes";
import { namesake } from "../program/names";
import { advance, align, close, cursor, isWrittenOut, reserve, skip } from "../program/output";
import { LEB128, SECTION_NAME, SymbolRow } from "../program/rows";
import { state } from "../program/state";
import { isDefined } from "../program/symbols";
import { BACKSLASH, ZERO } from "./characters";
import { addField, endOf, fillQuantity, locationOf, startOf } from "./guards";
import { CODE_FILL, PlanRow } from "./plan-rows";
import { TokenRow } from "./rows";
import { statementEnd, token } from "./scanner";

const LONGEST_NUMBER = 10;
/** Far below where a section gets too large to describe. */
const LAST_ADDRESS: i64 = 1 << 50;

export function doIntegers(plan: PlanRow): bool {
  if (reserve(8 * plan.weight) === 0) return false;
  const size = plan.operand;
  for (let value = plan.values; value; value = value!.next) {
    if (value.plusSymbol) addField(value, 0, size, value.flags, 0);
    store<i64>(cursor, value.plusSymbol ? 0 : value.result);
    advance(size);
  }
  return true;
}

export function doLeb128(plan: PlanRow): bool {
  if (reserve(LONGEST_NUMBER * plan.weight) === 0) return false;
  const isSigned = plan.operand !== 0;
  for (let value = plan.values; value; value = value!.next) {
    if (value.plusSymbol && (meansSection(value.plusSymbol) || meansSection(value.minusSymbol))) return false;
  }
  for (let value = plan.values; value; value = value!.next) {
    if (value.plusSymbol) {
      const tail = close(LEB128, startOf(value), endOf(value));
      tail.isSigned = isSigned;
      fillQuantity(tail, value);
    } else {
      const size = leb128Size(value.result, isSigned);
      storeLeb128(cursor, value.result, isSigned, size);
      advance(size);
    }
  }
  return true;
}

/** Where a value must be worked out at once, a name that is not defined may stand for a section. */
export function meansSection(symbol: SymbolRow | null): bool {
  return symbol !== null && !isDefined(symbol) && namesake(SECTION_NAME, symbol) !== null;
}

export function doStrings(plan: PlanRow): bool {
  if (reserve(statementEnd() - token(0).text) === 0) return false;
  for (let value = plan.values; value; value = value!.next) {
    const string = token(value.first);
    if (string.value === 0) {
      copyOver(cursor, string.text + 1, string.length - 2);
      advance(string.length - 2);
    } else {
      advance(unescape(string, cursor) - cursor);
    }
    store<u8>(cursor, 0);
    advance(plan.operand);
  }
  return true;
}

/** Gives where the bytes end. */
function unescape(string: TokenRow, to: usize): usize {
  const end = string.text + string.length - 1;
  for (let at = string.text + 1; at < end;) {
    let byte = <u32>load<u8>(at++);
    if (byte === BACKSLASH) {
      byte = load<u8>(at++);
      if (byte - ZERO < 10) {
        byte -= ZERO;
        for (let i = 1; i < 3 && <u32>load<u8>(at) - ZERO < 10; i++) byte = 8 * byte + load<u8>(at++) - ZERO;
      } else {
        byte = controlCharacter(byte);
      }
    }
    store<u8>(to++, byte);
  }
  return to;
}

/** The letters of `\b`, `\t`, `\n`, `\v`, `\f` and `\r`, which are the characters from 8 up. */
const ESCAPES = memory.data<u8>([0x62, 0x74, 0x6e, 0x76, 0x66, 0x72]);

function controlCharacter(letter: u32): u32 {
  for (let i: u32 = 0; i < 6; i++) if (load<u8>(ESCAPES + i) === letter) return 8 + i;
  return letter;
}

export function doZeros(plan: PlanRow): bool {
  const size = plan.values!.result;
  if (!isWrittenOut(<f64>size)) return state.part.open.address < LAST_ADDRESS && skip(<f64>size, 0);
  memory.fill(reserve(<usize>size), 0, <usize>size);
  advance(<usize>size);
  return true;
}

export function doAlign(plan: PlanRow): bool {
  const boundary = plan.values!;
  const most = boundary.next!;
  const fill = <i32>most.next!.result;
  const start = locationOf(token(0).text);
  const end = locationOf(statementEnd());
  align(<f64>boundary.result, <f64>most.result, fill === CODE_FILL ? state.codeFill : fill, start, end);
  return true;
}
