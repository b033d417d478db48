/** Appends what a builder of `@tsas/elf` has made. This happens after the layout, so addresses are known. */
import type { BuiltSection, Place } from "@tsas/elf";
import { relocatable, type Span } from "@tsas/expr";
import type { Assembler } from "../assembler.js";
import { layOut } from "../layout/relax.js";
import { PC_RELATIVE } from "../sections/fixup.js";
import type { Section } from "../sections/section.js";
import type { SectionRequest } from "../sections/table.js";
import type { AsmSymbol } from "../symbols/symbol.js";
import { alignTo } from "../directives/padding.js";

/** The end of a section, which is made if need be. */
export class Appendix {
  readonly section: Section;
  readonly place: Place<AsmSymbol>;

  constructor(
    private readonly as: Assembler,
    request: SectionRequest,
    boundary = 1,
  ) {
    const section = (this.section = as.sections.findOrMake(request));
    // The source may have named the section without saying what it is.
    section.flags |= request.flags ?? 0;
    section.entrySize ||= request.entrySize ?? 0;
    if (section.isEmpty) section.alignment = Math.max(section.alignment, boundary);
    else this.write(() => alignTo(as, boundary));
    this.write(() => {});
    this.place = { target: section.symbol, offset: section.size };
  }

  /** `at` is where to report a relocation that cannot be made. */
  append({ bytes, relocations }: BuiltSection<AsmSymbol>, at: Span = this.section.symbol.span): void {
    const { output } = this.as;
    this.write(() => {
      const { fragment } = output.part;
      const start = output.offset;
      output.bytes(bytes);
      for (const { offset, size, target, addend, pcRelative } of relocations) {
        const flags = pcRelative ? PC_RELATIVE : 0;
        output.fixups.add(fragment, start + offset, size, flags, relocatable(target), addend, at.start, at.end);
      }
    });
  }

  private write(action: () => void): void {
    const { section, as } = this;
    as.sections.within(section.lastPart, action);
    layOut([section], as.evaluator.operators, as.reporter);
  }
}
