/** Directives that define symbols or say what they are. */
import { SHN, STB, STT, STV } from "@tsas/elf";
import { relocatable } from "@tsas/expr";
import { SourceError, type Argument } from "@tsas/syntax";
import type { DirectiveDefinition } from "../extension.js";
import {
  MARK_GLOBAL,
  MARK_LOCAL,
  MARK_TYPE,
  MARK_UNIQUE_OBJECT,
  MARK_VISIBILITY,
  MARK_WEAK,
  UNLISTED,
  USED,
  WEAKLY_USED,
} from "../kernel/generated/rows.js";
import { ZERO_BYTE } from "../program/output.js";
import { quote } from "../wording.js";
import { alignTo } from "./align.js";
import {
  asExpression,
  choiceOf,
  isGiven,
  named,
  nameOf,
  numberOf,
  symbolOf,
  taking,
  textOf,
  valueOf,
} from "./arguments.js";
import type { Arguments, Directives } from "./arguments.js";
import { assign, type AssignmentKind } from "./assign.js";
import { boundaryOf } from "./padding.js";
import type { Needs } from "./tools.js";

type Tools = Needs<"sections" | "output" | "processor" | "policies" | "objectBits">;

/** One of the kernel's `MARK` numbers, and the value that goes with it. */
export type Mark = readonly [number, number];

/** The directives that say one thing of each name in a list. */
export const MARKS: Readonly<Record<string, Mark>> = {
  ".globl": [MARK_GLOBAL, 0],
  ".global": [MARK_GLOBAL, 0],
  ".xdef": [MARK_GLOBAL, 0],
  ".local": [MARK_LOCAL, 0],
  ".weak": [MARK_WEAK, 0],
  ".hidden": [MARK_VISIBILITY, STV.HIDDEN],
  ".internal": [MARK_VISIBILITY, STV.INTERNAL],
  ".protected": [MARK_VISIBILITY, STV.PROTECTED],
};

function marking(mark: Mark): DirectiveDefinition {
  return taking("name, ...", (tools, args) => {
    for (const argument of args) {
      if (isGiven(argument) && !tools.symbols.mark(symbolOf(tools, argument), ...mark))
        throw new SourceError("bad-binding", "a symbol cannot be both weak and common");
    }
  });
}

