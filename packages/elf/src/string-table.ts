/** A table of NUL-terminated names, which other structures refer to by offset. */
import { encodeText } from "./text.js";

declare const TextEncoder: (new () => { encodeInto(text: string, bytes: Uint8Array): unknown }) | undefined;

const NOT_ASCII = /[\u0080-\uffff]/;
/** Names encoded in one native call. C++ names run to megabytes, and a call or a loop for each would show. */
const BATCH = 128;

export class StringTable {
  size = 1;
  /** ASCII only: any other name has a stand-in of its length here, and its bytes in `encoded`. */
  private readonly names: string[] = [];
  private readonly encoded = new Map<number, Uint8Array>();

  /** Appends a name and returns its offset. The empty name is at 0. */
  add(name: string): number {
    if (name === "") return 0;
    const offset = this.size;
    if (NOT_ASCII.test(name)) {
      const bytes = encodeText(name);
      this.encoded.set(offset, bytes);
      name = " ".repeat(bytes.length);
    }
    this.names.push(name);
    this.size += name.length + 1;
    return offset;
  }

  /** Fills `size` bytes that are still zero. */
  writeTo(bytes: Uint8Array, start: number): void {
    const encoder = typeof TextEncoder === "undefined" ? undefined : new TextEncoder();
    for (let i = 0, at = start + 1; i < this.names.length; i += BATCH) {
      const text = this.names.slice(i, i + BATCH).join("\0");
      if (encoder === undefined) bytes.set(encodeText(text), at);
      else encoder.encodeInto(text, bytes.subarray(at, at + text.length));
      at += text.length + 1;
    }
    for (const [offset, name] of this.encoded) bytes.set(name, start + offset);
  }
}
