/** Directives that define symbols or say what they are. */
import { SHN, STB, STT, STV } from "@tsas/elf";
import { relocatable } from "@tsas/expr";
import { SourceError, type Argument } from "@tsas/syntax";
import { asExpression, quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import type { DirectiveDefinition } from "../extension.js";
import { ZERO_BYTE } from "../sections/output.js";
import { assign, type AssignmentKind } from "../symbols/assign.js";
import { UNLISTED, USED, WEAKLY_USED, type Details } from "../symbols/symbol.js";
import {
  choiceOf,
  isGiven,
  named,
  nameOf,
  numberOf,
  symbolOf,
  taking,
  textOf,
  valueOf,
  type Directives,
} from "./arguments.js";
import { alignTo, boundaryOf } from "./padding.js";

function marking(mark: (details: Details) => void): DirectiveDefinition {
  return taking("name, ...", (as, args) => {
    for (const argument of args) if (isGiven(argument)) mark(symbolOf(as, argument).detailed());
  });
}

function assignment(kind: AssignmentKind): DirectiveDefinition {
  return taking("name, value", (as, [name, value]) => {
    assign(as, name.kind === "here" ? "." : nameOf(name).name, name, asExpression(value), kind);
  });
}

const UNIQUE_OBJECT = -1;

// prettier-ignore
const TYPES: Readonly<Record<string, number>> = {
  function: STT.FUNC, STT_FUNC: STT.FUNC, 2: STT.FUNC,
  object: STT.OBJECT, STT_OBJECT: STT.OBJECT, 1: STT.OBJECT,
  common: STT.OBJECT, STT_COMMON: STT.OBJECT, 5: STT.OBJECT,
  tls_object: STT.TLS, tls_obj: STT.TLS, STT_TLS: STT.TLS, 6: STT.TLS,
  notype: STT.NOTYPE, no_type: STT.NOTYPE, STT_NOTYPE: STT.NOTYPE, 0: STT.NOTYPE,
  gnu_indirect_function: STT.GNU_IFUNC, STT_GNU_IFUNC: STT.GNU_IFUNC, 10: STT.GNU_IFUNC,
  gnu_unique_object: UNIQUE_OBJECT,
};

const VISIBILITIES: Readonly<Record<string, number>> = {
  hidden: STV.HIDDEN,
  protected: STV.PROTECTED,
  internal: STV.INTERNAL,
  exported: STV.EXPORTED,
  singleton: STV.SINGLETON,
  eliminate: STV.ELIMINATE,
};

const type = taking("name, @type[, #visibility]", (as, [name, kind, visibility]) => {
  const details = symbolOf(as, name).detailed();
  const chosen = choiceOf(kind, "a symbol type", TYPES);
  if (chosen === UNIQUE_OBJECT) details.binding = STB.GNU_UNIQUE;
  // An indirect function is still a function, and a thread-local object still an object.
  const isNarrower =
    (chosen === STT.FUNC && details.type === STT.GNU_IFUNC) || (chosen === STT.OBJECT && details.type === STT.TLS);
  if (!isNarrower) details.type = chosen === UNIQUE_OBJECT ? STT.OBJECT : chosen;
  if (visibility !== undefined) details.visibility = choiceOf(visibility, "a visibility", VISIBILITIES);
});

const size = taking("name, size", (as, [name, expression]) => {
  const details = symbolOf(as, name).detailed();
  const { start, end } = as.reporter.locate(expression);
  details.size = { value: valueOf(as, expression), start, end };
});

function sizeOf(as: Assembler, argument: Argument): number {
  return numberOf(as, argument, "the size", 0, as.objectBits === 32 ? 0xffff_ffff : undefined);
}

/** A label and `bytes` bytes, after all that the section's own statements put there. */
function allocate(as: Assembler, section: string, name: Argument, bytes: number, boundary: number): void {
  const symbol = as.symbols.claim(nameOf(name).name, name.start);
  as.sections.within(as.sections.get({ name: section }).subsection(1), () => {
    alignTo(as, boundary);
    as.output.place(symbol);
    as.output.repeat(bytes, ZERO_BYTE);
  });
  const details = symbol.detailed();
  details.type = STT.OBJECT;
  details.size = { value: bytes, ...as.reporter.locate(name) };
}

/** Storage that the linker allocates, unless the name was declared `.local`: then it goes in `localSection`. */
function common(symbolType: number, index: number, localSection: string): DirectiveDefinition {
  return taking("name, size[, alignment]", (as, [name, sizeArgument, alignment]) => {
    const bytes = sizeOf(as, sizeArgument);
    const boundary = isGiven(alignment) ? boundaryOf(as, alignment) : 0;
    const { details: earlier } = symbolOf(as, name);
    if (earlier?.binding === STB.LOCAL) return allocate(as, localSection, name, bytes, boundary);
    if (earlier?.common !== undefined) {
      if (earlier.size?.value !== bytes) {
        as.reporter.doubt({
          code: "common-size",
          message: `${quote(textOf(name))} keeps the size that it was first given`,
          span: sizeArgument,
        });
      }
      if (boundary > 0) earlier.common = { alignment: boundary, index };
      return;
    }
    const details = as.symbols.claim(textOf(name), name.start).detailed();
    if (details.binding === STB.WEAK)
      throw new SourceError("bad-binding", `${quote(textOf(name))} cannot be both weak and common`, name);
    details.type = details.type === STT.TLS ? STT.TLS : symbolType;
    details.size = { value: bytes, ...as.reporter.locate(sizeArgument) };
    const natural = Math.min(2 ** Math.ceil(Math.log2(Math.max(bytes, 1))), 16);
    details.common = { alignment: boundary || natural, index };
  });
}

/** `natural` gives the alignment where none is written. */
export function localCommon(natural: (bytes: number) => number): DirectiveDefinition {
  return taking("name, size[, alignment]", (as, [name, sizeArgument, alignment]) => {
    const bytes = sizeOf(as, sizeArgument);
    allocate(as, ".bss", name, bytes, isGiven(alignment) ? boundaryOf(as, alignment) : natural(bytes));
  });
}

export const threadCommon = common(STT.TLS, SHN.COMMON, ".tbss");
const smallCommon = common(STT.OBJECT, SHN.COMMON, ".bss");
const wideCommon = common(STT.OBJECT, SHN.X86_64_LCOMMON, ".lbss");

/** Only 64-bit objects tell large from small. Like GNU as, this makes `.lbss` even if nothing goes there. */
export const largeCommon = taking("name, size[, alignment]", (as, args) => {
  if (as.objectBits === 64) as.sections.get({ name: ".lbss" });
  (as.objectBits === 64 ? wideCommon : smallCommon).run(args, as);
});

export const protect = marking((details) => (details.visibility = STV.PROTECTED));

const SYMVER_OPTIONS = { remove: "remove", local: "local", hidden: "hidden" } as const;

const symver = taking("name, name@version[, visibility]", (as, [name, versioned, option]) => {
  const details = symbolOf(as, name).detailed();
  const text = textOf(versioned);
  if (!/^[^@]+@{1,3}[^@]*$/.test(text)) {
    throw new SourceError(
      "bad-version",
      `${quote(text)} is not a name with a version`,
      versioned,
      "write name@VERSION or name@@VERSION",
    );
  }
  const choice = option && choiceOf(option, "a choice for the plain name", SYMVER_OPTIONS);
  const versions = (details.versions ??= []);
  if (!versions.some((version) => version.name === text))
    versions.push({ name: text, at: as.reporter.locate(versioned) });
  details.plainName = choice ?? details.plainName;
});

const weakref = taking("alias, target", (as, [alias, target]) => {
  const symbol = symbolOf(as, target);
  if ((symbol.flags & USED) === 0) symbol.flags |= WEAKLY_USED;
  const reference = as.symbols.claim(nameOf(alias).name, alias.start);
  reference.definition = relocatable(symbol);
  reference.flags |= UNLISTED;
});

export const SYMBOL_DIRECTIVES: Directives = named({
  // A weak symbol is already global.
  ".globl .global .xdef": marking((details) => (details.binding ||= STB.GLOBAL)),
  ".local": marking((details) => (details.binding = details.binding === STB.WEAK ? STB.WEAK : STB.LOCAL)),
  ".weak": marking((details) => {
    if (details.common !== undefined) throw new SourceError("bad-binding", "a symbol cannot be both weak and common");
    if (details.binding !== STB.GNU_UNIQUE) details.binding = STB.WEAK;
  }),
  ".hidden": marking((details) => (details.visibility = STV.HIDDEN)),
  ".internal": marking((details) => (details.visibility = STV.INTERNAL)),
  ".protected": protect,
  // Every undefined symbol is external anyway.
  ".extern .xref": taking("[name, ...]", () => {}),
  ".type": type,
  ".size": size,
  ".set .equ": assignment("set"),
  ".equiv": assignment("once"),
  ".eqv": assignment("formula"),
  ".comm .common .common.s": smallCommon,
  ".tls_common": threadCommon,
  ".largecomm": largeCommon,
  ".lcomm": localCommon((bytes) => (bytes >= 8 ? 8 : bytes >= 4 ? 4 : bytes >= 2 ? 2 : 1)),
  ".symver": symver,
  ".weakref": weakref,
});
