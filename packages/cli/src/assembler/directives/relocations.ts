/** Directives that ask for a relocation outright. */
import { relocationSize, EM } from "@tsas/elf";
import { relocatable } from "@tsas/expr";
import { SourceError, type Argument } from "@tsas/syntax";
import { asExpression, nearest, quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import { modifierOf } from "../object/modifiers.js";
import { PLAIN_TYPES } from "../object/relocation-types.js";
import { asRelocatable, FORCED } from "../sections/fixup.js";
import { isAddress } from "../symbols/resolver.js";
import type { SymbolValue } from "../symbols/symbol.js";
import {
  constantOf,
  isGiven,
  named,
  quantityOf,
  symbolOf,
  taking,
  textOf,
  valueOf,
  type Directives,
} from "./arguments.js";

/** The portable names that GNU as also takes, by the size of the field. */
const PORTABLE = /^BFD_RELOC_(NONE|8|16|32|64)(_PCREL)?$/;

function typeOf(as: Assembler, argument: Argument): number {
  const { names, prefix, absolute, pcRelative } = PLAIN_TYPES[as.objectBits];
  const name = textOf(argument).toUpperCase();
  const [, bits, isRelative] = PORTABLE.exec(name) ?? [];
  const short = name.startsWith(prefix) ? name.slice(prefix.length) : bits === "NONE" ? bits : "";
  const type = Object.hasOwn(names, short) ? names[short] : (isRelative ? pcRelative : absolute)[Number(bits) / 8];
  if (type !== undefined) return type;
  const guess = nearest(
    name,
    Object.keys(names).map((each) => prefix + each),
  );
  const help = guess === undefined ? `their names start with ${prefix}` : `did you mean \`${guess}\`?`;
  throw new SourceError(
    "bad-relocation",
    `${quote(name)} is not a relocation of ${as.objectBits}-bit objects`,
    argument,
    help,
  );
}

/** `place` is a label, or an offset in the current section. It may be defined further on. */
function force(as: Assembler, place: SymbolValue, type: number, value: SymbolValue, span: Argument): void {
  const { section } = as.output;
  const at = as.reporter.locate(span);
  const size = relocationSize(as.objectBits === 64 ? EM.X86_64 : EM.I386, type) ?? 0;
  if (section.isVirtual) as.output.reserve(1);
  as.afterLayout.push((resolver) => {
    const label = typeof place === "object" ? resolver.reduce(place, at) : relocatable(section.symbol, place);
    if (!isAddress(label) || label.plus.fragment === undefined || label.plus.fragment.section.isVirtual) {
      return as.reporter.errorAt(at, {
        code: "bad-relocation",
        message: "a relocation's place must be in a section of this file that has contents",
      });
    }
    const { fragment, offset } = label.plus;
    const target = asRelocatable(value);
    const from = offset + Number(label.constant);
    as.output.fixups.add(fragment, from, size, FORCED, target, target.constant, at.start, at.end, type);
  });
}

/** Solaris's `.rel name@type`. */
export const rel = taking("name@type", (as, [argument]) => {
  const value = as.evaluator.value(asExpression(argument));
  if (typeof value !== "object" || value.modifier === undefined) {
    throw new SourceError("bad-arguments", "`.rel` needs a kind of relocation", argument, "write .rel name@type");
  }
  const { types } = modifierOf(as, value, argument);
  force(as, as.output.here(), types[4] ?? types[8] ?? types[0]!, value, argument);
});

const VTINHERIT = 250;
const VTENTRY = 251;

export const RELOCATION_DIRECTIVES: Directives = named({
  ".reloc": taking("place, type[, value]", (as, [place, type, value]) => {
    force(as, quantityOf(as, place), typeOf(as, type), isGiven(value) ? quantityOf(as, value) : 0, place);
  }),
  ".vtable_inherit": taking("child, parent", (as, [child, parent]) => {
    force(as, valueOf(as, child), VTINHERIT, valueOf(as, parent), child);
  }),
  ".vtable_entry": taking("table, offset", (as, [table, offset]) => {
    if (as.objectBits === 32)
      throw new SourceError("unsupported", "`.vtable_entry` is supported only in 64-bit objects");
    force(as, as.output.here(), VTENTRY, relocatable(symbolOf(as, table), constantOf(as, offset)), table);
  }),
});
