/** A field whose value is not known where it is written. After the layout it is filled in, or becomes a relocation. */
import type { Integer, Relocatable, Span } from "@tsas/expr";
import type { AsmSymbol } from "../symbols/symbol.js";
import type { Fragment } from "./section.js";

// A fixup's flags.
export const PC_RELATIVE = 1;
/** The CPU sign-extends the field. */
export const SIGNED = 2;
export const BRANCH = 4;
/** The target may be in another module, so a 64-bit branch goes through the PLT. */
export const VIA_PLT = 8;
/** The linker may rewrite this load from the GOT, and must know whether it has a REX prefix. */
export const RELAXABLE = 16;
export const HAS_REX = 32;
/** From `.reloc` or the like: `type` is given, and it is a relocation whatever its target. */
export const FORCED = 64;
export const IMMEDIATE = 128;
/** The bits from here up hold the field's offset in its instruction. */
export const LEAD_SHIFT = 8;

export const NO_RELOCATION = -1;

/** It is its own value, and its span holds locations. For a PC-relative field, the value counts from the field itself. */
export interface Fixup extends Span, Relocatable<AsmSymbol> {
  readonly fragment: Fragment;
  readonly offset: number;
  readonly size: number;
  readonly flags: number;
  // Once it is a relocation, these are its symbol, addend and type.
  plus: AsmSymbol | undefined;
  constant: Integer;
  type: number;
}

export function asRelocatable(value: Integer | Relocatable<AsmSymbol>): Relocatable<AsmSymbol> {
  return typeof value === "object"
    ? value
    : { plus: undefined, minus: undefined, constant: value, modifier: undefined };
}

/** Little-endian, cut or sign-extended to `size` bytes. */
export function writeInteger(bytes: Uint8Array, at: number, value: Integer, size: number): void {
  if (typeof value === "number" && (value | 0) === value) {
    for (let i = 0; i < size; i++, value >>= 8) bytes[at + i] = value;
  } else {
    let rest = BigInt(value);
    for (let i = 0; i < size; i++, rest >>= 8n) bytes[at + i] = Number(rest & 0xffn);
  }
}

/** Little-endian and unsigned, from at most four bytes. */
export function readInteger(bytes: Uint8Array, at: number, size: number): number {
  return bytes.subarray(at, at + size).reduceRight((value, byte) => value * 256 + byte, 0);
}
