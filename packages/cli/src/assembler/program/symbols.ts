/** The symbols by name, the rules for defining one, and values on their way into rows and out of them. */
import { STT } from "@tsas/elf";
import type { Span } from "@tsas/expr";
import { SourceError } from "@tsas/syntax";
import {
  ANONYMOUS,
  CONSTANT,
  NumericLabelRow,
  QuantityRow,
  REASSIGNABLE,
  SYMBOL_NAME,
  TEMPORARY,
} from "../kernel/generated/rows.js";
import { Views } from "../kernel/heap.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Reporter } from "../reporter.js";
import { quote } from "../wording.js";
import type { Section } from "./section.js";
import { AsmSymbol, spelling, type SymbolValue } from "./symbol.js";
import { startsOf } from "./temporary-names.js";

export class SymbolTable {
  /** How many names `.symver` has given. */
  versionCount = 0;
  private readonly views: Views<AsmSymbol>;

  constructor(
    private readonly kernel: Kernel,
    sections: Views<Section>,
    private readonly reporter: Reporter,
    private readonly isTemporary: (name: string) => boolean,
  ) {
    this.views = new Views((at) => new AsmSymbol(kernel, sections, at));
    const { state } = kernel;
    const starts = startsOf(isTemporary);
    if (starts === undefined) return;
    [state.temporaryStart1, state.temporaryStart2, state.temporaryStart3, state.temporaryStart4] = starts;
  }

  /** How many were defined after they had been named. */
  get lateDefinitions(): number {
    return this.kernel.state.lateDefinitions;
  }

  of(row: number): AsmSymbol {
    return this.views.of(row);
  }

  orNone(row: number): AsmSymbol | undefined {
    return this.views.orNone(row);
  }

  /** The label at a section's start. */
  startOf(section: Section): AsmSymbol {
    return this.views.of(section.symbolRow);
  }

  find(name: string): AsmSymbol | undefined {
    const { kernel } = this;
    const row = kernel.call.findName(SYMBOL_NAME, kernel.put(name), kernel.textLength);
    return row === 0 ? undefined : this.named(row, name);
  }

  /** Finds the symbol, or makes an undefined one. `start` is an offset in the statement's text. */
  mention(name: string, start: number): AsmSymbol {
    const { kernel } = this;
    return this.named(
      kernel.call.intern(SYMBOL_NAME, kernel.put(name), kernel.textLength, this.locationOf(start)),
      name,
    );
  }

  /** A symbol that no name finds. */
  anonymous(name: string, location: number): AsmSymbol {
    const { kernel } = this;
    return this.named(kernel.call.newSymbol(kernel.put(name), kernel.textLength, ANONYMOUS, location), name);
  }

  /** The same in all but its name, which finds nothing. */
  copyAs(symbol: AsmSymbol, name: string): AsmSymbol {
    const copy = this.anonymous(name, symbol.location);
    copy.flags = symbol.flags;
    copy.value = symbol.value;
    copy.fragmentRow = symbol.fragmentRow;
    this.kernel.call.copyDetails(copy.at, symbol.detailed().at);
    return copy;
  }

  /** Says that the symbols from here on come from that source file. */
  addFile(name: string): void {
    const symbol = this.anonymous(name, this.locationOf(-1));
    symbol.definition = 0;
    symbol.detailed().type = STT.FILE;
    this.kernel.call.enlist(symbol.at);
  }

  /** The symbol for a new definition to fill in. If the name is taken, that is an error, and it gives a throwaway. */
  claim(name: string, start: number): AsmSymbol {
    return this.claimFor(name, start, true);
  }

  /** As `claim`, but a name that `.set` has defined counts as taken. */
  claimOnce(name: string, start: number): AsmSymbol {
    return this.claimFor(name, start, false);
  }

  /** False if that cannot be said of this symbol. `mark` is one of the kernel's `MARK` numbers. */
  mark(symbol: AsmSymbol, mark: number, value = 0): boolean {
    return this.kernel.call.markSymbol(symbol.at, mark, value) !== 0;
  }

  /** `at` holds the locations of the size's expression. */
  setSize(symbol: AsmSymbol, value: SymbolValue, { start, end }: Span): void {
    const size = new QuantityRow(this.kernel.heap, this.kernel.call.newQuantity());
    storeValue(size, value);
    size.start = start;
    size.end = end;
    symbol.detailed().sizeRow = size.at;
  }

