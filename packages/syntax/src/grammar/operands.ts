/** The operands of instructions. */
import type { Expression } from "@tsas/expr";
import type { Decorated, Memory, Operand, Rounding } from "../ast.js";
import {
  CLOSE_PAREN,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_PAREN,
  PERCENT,
  skipBlanks,
  skipName,
} from "../combinators/characters.js";
import {
  absent,
  after,
  byFirstCharacter,
  firstOf,
  pattern,
  primitive,
  required,
  sequence,
  stepFor,
  stepOf,
  stepsByCharacter,
  success,
  symbol,
  withSuffix,
  type Parser,
} from "../combinators/core.js";
import { SourceError } from "../problem.js";
import type { Rules } from "./extension.js";
import { expectedError, expecting } from "./mistakes.js";

export function operandRule(rules: Rules): Parser<Operand> {
  const memory = memoryRule(rules);
  const expression = stepOf(rules.expression);
  const immediate = primitive<Operand>((input, start) => {
    const at = skipBlanks(input, start + 1);
    const reply = expression._(input, at);
    if (!reply.status) throw expectedError("a value after `$`", input, at);
    return success<Operand>(reply.index, { kind: "immediate", value: reply.value, start, end: reply.value.end });
  });
  const segmented = after(symbol(":"), required(memory, expecting("an address after the segment")));
  const place = withSuffix(byFirstCharacter<Operand>({ "%": rules.register }, memory), ":", segmented, inSegment);
  const indirect = sequence(
    symbol("*"),
    required(place, expecting("a register or an address after `*`")),
    (_, operand, start): Operand => ({ kind: "indirect", operand, start, end: operand.end }),
  );
  const others = { $: immediate, "*": indirect, "{": rounding };
  const whole = stepOf(withSuffix(byFirstCharacter(others, place), "{", decorationRule(rules), decorate));
  const bare = stepsByCharacter<Operand>({ ...others, "%": rules.register }, memory);
  // Few operands have a segment or a decoration, so the others are spared the rules that look for them.
  return primitive((input, start) => {
    const reply = stepFor(bare, input.charCodeAt(start))._(input, start);
    const next = reply.status ? input.charCodeAt(reply.index) : 0;
    return next === COLON || next === OPEN_BRACE ? whole._(input, start) : reply;
  });
}

function inSegment(first: Operand, { displacement, base, index, scale, end }: Memory): Operand {
  const isName = first.kind === "memory" && first.end === first.displacement?.end && first.segment === undefined;
  const segment = first.kind === "register" ? first : isName ? first.displacement : undefined;
  if (segment === undefined)
    throw new SourceError("bad-segment", "only a segment register can stand before `:`", first);
  return { kind: "memory", segment, displacement, base, index, scale, start: first.start, end };
}

/** `displacement(base, index, scale)`, of which any part may be left out. */
function memoryRule(rules: Rules): Parser<Memory> {
  const expression = stepOf(rules.expression);
  const registers = stepsByCharacter<Expression | undefined>({ "%": rules.register, ",)": absent }, rules.term);

  return primitive((input, start) => {
    let at = start;
    let displacement: Expression | undefined;
    let base: Expression | undefined;
    let index: Expression | undefined;
    let scale: Expression | undefined;
    let end: number;
    if (!opensRegisters(input, at)) {
      const reply = expression._(input, at);
      if (!reply.status) return reply;
      displacement = reply.value;
      at = reply.index;
    }
    if (input.charCodeAt(at) !== OPEN_PAREN) {
      end = displacement!.end;
    } else {
      const open = at;
      for (let part = 0; part === 0 || (part < 3 && input.charCodeAt(at) === COMMA); part++) {
        at = skipBlanks(input, at + 1);
        const reply = (part < 2 ? stepFor(registers, input.charCodeAt(at)) : expression)._(input, at);
        if (!reply.status && part < 2) throw expectedError("a register", input, at);
        if (!reply.status) break;
        if (part === 0) base = reply.value;
        else if (part === 1) index = reply.value;
        else scale = reply.value;
        at = reply.index;
      }
      if (input.charCodeAt(at) !== CLOSE_PAREN) throw expectedError("the `)` that closes the address", input, at);
      end = at + 1;
      at = skipBlanks(input, end);
      if (base === undefined && index === undefined) {
        throw new SourceError("missing", "these brackets hold no register", { start: open, end });
      }
      // In `table(,1)` and `(%eax,1)` the number is a scale, with no index.
      if (index?.kind === "integer" && scale === undefined) [index, scale] = [undefined, index];
    }
    return success<Memory>(at, { kind: "memory", segment: undefined, displacement, base, index, scale, start, end });
  });
}

/** Tells `(%eax)`, `(,%eax,4)` and `(alias,%eax)` from a displacement that starts with a bracket. */
function opensRegisters(input: string, at: number): boolean {
  if (input.charCodeAt(at) !== OPEN_PAREN) return false;
  at = skipBlanks(input, at + 1);
  return input.charCodeAt(at) === PERCENT || input.charCodeAt(skipBlanks(input, skipName(input, at))) === COMMA;
}

const rounding: Parser<Operand> = required(
  pattern(/\{[ \t]*((?:r[nduz]-)?sae)[ \t]*\}/iy, "a rounding mode", (match, start, end) => ({
    kind: "rounding",
    mode: match[1].toLowerCase() as Rounding["mode"],
    start,
    end,
  })),
  (input, at) =>
    expectedError("a rounding mode", input, at + 1, "write {rn-sae}, {rd-sae}, {ru-sae}, {rz-sae} or {sae}"),
);

type Decoration = { readonly start: number; readonly end: number } & Partial<
  Pick<Decorated, "mask" | "zeroing" | "broadcast">
>;

function decorationRule(rules: Rules): Parser<Decoration> {
  const explain = expecting("a mask or broadcast", "write {%k1} to {%k7}, {z}, or a broadcast such as {1to8}");
  const closed = sequence(required(rules.term, explain), required(symbol("}"), expecting("`}`")), (mask, end) => ({
    mask,
    end,
  }));
  return firstOf<Decoration>(
    pattern(/\{[ \t]*z[ \t]*\}/iy, "{z}", (_, start, end) => ({ zeroing: true, start, end })),
    pattern(/\{[ \t]*1to(\d{1,3})[ \t]*\}/iy, "{1toN}", (match, start, end) => ({
      broadcast: Number(match[1]),
      start,
      end,
    })),
    sequence(symbol("{"), closed, (_, rest, start) => ({ ...rest, start })),
  );
}

function decorate(operand: Operand, decoration: Decoration): Operand {
  const { start } = operand;
  const before: Decorated =
    operand.kind === "decorated"
      ? operand
      : { kind: "decorated", operand, mask: undefined, zeroing: false, broadcast: undefined, start, end: start };
  for (const part of ["mask", "zeroing", "broadcast"] as const) {
    if (before[part] && decoration[part]) {
      throw new SourceError("repeated-decoration", `this operand already has a ${part}`, decoration);
    }
  }
  return { ...before, ...decoration, start };
}
