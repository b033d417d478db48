/** Whether a line table is to be made. It stands apart from the making, which most runs of the command never load. */
import type { Program } from "../program/program.js";
import type { SectionTable } from "../program/sections.js";
import type { Reporter } from "../reporter.js";

/** The source has written that section itself. */
export function hasOwn(sections: SectionTable, name: string): boolean {
  return sections.find(name)?.isEmpty === false;
}

export function needsLineSections(
  { lines, sections }: Pick<Program, "lines" | "sections">,
  reporter: Reporter,
): boolean {
  const hasRows = lines.next.firstPartRow !== 0;
  if (hasRows && !lines.describesSource && hasOwn(sections, ".debug_line")) {
    const message = "the source writes `.debug_line` itself, so it cannot also use `.loc`";
    reporter.errorAt(lines.firstAt!, { code: "duplicate-line-table", message });
    return false;
  }
  return hasOwn(sections, ".debug_info") ? !hasOwn(sections, ".debug_line") : hasRows;
}
