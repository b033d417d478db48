/** Joins a laid-out section's fixed bytes and tails into its contents. */
import type { Section } from "../sections/section.js";
import type { Finish } from "./tail.js";

/** Below this, a loop is faster than making the view that a native copy needs. */
const SHORT_COPY = 48;

export function writeContents(section: Section, finish: Finish): void {
  const { subsections, fragments, size, isVirtual } = section;
  if (fragments.length === 1) {
    section.contents = subsections[0].bytes.subarray(0, size);
    return;
  }
  const contents = isVirtual ? undefined : (section.contents = new Uint8Array(size));
  for (const { bytes, fragments: pieces } of subsections) {
    for (const fragment of pieces) {
      const { start, size: fixed, address } = fragment;
      if (fixed > SHORT_COPY) contents!.set(bytes.subarray(start, start + fixed), address);
      else for (let i = 0; i < fixed; i++) contents![address + i] = bytes[start + i];
      fragment.tail?.write(contents, address + fixed, fragment, finish);
    }
  }
}
