/** The `.cfi_*` directives, which say how to unwind each procedure. */
import { encodedPointerSize, type EncodedPointer } from "@tsas/elf";
import { dwarfRegister, register } from "@tsas/isa";
import { SourceError, type Argument } from "@tsas/syntax";
import { asExpression, quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import type { DirectiveDefinition } from "../extension.js";
import { isAddress } from "../symbols/resolver.js";
import type { AsmSymbol } from "../symbols/symbol.js";
import { choiceOf, named, nameOf, numberOf, quantityOf, taking, textOf, type Directives } from "./arguments.js";

/** Registers that unwinding knows and instructions cannot name, in 32-bit and 64-bit objects. */
// prettier-ignore
const STATE_REGISTERS: ReadonlyMap<string, readonly [number?, number?]> = new Map([
  ["eflags", [9, 49]], ["rflags", [undefined, 49]], ["fs.base", [undefined, 58]], ["gs.base", [undefined, 59]],
  ["tr", [48, 62]], ["ldtr", [49, 63]], ["mxcsr", [39, 64]], ["fcw", [37, 65]], ["fsw", [38, 66]],
]);

const LARGEST = 2 ** 48;
const OMIT = 0xff;

/** A number, or a register's name with or without its `%`. */
function registerOf(as: Assembler, argument: Argument): number {
  if (argument.kind === "integer") return numberOf(as, argument, "a register's number", 0, 0xffff_ffff);
  const name = argument.kind === "register" || argument.kind === "symbol" ? argument.name.toLowerCase() : "";
  const state = STATE_REGISTERS.get(name);
  const found = state
    ? undefined
    : (register(name) ?? as.evaluator.registerIn(as.evaluator.value(asExpression(argument))));
  if (found === undefined && state === undefined) return numberOf(as, argument, "a register's number", 0, 0xffff_ffff);
  const number = found ? dwarfRegister(found, as.objectBits) : state![as.objectBits === 64 ? 1 : 0];
  if (number !== undefined) return number;
  throw new SourceError(
    "bad-register",
    `%${found?.name ?? name} has no number in ${as.objectBits}-bit unwinding tables`,
    argument,
  );
}

function offsetOf(as: Assembler, argument: Argument): number {
  return numberOf(as, argument, "the offset", -LARGEST, LARGEST);
}

function savedAt(op: "offset" | "valOffset", fromCfaRegister = false): DirectiveDefinition {
  return taking("register, offset", (as, [saved, distance]) => {
    const offset = offsetOf(as, distance) - (fromCfaRegister ? as.frames.current().cfaOffset : 0);
    as.frames.checkMultiple(offset, distance);
    as.frames.add({ op, register: registerOf(as, saved), offset });
  });
}

function setCfaOffset(as: Assembler, offset: number, at: Argument): number {
  if (offset < 0) as.frames.checkMultiple(offset, at);
  return (as.frames.current().cfaOffset = offset);
}

function onRegisters(op: "restore" | "undefined" | "sameValue" | "defCfaRegister"): DirectiveDefinition {
  return taking("register, ...", (as, args) => {
    for (const argument of args) as.frames.add({ op, register: registerOf(as, argument) });
  });
}

function pointerOf(
  as: Assembler,
  encodingArgument: Argument,
  argument: Argument | undefined,
): EncodedPointer<AsmSymbol> | undefined {
  const encoding = numberOf(as, encodingArgument, "the encoding", 0, 0xff);
  if (encoding === OMIT) return undefined;
  if (encodedPointerSize(encoding, as.objectBits) === undefined) {
    throw new SourceError(
      "bad-arguments",
      "a pointer's encoding must have a fixed size, and be absolute or PC-relative",
      encodingArgument,
    );
  }
  const value = argument && quantityOf(as, argument);
  if (value !== undefined && isAddress(value))
    return { encoding, value: { target: value.plus, offset: Number(value.constant) } };
  if (value !== undefined && typeof value !== "object" && (encoding & 0x70) === 0) return { encoding, value };
  throw new SourceError("bad-arguments", "a symbol must follow the encoding", argument);
}

/** A byte of `.cfi_escape` may be a distance in the code. */
function whenKnown(as: Assembler, argument: Argument, store: (byte: number) => void): void {
  const value = quantityOf(as, argument);
  if (typeof value !== "object") return store(numberOf(as, argument, "a byte", -255, 255));
  const at = as.reporter.locate(argument);
  as.afterLayout.push((resolver) => {
    const byte = resolver.reduce(value, at);
    if (typeof byte === "number" && Math.abs(byte) <= 255) store(byte);
    else as.reporter.errorAt(at, { code: "not-constant", message: "this must come to a constant that fits a byte" });
  });
}

const FORMATS = { ".eh_frame": "eh_frame", ".debug_frame": "debug_frame" } as const;

export const FRAME_DIRECTIVES: Directives = named({
  ".cfi_sections": taking("[section, ...]", (as, args) => {
    const unsupported = args.find((argument) => [".sframe", ".eh_frame_entry"].includes(textOf(argument)));
    if (unsupported)
      throw new SourceError("unsupported", `${quote(textOf(unsupported))} is not supported`, unsupported);
    as.frames.chooseFormats(args.map((argument) => choiceOf(argument, "a section for unwinding tables", FORMATS)));
  }),
  ".cfi_startproc": taking("[simple]", (as, [simple]) => {
    as.frames.open(simple !== undefined && choiceOf(simple, "an option of `.cfi_startproc`", { simple: true }));
  }),
  ".cfi_endproc": taking("", (as) => as.frames.close()),
  ".cfi_def_cfa": taking("register, offset", (as, [base, offset]) => {
    as.frames.add({
      op: "defCfa",
      register: registerOf(as, base),
      offset: setCfaOffset(as, offsetOf(as, offset), offset),
    });
  }),
  ".cfi_def_cfa_register": onRegisters("defCfaRegister"),
  ".cfi_def_cfa_offset": taking("offset", (as, [offset]) => {
    as.frames.add({ op: "defCfaOffset", offset: setCfaOffset(as, offsetOf(as, offset), offset) });
  }),
  ".cfi_adjust_cfa_offset": taking("change", (as, [change]) => {
    as.frames.add({
      op: "defCfaOffset",
      offset: setCfaOffset(as, as.frames.current().cfaOffset + offsetOf(as, change), change),
    });
  }),
  ".cfi_offset": savedAt("offset"),
  ".cfi_rel_offset": savedAt("offset", true),
  ".cfi_val_offset": savedAt("valOffset"),
  ".cfi_register": taking("register, saved_in", (as, [saved, holder]) => {
    as.frames.add({ op: "register", register: registerOf(as, saved), savedIn: registerOf(as, holder) });
  }),
  ".cfi_restore": onRegisters("restore"),
  ".cfi_undefined": onRegisters("undefined"),
  ".cfi_same_value": onRegisters("sameValue"),
  ".cfi_remember_state": taking("", ({ frames }) => {
    frames.add({ op: "rememberState" });
    frames.current().rememberedOffsets.push(frames.current().cfaOffset);
  }),
  ".cfi_restore_state": taking("", ({ frames }) => {
    const offset = frames.current().rememberedOffsets.pop();
    if (offset === undefined)
      throw new SourceError("unmatched", "this `.cfi_restore_state` has no `.cfi_remember_state`");
    frames.add({ op: "restoreState" });
    frames.current().cfaOffset = offset;
  }),
  ".cfi_window_save .cfi_negate_ra_state": taking("", (as) => as.frames.add({ op: "windowSave" })),
  ".cfi_escape": taking("byte, ...", (as, args) => {
    const bytes = args.map(() => 0);
    as.frames.add({ op: "escape", bytes });
    args.forEach((argument, i) => whenKnown(as, argument, (byte) => (bytes[i] = byte)));
  }),
  ".cfi_val_encoded_addr": taking("register, encoding, symbol", (as, [saved, encoding, value]) => {
    const pointer = pointerOf(as, encoding, value);
    if (pointer === undefined) throw new SourceError("bad-arguments", "this address cannot be omitted", encoding);
    as.frames.add({ op: "valEncodedAddress", register: registerOf(as, saved), pointer });
  }),
  ".cfi_label": taking("name", (as, [name]) => {
    as.frames.add({ op: "label", target: as.symbols.mention(nameOf(name).name, name.start) });
  }),
  ".cfi_personality": taking("encoding[, symbol]", (as, [encoding, value]) => {
    as.frames.current().personality = pointerOf(as, encoding, value);
  }),
  ".cfi_lsda": taking("encoding[, symbol]", (as, [encoding, value]) => {
    as.frames.current().lsda = pointerOf(as, encoding, value);
  }),
  ".cfi_return_column": taking("register", (as, [column]) => {
    const number = registerOf(as, column);
    if (number > 0xff) throw new SourceError("out-of-range", "the return column must be from 0 to 255", column);
    as.frames.advance().returnColumn = number;
  }),
  ".cfi_signal_frame": taking("", (as) => (as.frames.advance().signalFrame = true)),
});
