/** The program so far, as an extension sees it. */
import { integer, type Expression, type Integer } from "@tsas/expr";
import { SourceError, type Mode, type ModeChanges, type Problem } from "@tsas/syntax";
import { alignTo } from "../directives/align.js";
import { assign } from "../directives/assign.js";
import { writeValue } from "../directives/data.js";
import { boundaryOf } from "../directives/padding.js";
import { TOOLS, type EquippedAssembly, type Tools } from "../directives/tools.js";
import type { Reader } from "../reading.js";

export class OpenAssembly implements EquippedAssembly {
  readonly [TOOLS]: Tools;

  private states: Map<() => unknown, unknown> | undefined = undefined;
  private freshLabels = 0;

  constructor(
    tools: Tools,
    private readonly reader: Pick<Reader, "grammar">,
  ) {
    this[TOOLS] = tools;
  }

  get bits(): 16 | 32 | 64 {
    return this[TOOLS].processor.bits;
  }

  get mode(): Mode {
    return this.reader.grammar.mode;
  }

  switchMode(changes: ModeChanges): void {
    // The processor has to follow the code size, so that stays with `.code32` and the like.
    this.reader.grammar = this.reader.grammar.switched({ ...changes, bits: this.bits });
  }

  state<T>(create: () => T): T {
    this.states ??= new Map();
    if (!this.states.has(create)) this.states.set(create, create());
    return this.states.get(create) as T;
  }

  freshLabel(): string {
    for (;;) {
      const name = `.L$fresh$${++this.freshLabels}`;
      if (this[TOOLS].symbols.find(name) === undefined) return name;
    }
  }

  bytes(bytes: ArrayLike<number>): void {
    const wrong = Array.from(bytes).findIndex((byte) => !Number.isInteger(byte) || byte < -128 || byte > 255);
    if (wrong >= 0) throw new SourceError("out-of-range", `${bytes[wrong]} is not a byte`);
    this[TOOLS].output.bytes(bytes);
  }

  data(value: Expression | Integer, size: 1 | 2 | 4 | 8): void {
    writeValue(this[TOOLS], expressionOf(value), size);
  }

  align(boundary: number): void {
    alignTo(this[TOOLS], boundaryOf(this[TOOLS], integer(boundary)));
  }

  constant(expression: Expression): Integer {
    return this[TOOLS].evaluator.constant(expression);
  }

  label(name: string): void {
    const { output, symbols } = this[TOOLS];
    output.place(symbols.claim(name, -1));
  }

  assign(name: string, value: Expression | Integer): void {
    assign(this[TOOLS], name, this[TOOLS].reporter.statement, expressionOf(value), "set");
  }

  warn(problem: Problem): void {
    this[TOOLS].reporter.doubt(problem);
  }
}

function expressionOf(value: Expression | Integer): Expression {
  return typeof value === "object" ? value : integer(value);
}
