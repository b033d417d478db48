/** Directives that take up space: alignment, runs of bytes, no-ops, and moving the location counter. */
import { fits, type Expression } from "@tsas/expr";
import { SourceError, type Argument } from "@tsas/syntax";
import { asExpression } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import type { DirectiveDefinition } from "../extension.js";
import { Alignment, negativeCount, Origin, Space, type Fill } from "../layout/padding.js";
import { writeInteger } from "../sections/fixup.js";
import { ZERO_BYTE } from "../sections/output.js";
import { constantOf, isGiven, named, numberOf, quantityOf, taking, type Directives } from "./arguments.js";
import { rangeProblem, writeValue } from "./data.js";

const NOP = 0x90;
export const SINGLE_NOPS = Uint8Array.of(NOP);

/** Without a fill, code is padded with long no-ops and all else with zeros. */
export function alignTo(as: Assembler, boundary: number, fill?: Fill, most = Infinity): void {
  const { output } = as;
  const { section } = output;
  if (boundary <= 1) return;
  if (section === output.absolute) {
    const size = (boundary - (output.part.fragment.address % boundary)) % boundary;
    return output.repeat(size > most ? 0 : size, ZERO_BYTE);
  }
  section.alignment = Math.max(section.alignment, boundary);
  fill ??= section.isCode ? alignmentNops(as) : ZERO_BYTE;
  output.close(new Alignment(boundary, Math.min(most, boundary), fill, as.reporter.locate().start));
}

function alignmentNops({ processor, policies, instructions, reporter }: Assembler): Fill {
  if (!policies.nopsOfLastMode) return processor.nops();
  if (!instructions.runsOn) return processor.nopsOfLastMode(undefined);
  const at = reporter.locate();
  return processor.nopsOfLastMode(() => reporter.doubtAt(at, PADDING_MODE));
}

const PADDING_MODE = {
  code: "padding-mode",
  message: "the code runs into this padding, whose no-ops are for another mode",
  help: "like GNU as, tsas pads for the object's mode, or for 16-bit mode if the source ends in it\njump over the padding, or use `.nops`",
};

/** `**` gives a boxed float, which would spread to every size and address, and slow the whole layout down. */
export function powerOfTwo(power: number): number {
  return power < 31 ? 1 << power : 2 ** power;
}

export function boundaryOf(as: Assembler, argument: Argument, isPower = false): number {
  const largestPower = as.objectBits === 64 ? 52 : 31;
  if (isPower) return powerOfTwo(numberOf(as, argument, "the power of two", 0, largestPower));
  const boundary = numberOf(as, argument, "the alignment", 0, 2 ** largestPower);
  const power = Math.floor(Math.log2(boundary));
  if (boundary === 0 || 2 ** power === boundary) return boundary;
  const help = `it counts bytes: the nearest are ${2 ** power} and ${2 ** (power + 1)}`;
  const asPower = boundary <= 12 ? `\nfor 2 to the power ${boundary}, write ${2 ** boundary} or use .p2align` : "";
  throw new SourceError("bad-alignment", `the alignment ${boundary} is not a power of 2`, argument, help + asPower);
}

export function fillOf(as: Assembler, argument: Argument, size: number): Uint8Array {
  const value = constantOf(as, argument);
  if (!fits(value, 8 * size))
    as.reporter.doubt({ ...rangeProblem(value, size), code: "fill-truncated", span: argument });
  const pattern = new Uint8Array(size);
  writeInteger(pattern, 0, value, size);
  return pattern;
}

function alignment(isPower: boolean, fillSize: number): DirectiveDefinition {
  return taking(`[${isPower ? "power" : "bytes"}[, fill[, most]]]`, (as, [boundary, fill, most]) => {
    // A fill that is left out at the end of the line is 0.
    let pattern = isGiven(fill) ? fillOf(as, fill, fillSize) : fill && !most ? ZERO_BYTE : undefined;
    // In code, a fill of single no-ops asks for no-ops of any length.
    if (fillSize === 1 && pattern?.[0] === NOP && as.output.section.isCode) pattern = undefined;
    const limit = isGiven(most) ? numberOf(as, most, "the most to skip") : 0;
    alignTo(as, isGiven(boundary) ? boundaryOf(as, boundary, isPower) : 0, pattern, limit || Infinity);
  });
}