function assignment(kind: AssignmentKind): DirectiveDefinition {
  return taking("name, value", (tools: Tools, [name, value]) => {
    assign(tools, name.kind === "here" ? "." : nameOf(name).name, name, asExpression(value), kind);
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

export function typeMark(argument: Argument): Mark {
  const chosen = choiceOf(argument, "a symbol type", TYPES);
  return chosen === UNIQUE_OBJECT ? [MARK_UNIQUE_OBJECT, 0] : [MARK_TYPE, chosen];
}

const type = taking("name, @type[, #visibility]", (tools, [name, kind, visibility]) => {
  const symbol = symbolOf(tools, name);
  tools.symbols.mark(symbol, ...typeMark(kind));
  if (visibility !== undefined) symbol.detailed().visibility = choiceOf(visibility, "a visibility", VISIBILITIES);
});

const size = taking("name, size", (tools, [name, expression]) => {
  tools.symbols.setSize(symbolOf(tools, name), valueOf(tools, expression), tools.reporter.locate(expression));
});

function sizeOf(tools: Tools, argument: Argument): number {
  return numberOf(tools, argument, "the size", 0, tools.objectBits === 32 ? 0xffff_ffff : undefined);
}

/** A label and `bytes` bytes, after all that the section's own statements put there. */
function allocate(tools: Tools, section: string, name: Argument, bytes: number, boundary: number): void {
  const symbol = tools.symbols.claim(nameOf(name).name, name.start);
  tools.sections.within(tools.sections.get({ name: section }).subsection(1), () => {
    alignTo(tools, boundary);
    tools.output.place(symbol);
    tools.output.repeat(bytes, ZERO_BYTE);
  });
  symbol.detailed().type = STT.OBJECT;
  tools.symbols.setSize(symbol, bytes, tools.reporter.locate(name));
}

/** Storage that the linker allocates, unless the name was declared `.local`: then it goes in `localSection`. */
interface Storage {
  readonly type: number;
  /** The reserved section index. */
  readonly index: number;
  readonly localSection: string;
}

const SMALL: Storage = { type: STT.OBJECT, index: SHN.COMMON, localSection: ".bss" };
const LARGE: Storage = { type: STT.OBJECT, index: SHN.X86_64_LCOMMON, localSection: ".lbss" };
const PER_THREAD: Storage = { type: STT.TLS, index: SHN.COMMON, localSection: ".tbss" };
const COMMON_USAGE = "name, size[, alignment]";

function common(tools: Tools, storage: Storage, [name, sizeArgument, alignment]: Arguments): void {
  const { symbols, reporter } = tools;
  const bytes = sizeOf(tools, sizeArgument);
  const boundary = isGiven(alignment) ? boundaryOf(tools, alignment) : 0;
  const earlier = symbolOf(tools, name);
  if (earlier.details?.isBound && !earlier.isExported)
    return allocate(tools, storage.localSection, name, bytes, boundary);
  const isRepeat = earlier.isCommon;
  const symbol = isRepeat ? earlier : symbols.claim(textOf(name), name.start);
  const details = symbol.detailed();
  if (isRepeat) {
    const message = `${quote(textOf(name))} keeps the size that it was first given`;
    if (symbols.valueIn(symbols.sizeOf(symbol)!) !== bytes)
      reporter.doubt({ code: "common-size", message, span: sizeArgument });
    if (boundary === 0) return;
  } else {
    if (details.binding === STB.WEAK)
      throw new SourceError("bad-binding", `${quote(textOf(name))} cannot be both weak and common`, name);
    if (details.type !== STT.TLS) details.type = storage.type;
    symbols.setSize(symbol, bytes, reporter.locate(sizeArgument));
  }
  details.commonIndex = storage.index;
  details.commonAlignment = boundary || Math.min(2 ** Math.ceil(Math.log2(Math.max(bytes, 1))), 16);
}

/** `natural` gives the alignment where none is written. */
export function localCommon(natural: (bytes: number) => number): DirectiveDefinition {
  return taking(COMMON_USAGE, (tools: Tools, [name, sizeArgument, alignment]) => {
    const bytes = sizeOf(tools, sizeArgument);
    allocate(tools, ".bss", name, bytes, isGiven(alignment) ? boundaryOf(tools, alignment) : natural(bytes));
  });
}

export const threadCommon = taking(COMMON_USAGE, (tools: Tools, args) => common(tools, PER_THREAD, args));

/** Only 64-bit objects tell large from small. Like GNU as, this makes `.lbss` even if nothing goes there. */
export const largeCommon = taking(COMMON_USAGE, (tools: Tools, args) => {
  if (tools.objectBits === 64) tools.sections.get({ name: ".lbss" });
  common(tools, tools.objectBits === 64 ? LARGE : SMALL, args);
});

const SYMVER_OPTIONS = { remove: "remove", local: "local", hidden: "hidden" } as const;

const symver = taking("name, name@version[, visibility]", (tools: Tools, [name, versioned, option]) => {
  const symbol = symbolOf(tools, name);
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
  const versions = (symbol.versions ??= []);
  symbol.detailed().isVersioned = true;
  tools.symbols.versionCount++;
  if (!versions.some((version) => version.name === text))
    versions.push({ name: text, at: tools.reporter.locate(versioned) });
  symbol.plainName = choice ?? symbol.plainName;
});

const weakref = taking("alias, target", (tools: Tools, [alias, target]) => {
  const symbol = symbolOf(tools, target);
  if ((symbol.flags & USED) === 0) symbol.flags |= WEAKLY_USED;
  const reference = tools.symbols.claim(nameOf(alias).name, alias.start);
  reference.definition = relocatable(symbol);
  reference.flags |= UNLISTED;
});

export const SYMBOL_DIRECTIVES: Directives = named({
  ...Object.fromEntries(Object.entries(MARKS).map(([name, mark]) => [name, marking(mark)])),
  // Every undefined symbol is external anyway.
  ".extern .xref": taking("[name, ...]", () => {}),
  ".type": type,
  ".size": size,
  ".set .equ": assignment("set"),
  ".equiv": assignment("once"),
  ".eqv": assignment("formula"),
  ".comm .common .common.s": taking(COMMON_USAGE, (tools: Tools, args) => common(tools, SMALL, args)),
  ".tls_common": threadCommon,
  ".largecomm": largeCommon,
  ".lcomm": localCommon((bytes) => (bytes >= 8 ? 8 : bytes >= 4 ? 4 : bytes >= 2 ? 2 : 1)),
  ".symver": symver,
  ".weakref": weakref,
});
