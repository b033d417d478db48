/** The header that goes before a zlib stream in a compressed section. Compressing is the caller's business. */
import { SHF } from "./constants.js";
import { addressSizeOf } from "./dwarf/section-builder.js";
import { encodeText } from "./text.js";

export interface CompressionOptions {
  /**
   * `gabi` (the default) is for a section with `SHF.COMPRESSED`, aligned to the size of an address. `gnu` is the older
   * way, for a section renamed from `.debug_*` to `.zdebug_*`.
   */
  readonly style?: "gabi" | "gnu";
  readonly bits: 32 | 64;
  /** Of the section before compression. */
  readonly size: number;
  readonly alignment: number;
}

const ELFCOMPRESS_ZLIB = 1;

/** The relocations of such a section count in the bytes that it will have once it is expanded. */
export function isCompressed({ name, flags }: { readonly name: string; readonly flags: number }): boolean {
  return (flags & SHF.COMPRESSED) !== 0 || name.startsWith(".zdebug");
}

export function compressionHeader({ style = "gabi", bits, size, alignment }: CompressionOptions): Uint8Array {
  const word = addressSizeOf(bits);
  const bytes = new Uint8Array(style === "gnu" ? 12 : 3 * word);
  const view = new DataView(bytes.buffer);
  if (style === "gnu") {
    bytes.set(encodeText("ZLIB"));
    view.setBigUint64(4, BigInt(size), false);
    return bytes;
  }
  [ELFCOMPRESS_ZLIB, size, alignment].forEach((value, i) => {
    if (bits === 64) view.setBigUint64(8 * i, BigInt(value), true);
    else view.setUint32(4 * i, value, true);
  });
  return bytes;
}
