/**
 * Fills in the plans of statements that say something of symbols, sections, lines or frames. Each gives false, having
 * done nothing that matters, if it cannot.
 */
import { addRule, closeProcedure, newPointer, openProcedure } from "../program/frames";
import { addLine, takesLines } from "../program/lines";
import { claimNumeric } from "../program/numeric-labels";
import { place, switchTo } from "../program/output";
import {
  ESCAPED_BYTE,
  GROUP_NAME,
  IS_STATEMENT,
  MARK_WEAK,
  NAMED_VIEW,
  NO_VIEW,
  REASSIGNABLE,
  RULE_ADDED,
  SymbolRow,
} from "../program/rows";
import { addSection, firstSectionNamed, isVirtual } from "../program/sections";
import { lines, state } from "../program/state";
import { claim, inherit, intern, isCommon, isFree, detailed, markSymbol, newQuantity } from "../program/symbols";
import { meansSection } from "./data";
import { endOf, fillQuantity, locationOf, mention, startOf } from "./guards";
import { LocPlanRow, PlanRow, SectionPlanRow } from "./plan-rows";
import { NUMERIC_TOKEN, TokenRow } from "./rows";
import { statementEnd, token } from "./scanner";

function statementStart(): i32 {
  return locationOf(token(0).text);
}

/** The symbol for a new definition to fill in, unless the name is taken. */
function claimName(name: TokenRow): SymbolRow | null {
  const symbol = mention(name);
  if (!isFree(symbol)) return null;
  claim(symbol, locationOf(name.text));
  return symbol;
}

export function doLabel(): bool {
  const name = token(1);
  const symbol: SymbolRow | null =
    name.kind === NUMERIC_TOKEN ? claimNumeric(name.text, name.length, locationOf(name.text)) : claimName(name);
  if (symbol) place(symbol);
  return symbol !== null;
}

export function doAlias(plan: PlanRow): bool {
  const value = plan.values!;
  const label = value.plusSymbol!;
  const symbol = label.fragment && !value.minusSymbol ? claimName(token(plan.operand)) : null;
  if (!symbol) return false;
  symbol.flags |= REASSIGNABLE;
  symbol.fragment = label.fragment;
  symbol.value = label.value + value.result;
  inherit(symbol, label);
  return true;
}

export function doMark(plan: PlanRow): bool {
  const mark = plan.values!;
  for (let value = mark.next; value; value = value!.next) {
    if (plan.operand === MARK_WEAK && isCommon(value.plusSymbol!)) return false;
  }
  for (let value = mark.next; value; value = value!.next) markSymbol(value.plusSymbol!, plan.operand, <u8>mark.result);
  return true;
}

export function doSize(plan: PlanRow): bool {
  const value = plan.values!.next!;
  const size = newQuantity();
  fillQuantity(size, value);
  size.start = startOf(value);
  size.end = endOf(value);
  detailed(plan.values!.plusSymbol!).size = size;
  return true;
}

export function doSection(plan: SectionPlanRow): bool {
  const text = plan.name === 0 ? plan.text : token(plan.name).text;
  const length = plan.name === 0 ? plan.length : token(plan.name).length;
  const signature = token(plan.group);
  const group: SymbolRow | null = plan.group === 0 ? null : intern(GROUP_NAME, signature.text, signature.length, 0);
  let section = firstSectionNamed(text, length);
  if (!section) {
    section = addSection(text, length, plan.type, plan.flags, statementStart());
    section.entrySize = plan.entrySize;
    section.group = section.firstGroup = group;
    section.isComdat = plan.isComdat;
  }
  const isAlike = section.type === plan.type && section.flags === plan.flags && section.entrySize === plan.entrySize;
  if (section.firstGroup !== group || section.isVaried || !(isAlike || plan.isBare) || section.parts.number !== 0)
    return false;
  switchTo(section.parts);
  return true;
}

export function doLoc(plan: LocPlanRow): bool {
  const file = plan.values!;
  if (file.result > lines.knownFiles || !takesLines()) return false;
  const symbol = plan.view === NAMED_VIEW ? claimName(token(plan.viewName)) : null;
  if (plan.view === NAMED_VIEW && !symbol) return false;
  // Two in a row are both rows, though no instruction lies between.
  if (lines.isPending) addLine(NO_VIEW, null);
  lines.file = <i32>file.result;
  lines.line = <u32>file.next!.result;
  lines.flags |= plan.flags;
  if (plan.column) lines.column = <u32>plan.column!.result;
  if (plan.isStatement) lines.flags = (lines.flags & ~IS_STATEMENT) | (<i32>plan.isStatement!.result);
  if (plan.isa) lines.isa = <u32>plan.isa!.result;
  if (plan.discriminator) lines.discriminator = <u32>plan.discriminator!.result;
  if (plan.view === NO_VIEW) lines.isPending = true;
  else addLine(plan.view, symbol);
  return true;
}

export function doStartProcedure(plan: PlanRow): bool {
  if (state.part.procedure || isVirtual(state.part.section)) return false;
  openProcedure(plan.operand !== 0, statementStart(), locationOf(statementEnd()));
  return true;
}

export function doEndProcedure(): bool {
  if (!state.part.procedure) return false;
  closeProcedure(statementStart());
  return true;
}

export function doRule(plan: PlanRow): bool {
  const register = plan.values!;
  return addRule(plan.operand, <u32>register.result, <f64>register.next!.result) === RULE_ADDED;
}

export function doEscape(plan: PlanRow): bool {
  if (!state.part.procedure) return false;
  for (let byte = plan.values; byte; byte = byte!.next) addRule(ESCAPED_BYTE, 0, <f64>byte.result);
  return true;
}

export function doPointer(plan: PlanRow): bool {
  const procedure = state.part.procedure;
  const value = plan.values!.next!;
  if (!procedure || value.minusSymbol || meansSection(value.plusSymbol)) return false;
  const pointer = newPointer(<i32>plan.values!.result);
  fillQuantity(pointer, value);
  if (plan.operand !== 0) procedure.lsda = pointer;
  else procedure.personality = pointer;
  return true;
}
