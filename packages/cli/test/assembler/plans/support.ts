/** Assembles a source with and without the engine's shortcuts: prepared statements, and the kernel's plain fixups. */
import { writeColumns } from "@tsas/elf";
import { expect } from "vitest";
import { assembleWith } from "../../../src/assembler/assemble.js";
import { Kernel } from "../../../src/assembler/kernel/kernel.js";
import { assemble, gnu, solaris, type AssembleOptions } from "../../../src/index.js";

/** In a source this long, each shape is prepared when it is first seen. */
export const LONG = `# ${"-".repeat(40_000)}\n`;

const asText = (_, value) => (typeof value === "bigint" ? `${value}n` : value);

function outcome(source: string | Uint8Array, options: AssembleOptions, takesShortcuts: boolean) {
  const { object, listing, ...rest } = assembleWith(source, options, { takesShortcuts, write: writeColumns });
  const hex = (bytes?: Uint8Array) => bytes && Buffer.from(bytes).toString("hex");
  const entries = listing?.map((entry) => JSON.stringify({ ...entry, bytes: hex(entry.bytes) }, asText));
  return { ...rest, entries, object: hex(object) };
}

/** Gives the messages. The listing comes first, since a difference there names its line. */
export function expectSameEitherWay(source: string, options: AssembleOptions = {}) {
  const all = { maxErrors: 0, listing: true, ...options };
  const want = outcome(source, all, false);
  // Bytes are scanned as they stand, and text is copied for that.
  for (const got of [outcome(Buffer.from(source), all, true), outcome(source, all, true)]) {
    const wrong = got.entries?.findIndex((entry, i) => entry !== want.entries?.[i]) ?? -1;
    expect(got.entries?.[wrong]).toBe(want.entries?.[wrong]);
    if (JSON.stringify(got) !== JSON.stringify(want)) expect(got).toEqual(want);
  }
  return want.diagnostics;
}

/** As it is, and then without the lines that have errors, so that there is an object to compare too. */
export function expectSameWithoutErrors(lines: string[], options: AssembleOptions = {}) {
  for (let round = 0; round < 8; round++) {
    const errors = expectSameEitherWay(`${LONG}${lines.join("\n")}\n`, options).filter(
      ({ severity }) => severity === "error",
    );
    if (errors.length === 0) return lines.length;
    const wrong = new Set(errors.flatMap(({ line, notes }) => [line, ...notes.map((note) => note.line)]));
    lines = lines.filter((_, i) => !wrong.has(i + 2));
  }
  return 0;
}

export function kernelWith(plans: Uint8Array) {
  return Kernel.withPlans((allocate) => {
    const room = allocate(plans.length);
    room.set(plans);
    return room;
  });
}

/** How many statements reach the grammar. */
export function countParsed(source: string, { dialect, ...options }: AssembleOptions) {
  let count = 0;
  const lint = () => void count++;
  const counting = { ...(dialect === "gnu" ? gnu : solaris), lint, pure: { reserved: [], bareRegisters: false } };
  expect(assemble(LONG + source, { ...options, dialect: counting }).diagnostics).toEqual([]);
  return count;
}
