/**
 * Prepared statements. Compiler output has few shapes of line, so the kernel scans the source's bytes for each line's
 * shape, and fills in the plan that it has for it. A line with no plan comes back here and takes the general way; if
 * that goes without a remark, what it did is written down as a plan for the next line of its shape.
 *
 * Plans never report, and turning them off changes nothing but the time.
 */
import type { Statement } from "@tsas/syntax";
import type { Tools } from "../directives/tools.js";
import type { InstructionWriter } from "../instructions/encode.js";
import { switchesOf } from "../instructions/processor.js";
import { DO_LABEL, PlanRow } from "../kernel/generated/plan-rows.js";
import { AT_END, MACRO_NAME, MOST_TOKENS, UNPLANNED } from "../kernel/generated/rows.js";
import type { Kernel } from "../kernel/kernel.js";
import type { AssembleOptions, Limits } from "../options.js";
import type { Cursor, Grammar, Line, Reader, Shortcut } from "../reading.js";
import { PlanBuilder, UNPLANNABLE } from "./plans/builder.js";
import { plannerOf } from "./plans/directives.js";
import { planInstruction } from "./plans/instructions.js";
import { wordsOf } from "./settings.js";
import { pseudoInstructionsFor, type Tables } from "./tables.js";
import { Window } from "./window.js";

/** In a source this long, as in a process that assembles many, most shapes come again: each is prepared at first sight. */
export const LONG_SOURCE = 1 << 15;
/** An expansion up to this long has a window of its own, and leaves the file's in place. */
const SHORT_SOURCE = 1 << 12;
const UNLIMITED = 2 ** 31 - 1;

export interface PlanSettings {
  readonly tables: Tables;
  readonly options: AssembleOptions;
  readonly limits: Limits;
}

export class PreparedStatements implements Shortcut {
  private readonly windows: readonly [Window, Window];
  private grammar: Grammar | undefined = undefined;
  private processor = "";
  private padding: unknown = undefined;
  private isUsable = false;

  // The statement that has no plan yet, by its location, and how things stood before it.
  private unplanned = -1;
  private remarks = 0;
  private references = 0;
  private closed = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly tools: Tools,
    private readonly reader: Reader,
    private readonly instructions: InstructionWriter,
    private readonly settings: PlanSettings,
  ) {
    this.windows = [new Window(kernel), new Window(kernel)];
  }

  run(cursor: Cursor, allowance: number): number {
    const { source } = cursor;
    const { call, scan } = this.kernel;
    this.unplanned = -1;
    if (cursor.at >= cursor.end || !this.isReady()) return 0;
    const window = this.windowFor(cursor);
    const most = (scan.allowance = Math.min(allowance, UNLIMITED));
    scan.patience = source.content.length >= LONG_SOURCE || this.kernel.isReused ? 0 : 1;
    let outcome = AT_END;
    while (outcome === AT_END && cursor.at < cursor.end && window.show(source, cursor.at)) {
      const { shift } = window;
      scan.shift = source.base - shift;
      outcome = call.run(cursor.at + shift, Math.min(window.end, cursor.end) + shift);
      cursor.at = scan.stoppedAt - shift;
    }
    if (outcome === UNPLANNED) {
      this.unplanned = source.base + cursor.at;
      this.remarks = this.tools.reporter.remarks;
      this.references = this.tools.evaluator.references;
      this.closed = this.kernel.state.closedRow;
    }
    return Math.floor(most) - scan.allowance;
  }

  lineAt(cursor: Cursor): Line | undefined {
    // An extension's rules are promised the whole file.
    return this.settings.options.extensions?.length
      ? undefined
      : this.windowFor(cursor).lineAt(cursor.source, cursor.at);
  }

  avoid(word: string): void {
    this.kernel.call.intern(MACRO_NAME, this.kernel.put(word), this.kernel.textLength, 0);
  }

  /** Called for each statement that the general way has carried out. */
  learn(statement: Statement): void {
    const { reporter, evaluator } = this.tools;
    if (reporter.base + statement.start !== this.unplanned || reporter.remarks !== this.remarks) return;
    const builder = new PlanBuilder(this.kernel, this.tools.output.suffixes, reporter.base);
    try {
      const references = evaluator.references - this.references;
      builder.add(this.planFor(statement, builder), statement, references);
    } catch (thrown) {
      if (thrown !== UNPLANNABLE) throw thrown;
    }
  }

  private planFor(statement: Statement, builder: PlanBuilder): PlanRow {
    const { tables } = this.settings;
    if (statement.kind === "instruction" && !pseudoInstructionsFor(statement, tables, this.tools.processor.encoder))
      return planInstruction(builder, statement, this.instructions, this.tools);
    if (statement.kind === "label" || statement.kind === "numeric-label") {
      if (statement.kind === "label") builder.name({ start: statement.start, end: statement.end - ":".length });
      else builder.numeric(1, statement.label, 0);
      return builder.start(PlanRow, DO_LABEL);
    }
    const planner = statement.kind === "directive" ? plannerOf(tables.directives.get(statement.name)) : undefined;
    if (statement.kind !== "directive" || planner === undefined) throw UNPLANNABLE;
    const { closedRow } = this.kernel.state;
    return planner(builder, statement.arguments, this.tools, closedRow === this.closed ? 0 : closedRow);
  }

  private windowFor({ source }: Cursor): Window {
    return this.windows[source.origin !== undefined && source.content.length <= SHORT_SOURCE ? 1 : 0];
  }

  /** Whether plans may be used as things stand. It tells the kernel of a new setting. */
  private isReady(): boolean {
    const { processor, lines, bundles, output } = this.tools;
    if (this.reader.grammar !== this.grammar || processor.setting !== this.processor) this.changeSetting();
    if (processor.padding !== this.padding) {
      this.padding = processor.padding;
      this.kernel.state.codeFill = output.numberOf(processor.padding);
    }
    // Each of these must see every instruction or label.
    if (this.instructions.aligner !== undefined || this.tools.remarks.stabs !== undefined) return false;
    return this.isUsable && bundles.size === 1 && !lines.describesSource && !lines.marksLabels;
  }

  private changeSetting(): void {
    const { kernel } = this;
    const { processor, objectBits } = this.tools;
    const { options, limits } = this.settings;
    const { grammar } = this.reader;
    const words = wordsOf(grammar);
    const choices = switchesOf(
      options.relaxRelocations,
      options.x32,
      options.literalNopFill,
      options.substituteSectionNames,
    );
    const setting = words?.settingFor(`${objectBits} ${choices} ${processor.setting}`) ?? 0;
    this.grammar = grammar;
    this.processor = processor.setting;
    this.isUsable = setting !== 0 && !options.capabilities && limits.nesting >= MOST_TOKENS;
    kernel.scan.setting = setting;
    kernel.scan.vocabulary = words?.number ?? 0;
    kernel.scan.slashComments = grammar.dialect.slashComments;
    kernel.scan.hashStatements = grammar.dialect.hashStatements !== undefined;
    kernel.scanHost = { describeWord: (word, hasPercent) => words!.describe(word, hasPercent) };
  }
}
