/** What an assembly does before its first statement and after its last, however the statements are carried out. */
import { SHF } from "@tsas/elf";
import { normalize } from "@tsas/expr";
import { alignTo, type AlignTools } from "../directives/align.js";
import { addCapabilities, addComment, addStackNote } from "../directives/notes.js";
import type { Tools } from "../directives/tools.js";
import { REASSIGNABLE, UNLISTED } from "../kernel/generated/rows.js";
import { definitionsOf, type AssembleOptions } from "../options.js";

export function predefine({ symbols, policies }: Pick<Tools, "symbols" | "policies">, options: AssembleOptions): void {
  const define = (name: string, value: number | bigint, flag: number): void => {
    const symbol = symbols.claim(name, 0);
    symbol.definition = value;
    symbol.flags |= flag;
  };
  for (const name in policies.predefined) define(name, policies.predefined[name], UNLISTED);
  for (const [name, value] of definitionsOf(options)) define(name, normalize(value), REASSIGNABLE);
}

/** `features` are those that the code has used, if the object is to list them. */
export function completeSections(
  tools: AlignTools & Pick<Tools, "sections" | "objectBits">,
  options: AssembleOptions,
  features?: ReadonlySet<string>,
): void {
  const { sections } = tools;
  if (options.comment !== undefined) addComment(tools, options.comment);
  if (options.executableStack !== undefined) addStackNote(tools, options.executableStack);
  if (features !== undefined) addCapabilities(tools, features);
  for (const section of sections.with(SHF.MERGE | SHF.STRINGS)) {
    // The linker cuts a merged section into whole entries.
    const { alignment, entrySize } = section;
    if (entrySize > 1) sections.within(section.lastPart, () => alignTo(tools, (entrySize & -entrySize) >>> 0));
    section.alignment = alignment;
  }
}