/** Repeats `fill` a number of times that later code may decide. */
function repeat(as: Assembler, argument: Argument, fill: Fill, unit: number): void {
  const count = quantityOf(as, argument);
  if (typeof count === "object") as.output.close(new Space(count, unit, fill, as.reporter.locate(argument)));
  else if (count < 0) as.reporter.doubt({ ...negativeCount(count), span: argument });
  else if (typeof fill !== "function") as.output.repeat(Number(count), fill);
  else as.output.close(new Space(count, unit, fill, as.reporter.locate(argument)));
}

const MOST_RELOCATED_FILLS = 1024;

function space(unit: number): DirectiveDefinition {
  return taking("count[, fill]", (as, [count, fill]) => {
    if (!isGiven(fill)) return repeat(as, count, new Uint8Array(unit), unit);
    const expression = asExpression(fill);
    if (typeof as.evaluator.resolved(expression) !== "object") return repeat(as, count, fillOf(as, fill, unit), unit);
    const copies = numberOf(as, count, "with a fill that is not known yet, the count", 0, MOST_RELOCATED_FILLS);
    for (let i = 0; i < copies; i++) writeValue(as, expression, unit);
  });
}

const fill = taking("count[, size[, value]]", (as, [count, size, value]) => {
  let unit = isGiven(size) ? numberOf(as, size, "the size") : size ? 0 : 1;
  if (unit > 8) {
    as.reporter.doubt({
      code: "fill-size",
      message: `a size of ${unit} is cut to 8, the most that \`.fill\` takes`,
      span: size,
    });
    unit = 8;
  }
  // Only four bytes come from the value; any more are zeros.
  const pattern = new Uint8Array(unit);
  if (isGiven(value) && unit > 0) pattern.set(fillOf(as, value, Math.min(unit, 4)));
  repeat(as, count, pattern, unit);
});

/** `.org`, and an assignment to `.`. */
export function moveLocationCounter(as: Assembler, goal: Expression, fillByte: Argument | undefined): void {
  const { output } = as;
  const { section } = output;
  if (section === output.absolute) return startStructure(as, goal);
  const pattern = isGiven(fillByte) ? fillOf(as, fillByte, 1) : Uint8Array.of(section.isCode ? as.policies.codeGap : 0);
  output.close(new Origin(quantityOf(as, goal), pattern, as.reporter.locate(goal)));
}

function startStructure(as: Assembler, offset: Argument | undefined): void {
  const { output } = as;
  const [part] = output.absolute.subsections;
  part.fragment.address = isGiven(offset) ? numberOf(as, offset, "the offset", -Number.MAX_SAFE_INTEGER) : 0;
  if (output.part !== part) as.sections.switchTo(part);
}

export const PADDING_DIRECTIVES: Directives = named({
  ".align .balign": alignment(false, 1),
  ".balignw": alignment(false, 2),
  ".balignl": alignment(false, 4),
  ".p2align": alignment(true, 1),
  ".p2alignw": alignment(true, 2),
  ".p2alignl": alignment(true, 4),
  ".skip .space .zero .ds.b .dcb.b": space(1),
  ".ds .ds.w .dcb .dcb.w": space(2),
  ".ds.l .ds.s .dcb.l": space(4),
  ".ds.d": space(8),
  ".ds.x .ds.p": space(10),
  ".fill": fill,
  ".org": taking("offset[, fill]", (as, [goal, byte]) => moveLocationCounter(as, asExpression(goal), byte)),
  ".struct .offset": taking("[offset]", (as, [offset]) => startStructure(as, offset)),
  ".nop": taking("[bytes]", (as, [size]) => {
    as.lines.noteInstruction();
    as.output.reserve(1);
    as.output.repeat(Math.max(isGiven(size) ? Number(constantOf(as, size)) : 1, 1), SINGLE_NOPS);
  }),
  ".nops": taking("bytes[, longest]", (as, [size, longest]) => {
    const limit = isGiven(longest) ? numberOf(as, longest, "the longest no-op", 0, as.processor.longestNop) : 0;
    as.output.reserve(1);
    repeat(as, size, as.processor.nops(limit), 1);
  }),
});
