/** The second half of an assembly: layout, generated sections, contents, relocations, and the object. */
import { ElfError, SHF } from "@tsas/elf";
import { problemOf } from "@tsas/syntax/internal";
import type { Assembler } from "./assembler.js";
import { writeLineSections } from "./debug/line-sections.js";
import { alignTo } from "./directives/padding.js";
import { writeContents } from "./layout/contents.js";
import { Alignment } from "./layout/padding.js";
import { layOut } from "./layout/relax.js";
import { ComputedTail } from "./layout/tail.js";
import { addCapabilities, addComment, addStackNote } from "./object/notes.js";
import { Relocator } from "./object/relocate.js";
import { bindSectionNames, settleSymbols } from "./object/settle-symbols.js";
import { describeObject } from "./object/write-object.js";
import { laidOutDistance, Resolver } from "./symbols/resolver.js";

/** It goes on after errors, to find the rest, and then gives nothing. */
export function finish(as: Assembler): Uint8Array | undefined {
  const { reporter, sections, evaluator } = as;
  const newResolver = (): Resolver => new Resolver(laidOutDistance, evaluator.operators);
  let object: Uint8Array | undefined;
  const steps: (() => void)[] = [
    () => closeSource(as),
    () => layOut(sections.all, evaluator.operators, reporter),
    () => checkSizes(as),
    () => {
      const resolver = newResolver();
      for (const action of as.afterLayout) action(resolver);
      as.frames.finish();
      writeLineSections(as, resolver);
    },
    () => {
      const early = newResolver();
      settleSymbols(as, early);
      const resolver = newResolver();
      const relocator = new Relocator(as, resolver);
      const { fixups } = as.output;
      for (const section of sections.all) writeContents(section, { resolver, reporter, fixups });
      fixups.forEach((fixup) => relocator.relocate(fixup));
      const writer = describeObject(as, resolver);
      for (const { at, problem } of [...early.doubts, ...resolver.doubts]) reporter.doubtAt(at, problem);
      if (reporter.errorCount === 0) object = writer.toBytes();
    },
  ];
  try {
    for (const step of steps) if (!reporter.isHalted) step();
  } catch (thrown) {
    reporter.error(
      thrown instanceof ElfError ? { code: "cannot-represent", message: thrown.message } : problemOf(thrown),
    );
  }
  return object;
}

function closeSource(as: Assembler): void {
  const { options, sections, instructions } = as;
  as.symbols.reportUnfinishedNumeric();
  if (as.bundles.isLocked)
    as.reporter.error({ code: "unmatched", message: "a `.bundle_lock` has no `.bundle_unlock`" });
  for (const action of as.beforeLayout) action();
  if (options.comment !== undefined) addComment(as, options.comment);
  if (options.executableStack !== undefined) addStackNote(as, options.executableStack);
  if (instructions.features !== undefined) addCapabilities(as, instructions.features);
  for (const section of sections.all) {
    // The linker cuts a merged section into whole entries.
    if ((section.flags & (SHF.MERGE | SHF.STRINGS)) === 0 || section.entrySize <= 1) continue;
    const { alignment, entrySize } = section;
    sections.within(section.lastPart, () => alignTo(as, entrySize & -entrySize));
    section.alignment = alignment;
  }
  bindSectionNames(as);
}

function checkSizes({ sections, limits, reporter, output, objectBits }: Assembler): void {
  let total = 0;
  for (const section of sections.all) {
    if (!section.isVirtual) total += section.size;
    const isTooLarge = section.size > (objectBits === 32 ? 0xffff_ffff : Number.MAX_SAFE_INTEGER);
    if (total <= limits.objectSize && !isTooLarge) continue;
    const { tail } = section.fragments.reduce((a, b) => ((b.tail?.size ?? 0) > (a.tail?.size ?? 0) ? b : a));
    const message = `section \`${section.name}\` would have ${section.size} bytes, more than a ${objectBits}-bit object can describe`;
    return reporter.errorAt(
      tail instanceof ComputedTail ? tail : tail instanceof Alignment ? tail.span : section.symbol.span,
      total > limits.objectSize ? output.tooLarge() : { code: "limit", message },
    );
  }
}
