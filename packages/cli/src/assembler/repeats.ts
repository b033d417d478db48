/**
 * Half of a compiler's output is statements that have come before and name no symbol, such as `.byte 0x1` and
 * `movq %rsp, %rbp`. This keeps the bytes that such a statement gave, and copies them when the same text comes again.
 *
 * It reads no syntax. Text is kept only after the grammar has found it to be exactly one statement, and the assembler
 * has appended bytes for it and done nothing else. Keys and bytes are packed in one array, so no string is made.
 */
import type { Statement } from "@tsas/syntax";
import type { Grammar, Reader } from "@tsas/syntax/internal";
import type { Assembler } from "./assembler.js";
import type { Subsection } from "./sections/section.js";

const SLOTS = 1 << 16;
const STORE_WORDS = 1 << 20;
const MOST_KEY_WORDS = 16;
const MOST_BYTES = 16;

// An entry's words: its era, the length of its text, the number of its bytes, the text, and the bytes.
const LENGTH = 1;
const SIZE = 2;
const KEY = 3;

const ENDS_TEXT = 1;
const GIVES_UP = 2;
/** Text with a character that is typical of a symbol or a string is not worth reading to its end. */
const STOPS = new Uint8Array(128);
for (const character of "\n\r;#") STOPS[character.charCodeAt(0)] = ENDS_TEXT;
for (const character of 'L_@"') STOPS[character.charCodeAt(0)] = GIVES_UP;

export class Repeats {
  private readonly slots = new Int32Array(SLOTS);
  private readonly words = new Int32Array(STORE_WORDS);
  private readonly bytes = new Uint8Array(this.words.buffer);
  /** Where the next entry goes. The text that is being looked up is already there. */
  private free = 1;
  /** Entries from an earlier era are void: the processor was another, or a macro may now have their name. */
  private era = 0;
  private setting: unknown = undefined;
  private definitions = 0;

  // The latest text that was not found, and how things stood before it.
  private cursor: Reader["fileCursor"] = undefined;
  private start = -1;
  private end = 0;
  private slot = 0;
  private size = 0;
  private effects = 0;

  constructor(
    private readonly as: Assembler,
    private readonly reader: Reader,
    private readonly boundaries: Grammar["boundaries"],
  ) {}

  /** Carries out the statements that come next, for as long as they are known. */
  replay(): void {
    const { as, reader } = this;
    const { part } = as.output;
    const cursor = (this.cursor = reader.fileCursor);
    this.start = -1;
    if (cursor === undefined || !as.onlyAppends) return;
    if (as.processor.encoder !== this.setting || reader.macros.definitions !== this.definitions) this.forget();
    cursor.at = this.copyKnown(cursor.source.text, cursor.at, part);
    this.size = part.size;
    this.effects = as.effects;
  }

  /** Called after the statement that follows `replay` has been carried out. */
  learn(statement: Statement): void {
    if (statement.start !== this.start) return;
    const { as, words, free } = this;
    const { part } = as.output;
    const cursor = this.reader.fileCursor;
    const size = part.size - this.size;
    if (as.effects !== this.effects || size > MOST_BYTES || cursor !== this.cursor || cursor!.at !== this.end) return;
    if (!as.isPlain(statement)) return;
    const length = this.end - this.start;
    const data = free + KEY + (length >> 2) + 1;
    words[free] = this.era;
    words[free + LENGTH] = length;
    words[free + SIZE] = size;
    for (let i = 0; i < size; i++) this.bytes[4 * data + i] = part.bytes[this.size + i];
    this.slots[this.slot] = free;
    this.free = data + ((size + 3) >> 2);
    if (this.free + KEY + MOST_KEY_WORDS + MOST_BYTES < STORE_WORDS) return;
    this.slots.fill(0);
    this.free = 1;
  }

  private forget(): void {
    this.setting = this.as.processor.encoder;
    this.definitions = this.reader.macros.definitions;
    this.era++;
  }

  /** Gives the offset of the first statement that is left to do. */
  private copyKnown(text: string, at: number, part: Subsection): number {
    const { words, bytes } = this;
    const output = part.bytes;
    for (;;) {
      at = this.boundaries.nextStatement(text, at);
      const entry = at < text.length && part.size + MOST_BYTES <= output.length ? this.find(text, at) : 0;
      if (entry === 0) return at;
      const length = words[entry + LENGTH];
      const size = words[entry + SIZE];
      const from = 4 * (entry + KEY + (length >> 2) + 1);
      for (let i = 0, to = part.size; i < size; i++) output[to + i] = bytes[from + i];
      part.size += size;
      at += length;
    }
  }

  /** The entry for the text at `start`, or 0. */
  private find(text: string, start: number): number {
    const { words } = this;
    const key = this.free + KEY;
    let length = 0;
    let word = 0;
    let hash = 0;
    for (;;) {
      const code = text.charCodeAt(start + length);
      const stop = code < 128 ? STOPS[code] : GIVES_UP;
      if (stop === ENDS_TEXT) break;
      if (stop === GIVES_UP || length === 4 * MOST_KEY_WORDS) return 0;
      word = (word << 7) | code;
      if ((++length & 3) !== 0) continue;
      hash = mix(hash, (words[key + (length >> 2) - 1] = word));
      word = 0;
    }
    const last = length >> 2;
    const slot = mix(hash, (words[key + last] = word)) & (SLOTS - 1);
    const entry = this.slots[slot];
    let differences = (words[entry] ^ this.era) | (words[entry + LENGTH] ^ length);
    for (let i = 0; i <= last; i++) differences |= words[entry + KEY + i] ^ words[key + i];
    if (differences === 0) return entry;
    this.start = start;
    this.end = start + length;
    this.slot = slot;
    return 0;
  }
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x2c1b3c6d);
  return product ^ (product >> 15);
}
