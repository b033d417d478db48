/** `.bundle_align_mode`: no instruction, or locked run of them, may cross a boundary. Sandboxes check code that way. */
import { SourceError } from "@tsas/syntax";
import type { Assembler } from "../assembler.js";
import { SINGLE_NOPS } from "../directives/padding.js";
import { Branch } from "../layout/branch.js";
import { Alignment } from "../layout/padding.js";
import type { Subsection } from "../sections/section.js";

interface Run {
  readonly padding: Alignment;
  readonly part: Subsection;
  /** The index of its first fragment. */
  readonly first: number;
}

export class Bundles {
  /** 1 when there are none. */
  size = 1;
  private depth = 0;
  private run: Run | undefined = undefined;

  constructor(private readonly as: Assembler) {}

  setSize(size: number): void {
    if (this.depth > 0) throw new SourceError("unmatched", "the size of bundles cannot change after `.bundle_lock`");
    this.size = size;
  }

  lock(): void {
    const { output, reporter } = this.as;
    if (this.size === 1) throw new SourceError("unmatched", "`.bundle_lock` needs a `.bundle_align_mode` before it");
    if (this.depth > 0) return void this.depth++;
    const padding = new Alignment(this.size, 0, SINGLE_NOPS, reporter.locate().start);
    output.close(padding);
    this.depth = 1;
    this.run = { padding, part: output.part, first: output.part.fragments.length - 1 };
  }

  unlock(): void {
    if (this.depth === 0) throw new SourceError("unmatched", "this `.bundle_unlock` has no `.bundle_lock`");
    if (--this.depth > 0) return;
    const { padding, part, first } = this.run!;
    let largest = part.size - part.fragments[first].start;
    for (const { tail } of part.fragments.slice(first)) {
      largest +=
        tail instanceof Branch
          ? tail.longSize
          : tail instanceof Alignment
            ? Math.min(tail.most, tail.boundary - 1)
            : (tail?.size ?? 0);
    }
    if (largest > this.size)
      throw new SourceError("out-of-range", `${largest} bytes do not fit in a bundle of ${this.size}`);
    // The run would cross a boundary exactly when fewer bytes than it has are left before that.
    padding.most = Math.max(largest - 1, 0);
    part.section.alignment = Math.max(part.section.alignment, this.size);
  }

  get isLocked(): boolean {
    return this.depth > 0;
  }
}
