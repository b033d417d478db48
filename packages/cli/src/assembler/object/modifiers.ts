/** Checks an `@name` suffix where it is written, so that a wrong one is reported with its statement. */
import { STT } from "@tsas/elf";
import type { Relocatable, Span } from "@tsas/expr";
import { SourceError } from "@tsas/syntax";
import { nearest, quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import { PC_RELATIVE, SIGNED } from "../sections/fixup.js";
import { spelling, USED, type AsmSymbol } from "../symbols/symbol.js";
import { GOT_SYMBOL, type Modifier } from "./relocation-types.js";

/** The meaning of the suffix that `value` has. */
export function modifierOf(as: Assembler, value: Relocatable<AsmSymbol>, span: Span): Modifier {
  const name = value.modifier!;
  const { modifiers, modeFlags } = as.policies;
  const table = modifiers[as.objectBits];
  if (!Object.hasOwn(table, name)) {
    const other = as.objectBits === 64 ? 32 : 64;
    if (Object.hasOwn(modifiers[other], name)) {
      const message = `\`@${name}\` exists only in ${other}-bit objects`;
      throw new SourceError("bad-modifier", message, span, `assemble with ${modeFlags[other]}`);
    }
    const guess = nearest(name, Object.keys(table));
    const help = as.policies.hintFor?.(`@${name}`) ?? (guess && `did you mean \`@${guess.toUpperCase()}\`?`);
    throw new SourceError("bad-modifier", `${quote(`@${name}`)} is not a kind of relocation`, span, help);
  }
  if (value.plus === undefined) throw new SourceError("bad-modifier", `\`@${name}\` needs a symbol`, span);
  const modifier = table[name];
  if (!modifier.withoutGot) as.symbols.mention(GOT_SYMBOL, span.start).flags |= USED;
  return modifier;
}

/** `isData`: the field belongs to no instruction, so it has no signedness. */
export function checkField(
  as: Assembler,
  value: Relocatable<AsmSymbol>,
  size: number,
  flags: number,
  isData: boolean,
  span: Span,
): void {
  const { types, pcRelative, unsigned } = modifierOf(as, value, span);
  const fail = (problem: string, help?: string): never => {
    throw new SourceError("bad-modifier", `\`@${value.modifier}\` ${problem}`, span, help);
  };
  if (types[size] === undefined) {
    const sizes = Object.keys(types).map((each) => 8 * Number(each));
    if (sizes[0] === 0) fail("only marks a call through a register, as in `call *x@TLSCALL(%rax)`");
    fail(`needs a field of ${sizes.join(" or ")} bits, and this one has ${8 * size}`);
  }
  if (flags & PC_RELATIVE) {
    if (!pcRelative) fail("cannot be the target of a branch or be relative to %rip");
  } else if (
    !isData &&
    as.bits === 64 &&
    size === 4 &&
    unsigned !== "too" &&
    Boolean(flags & SIGNED) === (unsigned === "only")
  ) {
    fail(
      flags & SIGNED
        ? "is unsigned, and the CPU sign-extends this field"
        : "is signed, and the CPU zero-extends this field",
    );
  }
}

/** Marks a symbol that a thread-local relocation names, or gives the reason why it cannot be one. */
export function markThreadLocal(symbol: AsmSymbol, isInTlsSection: boolean): string | undefined {
  const details = symbol.detailed();
  if (details.type === STT.TLS || isInTlsSection) return undefined;
  if (symbol.isDefined || details.type === STT.FUNC) return `${quote(spelling(symbol))} is not a thread-local variable`;
  details.type = STT.TLS;
  return undefined;
}
