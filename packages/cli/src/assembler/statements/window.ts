/**
 * A stretch of whole lines from one source, in the kernel's memory, with a byte for each character. A large source
 * passes through the one window, which costs far less than fresh memory for all of it.
 */
import { asciiText, type Kernel } from "../kernel/kernel.js";
import type { Line } from "../reading.js";
import type { Source } from "../sources.js";

interface Encoder {
  encodeInto(text: string, bytes: Uint8Array): { read: number; written: number };
}
declare const TextEncoder: (new () => Encoder) | undefined;

export const WINDOW_SIZE = 1 << 16;
/** The scanner reads a little past the last line. */
const SLACK = 32;
/** Below this, a loop is faster than a call out of JavaScript. */
const SHORT_TEXT = 128;
const NEWLINE = 0x0a;
/** It stands for any character beyond ASCII. */
const OTHER = 0x80;

let encoder: Encoder | undefined;

export class Window {
  /** What to add to an offset in the source to get its address. */
  shift = 0;
  /** The offset after the last line. */
  end = 0;
  private source: Source | undefined = undefined;
  private start = 0;
  /** Up to here lies a line that no window can hold. */
  private endOfLongLine = 0;
  private address = 0;
  private size = 0;
  private line: Line | undefined = undefined;

  constructor(private readonly kernel: Kernel) {}

  /** Whether the text from `at` to the end of its line is now in the window. */
  show(source: Source, at: number): boolean {
    if (source === this.source && at >= this.start && at < this.endOfLongLine) return at < this.end;
    this.source = source;
    this.start = at;
    this.line = undefined;
    const length = this.copyIn(source, at);
    const newline =
      length === 0 ? -1 : this.kernel.heap.bytes.subarray(this.address, this.address + length).lastIndexOf(NEWLINE);
    this.shift = this.address - at;
    this.end = this.endOfLongLine = at + newline + 1;
    if (newline < 0) this.endOfLongLine = source.text.indexOf("\n", at) + 1;
    return newline >= 0;
  }

  /** The line around `at`, if that fits in the window and its source need not be decoded. */
  lineAt(source: Source, at: number): Line | undefined {
    if (typeof source.content === "string" || !this.show(source, at)) return undefined;
    // To show it may have been to decode it.
    const content = source.content as Source["content"];
    if (typeof content === "string") return undefined;
    const { line } = this;
    if (line !== undefined && at >= line.start && at < line.start + line.text.length) return line;
    // The `indexOf` of a Node.js Buffer takes longer than these loops.
    let start = at;
    let end = at;
    while (start > 0 && content[start - 1] !== NEWLINE) start--;
    while (content[end] !== NEWLINE) end++;
    return (this.line = { text: asciiText(content, start, end + 1 - start), start });
  }

  /** Gives how many characters it has copied. */
  private copyIn(source: Source, at: number): number {
    const { call, heap } = this.kernel;
    const { content } = source;
    const length = Math.max(Math.min(content.length - at, WINDOW_SIZE), 0);
    if (length > this.size) {
      this.size = Math.min(Math.max(length, 2 * this.size), WINDOW_SIZE);
      this.address = call.room(this.size + SLACK) >>> 0;
    }
    if (typeof content === "string") {
      copyText(content, at, length, heap.bytes, this.address);
      return length;
    }
    heap.bytes.set(content.subarray(at, at + length), this.address);
    if (call.isAscii(this.address, length)) return length;
    // From here on, offsets count characters and not bytes.
    return source.text.length > 0 ? this.copyIn(source, at) : 0;
  }
}

function copyText(text: string, start: number, length: number, bytes: Uint8Array, to: number): void {
  if (length > SHORT_TEXT && typeof TextEncoder !== "undefined") {
    encoder ??= new TextEncoder();
    if (encoder.encodeInto(text.slice(start, start + length), bytes.subarray(to, to + length)).read === length) return;
  }
  for (let i = 0; i < length; i++) bytes[to + i] = Math.min(text.charCodeAt(start + i), OTHER);
}
