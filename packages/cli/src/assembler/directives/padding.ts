/** Directives that take up space: alignment, runs of bytes, no-ops, and moving the location counter. */
import { fits, type Expression } from "@tsas/expr";
import { SourceError, type Argument } from "@tsas/syntax";
import type { DirectiveDefinition } from "../extension.js";
import { ORIGIN, SPACE } from "../kernel/generated/rows.js";
import { writeInteger } from "../program/fixup.js";
import { SINGLE_NOPS, ZERO_BYTE, type Fill } from "../program/output.js";
import { negativeCount, rangeProblem } from "../values/ranges.js";
import { alignTo } from "./align.js";
import {
  asExpression,
  constantOf,
  isGiven,
  named,
  numberOf,
  quantityOf,
  taking,
  type Directives,
} from "./arguments.js";
import { writeValue } from "./data.js";
import type { Needs } from "./tools.js";

type Tools = Needs<
  "output" | "sections" | "processor" | "policies" | "objectBits" | "lines" | "watchers" | "modifiers" | "options"
>;

const [NOP] = SINGLE_NOPS;

/** `**` gives a boxed float, which would spread to every size and address, and slow the whole layout down. */
export function powerOfTwo(power: number): number {
  return power < 31 ? 1 << power : 2 ** power;
}

export function boundaryOf(tools: Needs<"objectBits">, argument: Argument, isPower = false): number {
  const largestPower = tools.objectBits === 64 ? 52 : 31;
  if (isPower) return powerOfTwo(numberOf(tools, argument, "the power of two", 0, largestPower));
  const boundary = numberOf(tools, argument, "the alignment", 0, 2 ** largestPower);
  const power = Math.floor(Math.log2(boundary));
  if (boundary === 0 || 2 ** power === boundary) return boundary;
  const help = `it counts bytes: the nearest are ${2 ** power} and ${2 ** (power + 1)}`;
  const asPower = boundary <= 12 ? `\nfor 2 to the power ${boundary}, write ${2 ** boundary} or use .p2align` : "";
  throw new SourceError("bad-alignment", `the alignment ${boundary} is not a power of 2`, argument, help + asPower);
}

export function fillOf(tools: Needs, argument: Argument, size: number): Uint8Array {
  const value = constantOf(tools, argument);
  if (!fits(value, 8 * size))
    tools.reporter.doubt({ ...rangeProblem(value, size), code: "fill-truncated", span: argument });
  const pattern = new Uint8Array(size);
  writeInteger(pattern, 0, value, size);
  return pattern;
}

function alignment(isPower: boolean, fillSize: number): DirectiveDefinition {
  return taking(`[${isPower ? "power" : "bytes"}[, fill[, most]]]`, (tools: Tools, [boundary, fill, most]) => {
    // A fill that is left out at the end of the line is 0.
    let pattern = isGiven(fill) ? fillOf(tools, fill, fillSize) : fill && !most ? ZERO_BYTE : undefined;
    // In code, a fill of single no-ops asks for no-ops of any length.
    if (fillSize === 1 && pattern?.[0] === NOP && !tools.options.literalNopFill && tools.output.section.isCode)
      pattern = undefined;
    const limit = isGiven(most) ? numberOf(tools, most, "the most to skip") : 0;
    alignTo(tools, isGiven(boundary) ? boundaryOf(tools, boundary, isPower) : 0, pattern, limit || Infinity);
  });
}

/** Repeats `fill` a number of times that later code may decide. */
function repeat(tools: Tools, argument: Argument, fill: Fill, unit: number): void {
  const count = quantityOf(tools, argument);
  if (typeof count !== "object" && count < 0) tools.reporter.doubt({ ...negativeCount(count), span: argument });
  else if (typeof count !== "object" && typeof fill !== "function") tools.output.repeat(Number(count), fill);
  else tools.output.close(SPACE, count, argument, fill).unit = unit;
}

const MOST_RELOCATED_FILLS = 1024;

