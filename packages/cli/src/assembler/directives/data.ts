/** Directives that write values: integers, floats, strings and files. */
import { bcdBytes, fits, floatBytes, integer, type Expression, type FloatFormat, type Integer } from "@tsas/expr";
import { SourceError, textBytes, type Argument, type Problem } from "@tsas/syntax";
import { asExpression, quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import type { DirectiveDefinition } from "../extension.js";
import { Leb128 } from "../layout/numbers.js";
import { checkField } from "../object/modifiers.js";
import { SIGNED, writeInteger } from "../sections/fixup.js";
import { constantOf, isGiven, named, numberOf, quantityOf, stringOf, taking, type Directives } from "./arguments.js";

/** GNU as is silent about a value that is too negative by less than a bit, so that has a code of its own. */
export function rangeProblem(value: Integer, size: number, isSigned = false): Problem {
  const bits = 8 * size;
  const half = 1n << BigInt(bits - 1);
  const range = `${-half} to ${(isSigned ? half : 2n * half) - 1n}`;
  return {
    code: !isSigned && value < 0 && value > -(2 ** bits) ? "value-wraps" : "value-truncated",
    message: `${value} does not fit in ${bits} bits${isSigned ? ", signed" : ""}`,
    help: `the range is ${range}`,
  };
}

function checkFits(as: Assembler, value: Integer, size: number, span: Argument | undefined): void {
  if (!fits(value, 8 * size)) as.reporter.doubt({ ...rangeProblem(value, size), span });
}

export function writeValue(as: Assembler, expression: Expression, size: number, flags = 0): void {
  const value = as.evaluator.value(expression);
  if (as.output.section.watcher?.takesValue(value, size, expression)) return;
  if (typeof value !== "object") {
    if (size < 8 && (value < -128 || value > 255)) checkFits(as, value, size, expression);
    return as.output.integer(value, size);
  }
  if (value.modifier !== undefined) checkField(as, value, size, 0, true, expression);
  as.output.field(value, size, expression, flags);
}

function assumeZero(as: Assembler, { start }: Argument): Expression {
  const span = { start, end: start + 1 };
  as.reporter.doubt({
    code: "missing-value",
    message: "a value is missing here",
    help: "write 0, or drop the comma",
    span,
  });
  return integer(0);
}

function integers(size: number | undefined, flags = 0): DirectiveDefinition {
  return taking("[value, ...]", (as, args) => {
    for (let i = 0; i < args.length; i++) {
      const argument = args[i];
      const value = argument.kind === "omitted" ? assumeZero(as, argument) : asExpression(argument);
      writeValue(as, value, size ?? as.objectBits / 8, flags);
    }
  });
}

/** A literal counts as written, beyond 64 bits and without a sign of its own. */
function wideLiteral(argument: Argument): bigint | undefined {
  if (argument.kind === "integer") return typeof argument.value === "bigint" ? argument.value : undefined;
  const operand = argument.kind === "unary" && argument.operator === "-" ? wideLiteral(argument.operand) : undefined;
  return operand === undefined ? undefined : -operand;
}

function leb128(signed: boolean): DirectiveDefinition {
  return taking("[value, ...]", (as, args) => {
    const { output } = as;
    for (let i = 0; i < args.length; i++) {
      const argument = args[i];
      const value = argument.kind === "integer" ? argument.value : (wideLiteral(argument) ?? quantityOf(as, argument));
      output.section.watcher?.takesValue(value, 0, argument);
      if (typeof value !== "object") {
        output.leb128(value, signed);
      } else {
        output.reserve(1);
        output.close(new Leb128(value, signed, as.reporter.locate(argument)));
      }
    }
  });
}

function floatOf(as: Assembler, argument: Argument, format: FloatFormat): Uint8Array {
  if (argument.kind !== "float") throw new SourceError("missing", "a floating-point number is missing", argument);
  const { text } = argument;
  const { bytes, overflow } = floatBytes(text.startsWith(":") ? "0" : text, format)!;
  if (overflow) {
    const message = `${quote(text)} is too large for a float of ${8 * bytes.length} bits`;
    as.reporter.error({ code: "out-of-range", message, help: "for infinity, write inf", span: argument });
  }
  if (!text.startsWith(":")) return bytes;
  // The bits themselves, from the most significant.
  const digits = text.slice(1).replaceAll("_", "");
  if (digits.length > 2 * bytes.length)
    throw new SourceError("out-of-range", "these are more bits than the float has", argument);
  writeInteger(bytes, 0, BigInt(`0x${digits.padEnd(2 * bytes.length, "0")}`), bytes.length);
  return bytes;
}

function floats(format: FloatFormat): DirectiveDefinition {
  return taking("[number, ...]", (as, args) => {
    for (const argument of args) as.output.bytes(floatOf(as, argument, format));
  });
}

function repeatedFloat(format: FloatFormat): DirectiveDefinition {
  return taking("count, number", (as, [count, value]) => {
    as.output.repeat(numberOf(as, count, "the count"), floatOf(as, value, format));
  });
}

/** `width` is the number of bytes that each byte of the string becomes. */
function strings(terminated: boolean, width = 1): DirectiveDefinition {
  return taking('["string", ...]', (as, args) => {
    for (const argument of args) {
      if (!isGiven(argument)) continue;
      if (width === 1) as.output.text(stringOf(argument));
      else for (const byte of textBytes(stringOf(argument))) as.output.integer(byte, width);
      if (terminated) as.output.integer(0, width);
    }
  });
}

const octa = taking("[value, ...]", (as, args) => {
  for (const argument of args) {
    const value = wideLiteral(argument) ?? constantOf(as, argument);
    checkFits(as, value, 16, argument);
    as.output.integer(value, 16);
  }
});

const includeBinary = taking('"file"[, skip[, count]]', (as, [path, skip, count]) => {
  const { content } = as.readFile(stringOf(path), path);
  const bytes = typeof content === "string" ? textBytes(content) : content;
  const start = isGiven(skip) ? numberOf(as, skip, "the number of bytes to skip", 0, bytes.length) : 0;
  const size = isGiven(count) ? numberOf(as, count, "the count", 0, bytes.length - start) : 0;
  const part = bytes.subarray(start, size === 0 ? undefined : start + size);
  as.output.reserve(Math.min(part.length, 1));
  as.output.repeat(1, part);
});

export const bcd = taking("value, ...", (as, args) => {
  for (const argument of args) {
    const bytes = bcdBytes(wideLiteral(argument) ?? constantOf(as, argument));
    if (bytes === undefined)
      throw new SourceError("out-of-range", "a packed decimal holds at most 18 digits", argument);
    as.output.bytes(bytes);
  }
});

export const extendedFloats = floats("extended");

export const DATA_DIRECTIVES: Directives = named({
  ".byte .dc.b": integers(1),
  ".value .2byte .short .word .hword .dc .dc.w": integers(2),
  ".long .4byte .int .dc.l": integers(4),
  ".slong": integers(4, SIGNED),
  ".quad .8byte": integers(8),
  ".dc.a": integers(undefined),
  ".octa": octa,
  ".uleb128": leb128(false),
  ".sleb128": leb128(true),
  ".hfloat": floats("half"),
  ".bfloat16": floats("bfloat16"),
  ".float .single .ffloat .dc.s": floats("single"),
  ".double .dfloat .dc.d": floats("double"),
  ".tfloat .dc.x": extendedFloats,
  ".dcb.s": repeatedFloat("single"),
  ".dcb.d": repeatedFloat("double"),
  ".dcb.x": repeatedFloat("extended"),
  ".ascii": strings(false),
  ".string .asciz .string8": strings(true),
  ".string16": strings(true, 2),
  ".string32": strings(true, 4),
  ".string64": strings(true, 8),
  ".incbin": includeBinary,
});

/** Those that write the same bytes for the same numbers, wherever they stand. */
export const NUMBER_DIRECTIVES: ReadonlySet<DirectiveDefinition> = new Set(
  ".byte .value .long .quad .uleb128 .sleb128".split(" ").map((name) => DATA_DIRECTIVES[name]),
);
