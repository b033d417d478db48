/**
 * An instance of the WebAssembly kernel, whose source is in `packages/cli/kernel/`. Its memory holds the program's
 * tables. An assembly borrows an instance and gives it back, so the next one finds its plans and its compiled code.
 */
import { textBytes } from "@tsas/syntax";
import { limitError } from "../wording.js";
import { binary } from "./generated/binary.js";
import type { Functions } from "./generated/functions.js";
import {
  AIM_BRANCH,
  DESCRIBE_WORD,
  EXHAUSTED,
  GIVE_UP,
  GROWN,
  KEEP_WIDE,
  LineStateRow,
  MEASURE_SYMBOL,
  MEASURE_TAIL,
  ScanRow,
  StateRow,
  WRITE_TAIL,
} from "./generated/rows.js";
import { Heap } from "./heap.js";

interface Exports extends Functions {
  readonly memory: { readonly buffer: ArrayBuffer };
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: Exports };
};

// What the kernel asks of each room while that room is calling it. `kernel/host.ts` explains each.
export interface ScanHost {
  describeWord(word: string, hasPercent: boolean): number;
}

export interface LayoutHost {
  measureTail(fragment: number): number;
  aimBranch(fragment: number): void;
  giveUp(section: number, lastChanged: number): void;
  writeTail(fragment: number): boolean;
}

export interface ObjectHost {
  measureSymbol(symbol: number): void;
  keepWide(column: number, row: number): void;
}

/** Reads a file into the room that it asks for, and gives that. */
export type Reading = (allocate: (size: number) => Uint8Array) => Uint8Array;

/** A compiler's output has a new name at most about this often. */
const BYTES_PER_NAME = 48;
/** Memory is never given back, so an instance that has used more than this is dropped. */
const LARGEST_KEPT = 48 << 20;
/** As many arguments as a call surely has room for. */
const TEXT_PIECE = 4096;

let module: object | undefined;
let idle: Kernel | undefined;

export class Kernel {
  readonly heap = new Heap();
  readonly call: Functions;
  readonly state: StateRow;
  readonly lineState: LineStateRow;
  readonly scan: ScanRow;
  scanHost: ScanHost | undefined = undefined;
  layoutHost: LayoutHost | undefined = undefined;
  objectHost: ObjectHost | undefined = undefined;
  /** Of the text that `put` was last given, in bytes. */
  textLength = 0;
  /** It has served an earlier assembly. */
  isReused = false;
  private readonly memory: Exports["memory"];

  private constructor() {
    const host = { ask: (question: number, a: number, b: number, c: number) => this.answer(question, a, b, c) };
    const { exports } = new WebAssembly.Instance((module ??= new WebAssembly.Module(binary())), { host });
    this.memory = exports.memory;
    this.heap.look(this.memory.buffer);
    this.call = exports;
    this.state = new StateRow(this.heap, exports.stateRow());
    this.lineState = new LineStateRow(this.heap, exports.lineStateRow());
    this.scan = new ScanRow(this.heap, exports.scanRow());
  }

  /** With empty tables. */
  static borrow(sourceSize: number): Kernel {
    const kernel = idle ?? new Kernel();
    idle = undefined;
    kernel.clear(sourceSize);
    return kernel;
  }

  /**
   * One that has the plans that `savePlans` gave in another process of the same build, and stands in their last setting.
   * They are kept under that process's numbers, so only `adoptPlans` may offer it for borrowing.
   */
  static withPlans(read: Reading): Kernel {
    const kernel = new Kernel();
    const { call, heap, scan } = kernel;
    kernel.clear(0);
    const saved = read((size) => {
      const start = call.keptStart();
      call.keep(start + size - call.keep(0));
      return heap.bytes.subarray(start, start + size);
    });
    heap.bytes.set(saved.subarray(-ScanRow.SIZE), scan.at);
    return kernel;
  }

  savePlans(): Uint8Array {
    const { call, heap, scan } = this;
    heap.bytes.copyWithin(call.keep(ScanRow.SIZE), scan.at, scan.at + ScanRow.SIZE);
    return heap.bytes.slice(call.keptStart(), call.keep(0));
  }

  /** Empties the tables, and keeps the plans. */
  clear(sourceSize: number): void {
    this.call.start(sourceSize / BYTES_PER_NAME);
  }

  /** Nothing may look at its memory afterwards. */
  static giveBack(kernel: Kernel): void {
    kernel.scanHost = kernel.layoutHost = kernel.objectHost = undefined;
    kernel.isReused = true;
    if (kernel.call.used() >>> 0 <= LARGEST_KEPT) idle = kernel;
  }

  /** The next assembly starts with no plans. */
  static dropIdle(): void {
    idle = undefined;
  }

  /** Gives the address of the text's bytes, which stay there until the next call. */
  put(text: string): number {
    const start = this.call.scratch(text.length) >>> 0;
    const { bytes } = this.heap;
    let all = 0;
    for (let i = 0; i < text.length; i++) all |= bytes[start + i] = text.charCodeAt(i);
    this.textLength = text.length;
    if (all < 0x80) return start;
    const encoded = textBytes(text);
    const wider = this.call.scratch((this.textLength = encoded.length)) >>> 0;
    this.heap.bytes.set(encoded, wider);
    return wider;
  }

  /** For text that the kernel has read from the source, which is ASCII. */
  textAt(start: number, length: number): string {
    return asciiText(this.heap.bytes, start >>> 0, length);
  }

  private answer(question: number, a: number, b: number, c: number): number | boolean | void {
    switch (question) {
      case GROWN:
        return this.heap.look(this.memory.buffer);
      case EXHAUSTED:
        throw limitError("the program needs more memory than there is");
      case DESCRIBE_WORD:
        return this.scanHost!.describeWord(this.textAt(a, b), c !== 0);
      case MEASURE_TAIL:
        return this.layoutHost!.measureTail(a);
      case AIM_BRANCH:
        return this.layoutHost!.aimBranch(a);
      case GIVE_UP:
        return this.layoutHost!.giveUp(a, b);
      case WRITE_TAIL:
        return this.layoutHost!.writeTail(a);
      case MEASURE_SYMBOL:
        return this.objectHost!.measureSymbol(a);
      case KEEP_WIDE:
        return this.objectHost!.keepWide(a, b);
    }
  }
}

export function asciiText(bytes: Uint8Array, start: number, length: number): string {
  let text = "";
  for (let at = start; at < start + length; at += TEXT_PIECE) {
    const codes = bytes.subarray(at, Math.min(at + TEXT_PIECE, start + length));
    text += String.fromCharCode.apply(null, codes as unknown as number[]);
  }
  return text;
}
