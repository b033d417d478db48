/** The symbols by name, and the rules for defining one. */
import type { Span } from "@tsas/expr";
import { SourceError } from "@tsas/syntax";
import { quote } from "@tsas/syntax/internal";
import type { Reporter } from "../reporter.js";
import { Names } from "./names.js";
import { ANONYMOUS, AsmSymbol, Details, REASSIGNABLE, SUPERSEDED } from "./symbol.js";

/** The two instances of a numeric label that can be named at present. */
interface NumericLabel {
  count: number;
  last: AsmSymbol | undefined;
  next: AsmSymbol | undefined;
}

export class SymbolTable {
  /** In order of first mention, superseded ones too. */
  readonly all: AsmSymbol[] = [];
  /** How many were defined after they had been named. */
  lateDefinitions = 0;
  private readonly named = new Names();
  private readonly numeric = new Map<number, NumericLabel>();

  constructor(private readonly reporter: Reporter) {}

  find(name: string): AsmSymbol | undefined {
    return this.named.get(name);
  }

  /** Finds the symbol, or makes an undefined one. `start` is an offset in the statement's text. */
  mention(name: string, start: number): AsmSymbol {
    return this.named.get(name) ?? this.add(name, this.locationOf(start));
  }

  /** The symbol for a new definition to fill in. If the name is taken, that is an error, and it gives a throwaway. */
  claim(name: string, start: number, mayReassign = true): AsmSymbol {
    const location = this.locationOf(start);
    const symbol = this.named.get(name);
    if (symbol === undefined) return this.add(name, location);
    if (!symbol.isDefined && symbol.details?.common === undefined) {
      this.lateDefinitions++;
      symbol.location = location;
      return symbol;
    }
    if (mayReassign && symbol.flags & REASSIGNABLE) return this.supersede(symbol, location);
    this.reporter.errorAt(
      { start: location, end: location + name.length },
      { code: "redefined", message: `${quote(name)} is already defined` },
      { message: "the earlier definition is here", ...symbol.span },
    );
    return new AsmSymbol(name, 0, location);
  }

  /** The symbol for the `n:` that is being defined. */
  claimNumeric(label: number, start: number): AsmSymbol {
    const symbol = this.forward(label, start);
    this.lateDefinitions++;
    const instances = this.numeric.get(label)!;
    instances.last = symbol;
    instances.next = undefined;
    return symbol;
  }

  forward(label: number, start: number): AsmSymbol {
    let instances = this.numeric.get(label);
    if (instances === undefined) this.numeric.set(label, (instances = { count: 0, last: undefined, next: undefined }));
    // The name shows only if a relocation needs it. It is the one that GNU as gives.
    return (instances.next ??= new AsmSymbol(`.L${label}\x02${++instances.count}`, ANONYMOUS, this.locationOf(start)));
  }

  backward(label: number, span: Span): AsmSymbol {
    const symbol = this.numeric.get(label)?.last;
    if (symbol !== undefined) return symbol;
    const message = `\`${label}b\` refers back to a label \`${label}:\`, and there is none so far`;
    throw new SourceError("undefined-label", message, span, `for the next one, write ${label}f`);
  }

  reportUnfinishedNumeric(): void {
    for (const [label, { last, next }] of this.numeric) {
      if (next === undefined) continue;
      this.reporter.errorAt(
        { start: next.location, end: next.location + `${label}f`.length },
        {
          code: "undefined-label",
          message: `\`${label}f\` refers to a label \`${label}:\` further on, and there is none`,
          help: last && `for the one before, write ${label}b`,
        },
      );
    }
  }

  private locationOf(start: number): number {
    return this.reporter.base + (start < 0 ? this.reporter.statement.start : start);
  }

  /** Just after `name` has been looked up. */
  private add(name: string, location: number): AsmSymbol {
    const symbol = new AsmSymbol(name, 0, location);
    this.named.put(symbol);
    this.all.push(symbol);
    return symbol;
  }

  private supersede(old: AsmSymbol, location: number): AsmSymbol {
    old.flags |= SUPERSEDED;
    // A counter that a macro steps would otherwise leave a symbol behind for each value.
    if (this.all[this.all.length - 1] === old) this.all.pop();
    const symbol = this.add(old.name, location);
    if (old.details !== undefined) {
      symbol.details = Object.assign(new Details(), old.details);
      old.details.binding = old.details.versions = undefined;
    }
    return symbol;
  }
}