function space(unit: number): DirectiveDefinition {
  return taking("count[, fill]", (tools: Tools, [count, fill]) => {
    if (!isGiven(fill)) return repeat(tools, count, new Uint8Array(unit), unit);
    const expression = asExpression(fill);
    if (typeof tools.evaluator.resolved(expression) !== "object")
      return repeat(tools, count, fillOf(tools, fill, unit), unit);
    const copies = numberOf(tools, count, "with a fill that is not known yet, the count", 0, MOST_RELOCATED_FILLS);
    for (let i = 0; i < copies; i++) writeValue(tools, expression, unit);
  });
}

const fill = taking("count[, size[, value]]", (tools: Tools, [count, size, value]) => {
  let unit = isGiven(size) ? numberOf(tools, size, "the size") : size ? 0 : 1;
  if (unit > 8) {
    tools.reporter.doubt({
      code: "fill-size",
      message: `a size of ${unit} is cut to 8, the most that \`.fill\` takes`,
      span: size,
    });
    unit = 8;
  }
  // Only four bytes come from the value; any more are zeros.
  const pattern = new Uint8Array(unit);
  if (isGiven(value) && unit > 0) pattern.set(fillOf(tools, value, Math.min(unit, 4)));
  repeat(tools, count, pattern, unit);
});

/** `.org`, and an assignment to `.`. */
export function moveLocationCounter(
  tools: Needs<"output" | "sections" | "policies">,
  goal: Expression,
  fillByte: Argument | undefined,
): void {
  const { output } = tools;
  const { section } = output;
  if (output.isAbsolute) return startStructure(tools, goal);
  const pattern = isGiven(fillByte)
    ? fillOf(tools, fillByte, 1)
    : Uint8Array.of(section.isCode ? tools.policies.codeGap : 0);
  output.close(ORIGIN, quantityOf(tools, goal), goal, pattern);
}

function startStructure(tools: Needs<"output" | "sections">, offset: Argument | undefined): void {
  const { output, sections } = tools;
  const address = isGiven(offset) ? numberOf(tools, offset, "the offset", -Number.MAX_SAFE_INTEGER) : 0;
  if (!output.isAbsolute) sections.switchTo(sections.absolute.subsection(0));
  output.fragment.address = address;
}

/** Code is padded with no-ops of one byte. */
function alignPlainly(tools: Tools, boundary: number, fill?: Argument, most?: number): void {
  const usual = tools.output.section.isCode ? SINGLE_NOPS : ZERO_BYTE;
  alignTo(tools, boundary, isGiven(fill) ? fillOf(tools, fill, 1) : usual, most);
}

export const SOLARIS_ALIGNMENTS: Directives = {
  ".align": taking("bytes[, fill[, most]]", (tools: Tools, [bytes, fill, most]) => {
    const boundary = boundaryOf(tools, bytes);
    alignPlainly(tools, boundary, fill, (isGiven(most) && numberOf(tools, most, "the most to skip")) || undefined);
  }),
  ".even": taking("", (tools: Tools) => alignPlainly(tools, 2)),
  ".zalign": taking("bytes, most", (tools: Tools, [boundary, most]) => {
    alignPlainly(tools, boundaryOf(tools, boundary), undefined, numberOf(tools, most, "the most to skip"));
  }),
};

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
  ".org": taking("offset[, fill]", (tools: Tools, [goal, byte]) =>
    moveLocationCounter(tools, asExpression(goal), byte),
  ),
  ".struct .offset": taking("[offset]", (tools: Tools, [offset]) => startStructure(tools, offset)),
  ".nop": taking("[bytes]", (tools: Tools, [size]) => {
    tools.lines.noteInstruction();
    tools.output.reserve(1);
    tools.output.repeat(Math.max(isGiven(size) ? Number(constantOf(tools, size)) : 1, 1), SINGLE_NOPS);
  }),
  ".nops": taking("bytes[, longest]", (tools: Tools, [size, longest]) => {
    const limit = isGiven(longest) ? numberOf(tools, longest, "the longest no-op", 0, tools.processor.longestNop) : 0;
    tools.output.reserve(1);
    repeat(tools, size, tools.processor.nops(limit), 1);
  }),
});
