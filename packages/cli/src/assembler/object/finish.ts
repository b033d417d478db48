/** The back half of an assembly: layout, generated sections, contents, relocations, and the object's columns. */
import { ElfError, type ObjectColumns } from "@tsas/elf";
import type { Operation } from "@tsas/expr";
import { writeBuildNotes } from "../debug/build-notes.js";
import { writeFrameSections } from "../debug/frame-sections.js";
import { needsLineSections } from "../debug/line-need.js";
import { writeLineSections } from "../debug/line-sections.js";
import type { Policies } from "../extension.js";
import { Layout } from "../layout/layout.js";
import type { AssembleOptions } from "../options.js";
import type { Program } from "../program/program.js";
import type { Reporter } from "../reporter.js";
import type { Agenda } from "../values/agenda.js";
import { problemOf } from "../wording.js";
import { Relocator } from "./relocate.js";
import { settleSymbols } from "./settle-symbols.js";
import { ObjectDescriber } from "./write-object.js";

export interface FinishSettings {
  readonly policies: Policies;
  readonly options: AssembleOptions;
  readonly largestObject: number;
  readonly operators: ReadonlyMap<string, Operation>;
  readonly afterLayout: Agenda["afterLayout"];
  /** The kernel settles the plain fixups, and writes the plain frames. */
  readonly takesShortcuts: boolean;
}

/** Gives what `write` makes of the object. It goes on after errors, to find the rest, and then gives nothing. */
export function finish<T>(
  program: Program,
  reporter: Reporter,
  settings: FinishSettings,
  write: (columns: ObjectColumns) => T,
): T | undefined {
  const { policies, options } = settings;
  const layout = new Layout(program, settings.operators, reporter);
  try {
    if (reporter.isHalted) return undefined;
    program.kernel.call.bindSectionNames();
    program.symbols.markTemporaries();
    layout.layOutAll();
    if (!reporter.isHalted) layout.checkSizes(settings.largestObject);
    if (reporter.isHalted) return undefined;

    const early = layout.newResolver();
    for (const action of settings.afterLayout) action(early);
    if (options.debug?.buildNotes) writeBuildNotes(program, layout);
    writeFrameSections(program, layout, reporter, settings.takesShortcuts, options.debug?.cieVersion);
    if (needsLineSections(program, reporter))
      writeLineSections(program, layout, reporter, { ...options.debug, producer: policies.producer });
    if (reporter.isHalted) return undefined;

    const settler = layout.newResolver();
    settleSymbols(program, settler, reporter);
    const resolver = layout.newResolver();
    layout.writeContents(resolver);
    new Relocator(program, resolver, reporter, policies, options.warnAbsolute).relocateAll(settings.takesShortcuts);
    const columns = new ObjectDescriber(program, options, resolver, reporter).describe();
    for (const { at, problem } of [...settler.doubts, ...resolver.doubts]) reporter.doubtAt(at, problem);
    return reporter.errorCount === 0 ? write(columns) : undefined;
  } catch (thrown) {
    const isElf = thrown instanceof ElfError;
    // No statement is at hand by now.
    reporter.errorAt(
      program.sections.first.span,
      isElf ? { code: "cannot-represent", message: thrown.message } : problemOf(thrown),
    );
    return undefined;
  }
}
