/** After the layout: gives each symbol that was assigned its final form, and reports names that were never defined. */
import { add, relocatable } from "@tsas/expr";
import { quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import { setValue } from "../symbols/assign.js";
import { Failure, isAddress, type Resolver } from "../symbols/resolver.js";
import {
  inherit,
  isExported,
  LIKE_REGISTER,
  SECTION_START,
  SUPERSEDED,
  UNLISTED,
  USED,
  type AsmSymbol,
  type SymbolValue,
} from "../symbols/symbol.js";

/** Before the layout: a section's name stands for its start, unless a symbol has that name. */
export function bindSectionNames({ sections, symbols }: Assembler): void {
  for (const section of sections.all) {
    const symbol = symbols.find(section.name);
    if (symbol === undefined || symbol.isDefined || symbol.details !== undefined) continue;
    setValue(symbol, relocatable(sections.find(section.name)!.symbol));
    symbol.flags |= SECTION_START;
  }
}

export function settleSymbols(as: Assembler, resolver: Resolver): void {
  const settled: [AsmSymbol, SymbolValue][] = [];
  for (const symbol of as.symbols.all) {
    if (symbol.fragment !== undefined || typeof symbol.definition === "number") continue;
    if (symbol.definition === undefined) {
      checkUndefined(as, symbol);
      continue;
    }
    const value = resolver.valueOf(symbol);
    // What is superseded matters only where it is used, and is reported there.
    if (value instanceof Failure) {
      if ((symbol.flags & SUPERSEDED) === 0) as.reporter.errorAt(value.at, value.problem);
    } else if (typeof value === "object" && !isAddress(value)) {
      const message = `${quote(symbol.name)} is the distance to a symbol outside its section, which only a field can hold`;
      if (isListed(as, symbol)) as.reporter.errorAt(symbol.span, { code: "not-relocatable", message });
    } else {
      settled.push([symbol, value]);
    }
  }
  // Only now, so that no answer above rests on a symbol that has changed its form.
  for (const [symbol, value] of settled) settle(symbol, value);
}

function isListed(as: Assembler, symbol: AsmSymbol): boolean {
  return (symbol.flags & SUPERSEDED) === 0 && (isExported(symbol) || !as.policies.isTemporary(symbol.stem));
}

function settle(symbol: AsmSymbol, value: SymbolValue): void {
  const { definition } = symbol;
  symbol.definition = value;
  if (!isAddress(value) || value.plus.fragment === undefined || symbol.flags & UNLISTED) return;
  if (value.constant === 0) {
    if (typeof definition === "object" && "plus" in definition && definition.plus) inherit(symbol, definition.plus);
    inherit(symbol, value.plus);
  }
  symbol.definition = undefined;
  symbol.fragment = value.plus.fragment;
  symbol.offset = Number(add(value.plus.offset, value.constant));
}

function checkUndefined({ reporter, policies }: Assembler, symbol: AsmSymbol): void {
  const { name, flags, details } = symbol;
  if ((flags & USED) === 0 || details?.binding !== undefined || details?.common !== undefined) return;
  if (flags & LIKE_REGISTER) {
    const message = `${quote(name)} is read as a symbol in memory, which this file does not define`;
    reporter.doubtAt(symbol.span, { code: "register-as-symbol", message, help: `for the register, write %${name}` });
  } else if (policies.isTemporary(name)) {
    reporter.doubtAt(symbol.span, {
      code: "undefined-local",
      message: `the local label ${quote(name)} is never defined`,
    });
  }
}