  sizeOf({ details }: AsmSymbol): QuantityRow | undefined {
    return details?.sizeRow ? new QuantityRow(details.heap, details.sizeRow) : undefined;
  }

  valueIn({ plusRow, minusRow, constant }: QuantityRow, modifier?: string): SymbolValue {
    if (plusRow === 0 && minusRow === 0 && modifier === undefined) return constant;
    return { plus: this.orNone(plusRow), minus: this.orNone(minusRow), constant, modifier };
  }

  /** Once all have been named: the kernel cannot apply a policy that is more than a list of starts. */
  markTemporaries(): void {
    if (startsOf(this.isTemporary) !== undefined) return;
    for (let symbol = this.orNone(this.kernel.state.firstSymbolRow); symbol; symbol = this.orNone(symbol.nextRow)) {
      if ((symbol.flags & ANONYMOUS) === 0 && this.isTemporary(symbol.name)) symbol.flags |= TEMPORARY;
    }
  }

  /** The symbol for the `n:` that is being defined. */
  claimNumeric(label: number, start: number): AsmSymbol {
    const { kernel } = this;
    return this.of(kernel.call.claimNumeric(kernel.put(String(label)), kernel.textLength, this.locationOf(start)));
  }

  forward(label: number, start: number): AsmSymbol {
    const { kernel } = this;
    return this.of(kernel.call.forwardLabel(kernel.put(String(label)), kernel.textLength, this.locationOf(start)));
  }

  backward(label: number, span: Span): AsmSymbol {
    const { kernel } = this;
    const symbol = this.orNone(kernel.call.backwardLabel(kernel.put(String(label)), kernel.textLength));
    if (symbol !== undefined) return symbol;
    const message = `\`${label}b\` refers back to a label \`${label}:\`, and there is none so far`;
    throw new SourceError("undefined-label", message, span, `for the next one, write ${label}f`);
  }

  reportUnfinishedNumeric(): void {
    const { heap, state } = this.kernel;
    for (const row = new NumericLabelRow(heap, state.firstNumericRow); row.at !== 0; row.at = row.nextRow) {
      const next = this.orNone(row.forwardRow);
      if (next === undefined) continue;
      const label = spelling(next).slice(0, -":".length);
      this.reporter.errorAt(
        { start: next.location, end: next.location + `${label}f`.length },
        {
          code: "undefined-label",
          message: `\`${label}f\` refers to a label \`${label}:\` further on, and there is none`,
          help: row.backwardRow === 0 ? undefined : `for the one before, write ${label}b`,
        },
      );
    }
  }

  private locationOf(start: number): number {
    return this.reporter.base + (start < 0 ? this.reporter.statement.start : start);
  }

  private named(row: number, name: string): AsmSymbol {
    const symbol = this.views.of(row);
    symbol.knownName = name;
    return symbol;
  }

  private claimFor(name: string, start: number, mayReassign: boolean): AsmSymbol {
    const location = this.locationOf(start);
    const symbol = this.mention(name, start);
    if (this.kernel.call.isFree(symbol.at)) {
      this.kernel.call.claim(symbol.at, location);
      return symbol;
    }
    if (mayReassign && symbol.flags & REASSIGNABLE) return this.supersede(symbol, location);
    this.reporter.errorAt(
      { start: location, end: location + name.length },
      { code: "redefined", message: `${quote(name)} is already defined` },
      { message: "the earlier definition is here", ...symbol.span },
    );
    return this.anonymous(name, location);
  }

  private supersede(old: AsmSymbol, location: number): AsmSymbol {
    const symbol = this.named(this.kernel.call.supersede(old.at, location), old.name);
    symbol.versions = old.versions;
    symbol.plainName = old.plainName;
    old.versions = undefined;
    // A counter that a macro steps would otherwise leave a view behind for each value.
    if (old.flags & CONSTANT) this.views.forget(old);
    return symbol;
  }
}

/** Its suffix, if it has one, is left to the caller. */
export function storeValue(row: QuantityRow, value: SymbolValue): void {
  const isNumber = typeof value !== "object";
  row.plusRow = isNumber ? 0 : (value.plus?.at ?? 0);
  row.minusRow = isNumber ? 0 : (value.minus?.at ?? 0);
  row.constant = isNumber ? value : value.constant;
}
