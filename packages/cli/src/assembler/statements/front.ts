/**
 * The front half of an assembly: the loop over the source. Statements of a known shape are carried out by their plans,
 * inside the reader's `next`. The others come out of it, and take the general way.
 */
import type { Statement } from "@tsas/syntax";
import { sourceStabs } from "../directives/source-stabs.js";
import { Remarks, type Tools } from "../directives/tools.js";
import { FrameWatchers } from "../directives/written-frames.js";
import type { Finisher, Policies } from "../extension.js";
import { Bundles } from "../instructions/bundles.js";
import { InstructionWriter } from "../instructions/encode.js";
import { Explainer } from "../instructions/explain.js";
import { Processor } from "../instructions/processor.js";
import type { Kernel } from "../kernel/kernel.js";
import type { AssembleOptions, InputFile, Limits } from "../options.js";
import type { Program } from "../program/program.js";
import type { Grammar } from "../reading.js";
import type { Reporter } from "../reporter.js";
import type { SourceMap } from "../sources.js";
import { Agenda } from "../values/agenda.js";
import { Evaluator } from "../values/evaluator.js";
import { Modifiers } from "../values/modifiers.js";
import { problemOf } from "../wording.js";
import { completeSections, predefine } from "./bookends.js";
import { Dispatcher } from "./dispatcher.js";
import { PreparedStatements } from "./prepared.js";
import { Source } from "./source.js";
import type { Tables } from "./tables.js";
import { UnknownStatements } from "./unknown.js";

export interface FrontSettings {
  readonly policies: Policies;
  readonly tables: Tables;
  readonly grammar: Grammar;
  readonly options: AssembleOptions;
  readonly limits: Limits;
  /** Statements are prepared. */
  readonly takesShortcuts: boolean;
}

export type FirstStep = (tools: Pick<Tools, "processor" | "sections">) => void;

export class Front {
  readonly agenda = new Agenda();
  readonly remarks = new Remarks();
  private readonly tools: Tools;
  private readonly kernel: Kernel;
  private readonly options: AssembleOptions;
  private readonly source: Source;
  private readonly finishers: readonly Finisher[];
  private readonly instructions: InstructionWriter;
  private readonly dispatcher: Dispatcher;
  private readonly prepared: PreparedStatements | undefined;

  constructor(program: Program, sources: SourceMap, reporter: Reporter, settings: FrontSettings) {
    const { policies, tables, grammar, options, limits } = settings;
    const { kernel, objectBits, addressBits, sections, symbols, output, lines, frames } = program;
    const processor = new Processor(objectBits, tables.rows, policies, options);
    const tools: Tools = {
      policies,
      objectBits,
      addressBits,
      options,
      reporter,
      evaluator: new Evaluator(symbols, output, reporter, grammar.operations, sections),
      modifiers: new Modifiers(policies, objectBits, symbols, kernel.state),
      symbols,
      sections,
      output,
      lines,
      frames,
      processor,
      bundles: new Bundles(output),
      watchers: new FrameWatchers(output),
      agenda: this.agenda,
      remarks: this.remarks,
      readFile: (path, span) => source.readFile(path, span),
    };
    const source = new Source(tools, tables, grammar, sources, options, limits);
    const explainer = new Explainer(processor, policies, source, reporter);
    const unknown = new UnknownStatements(tools, tables, source, explainer);
    this.tools = tools;
    this.kernel = kernel;
    this.options = options;
    this.source = source;
    this.finishers = tables.finishers;
    this.instructions = new InstructionWriter(tools, explainer, options);
    this.dispatcher = new Dispatcher(tools, tables, source, this.instructions, unknown);
    if (options.debug?.stabs) this.remarks.stabs = sourceStabs(tools, options.debug);
    if (options.debug?.sframe) frames.alwaysHasSFrame = true;
    kernel.state.alignsBranches = this.instructions.aligner !== undefined;
    kernel.state.hasPreemptibleJumps = options.preemptibleJumps === true;
    kernel.state.isListing = options.listing === true;
    if (settings.takesShortcuts)
      this.prepared = new PreparedStatements(kernel, tools, source.reader, this.instructions, settings);
    source.reader.shortcut = this.prepared;
  }

  assemble(files: readonly InputFile[], start: FirstStep | undefined): void {
    const { reporter } = this.tools;
    start?.(this.tools);
    predefine(this.tools, this.options);
    for (const file of files) {
      this.source.open(file);
      this.remarks.stabs?.noteInput(file.name);
      while (!reporter.isHalted && this.step());
    }
    for (const hook of this.finishers) if (!reporter.isHalted) this.finish(hook);
    try {
      if (!reporter.isHalted) this.close();
    } catch (thrown) {
      reporter.error(problemOf(thrown));
    }
  }

  private finish(hook: Finisher): void {
    const { reporter } = this.tools;
    this.source.reader.standAtEnd();
    try {
      this.dispatcher.finish(hook);
    } catch (thrown) {
      reporter.error(problemOf(thrown));
    }
    while (!reporter.isHalted && this.step());
  }

  /** Carries out the next statement, if there is one. */
  private step(): boolean {
    const statement = this.source.reader.next();
    if (statement === undefined) return false;
    try {
      if (this.options.listing) this.carryOutListed(statement);
      else this.dispatcher.carryOut(statement);
      this.prepared?.learn(statement);
    } catch (thrown) {
      this.tools.reporter.error(problemOf(thrown));
    }
    return true;
  }

  private carryOutListed(statement: Statement): void {
    const { part, fragment, offset } = this.tools.output;
    this.dispatcher.carryOut(statement);
    const { start, end } = this.tools.reporter.locate(statement);
    this.kernel.call.addListed(part, fragment.at, offset, start, end);
  }

  private close(): void {
    const { tools, options } = this;
    const { reporter } = tools;
    tools.symbols.reportUnfinishedNumeric();
    if (tools.bundles.isLocked)
      reporter.error({ code: "unmatched", message: "a `.bundle_lock` has no `.bundle_unlock`" });
    for (const action of this.agenda.beforeLayout) action();
    completeSections(tools, options, this.instructions.features);
  }
}
