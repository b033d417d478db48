/**
 * A compiler that writes `.eh_frame` out by hand cannot know distances in the code, so it always gives the longest
 * advance: `.byte 4` and then `.long .L2-.L1`. Like GNU as, this watches the values go by and shortens those.
 */
import type { Span } from "@tsas/expr";
import type { Assembler } from "../assembler.js";
import { FrameAdvance } from "../layout/numbers.js";
import type { Section, Watcher } from "../sections/section.js";
import type { AsmSymbol, SymbolValue } from "../symbols/symbol.js";

const ADVANCE_LOC4 = 4;

/** What the next value of an entry is. */
type State = "length" | "common entry" | "start" | "size" | "augmentation size" | "augmentation" | "rule" | "distance";

export function watchFrames(as: Assembler, section: Section): void {
  if (/^\.(eh|debug)_frame(?!_)/.test(section.name)) section.watcher ??= new FrameWatcher(as, section);
}

class FrameWatcher implements Watcher {
  private state: State = "length";
  private entryEnd: AsmSymbol | undefined = undefined;
  private augmentationLeft = 0;

  constructor(
    private readonly as: Assembler,
    private readonly section: Section,
  ) {}

  takesValue(value: SymbolValue, size: number, span: Span): boolean {
    if (this.entryEnd?.isDefined) this.state = "length";
    if (this.state === "distance" && size === 4 && this.shorten(value, span)) {
      this.state = "rule";
      return true;
    }
    this.state = this.after(value, size);
    return false;
  }

  private after(value: SymbolValue, size: number): State {
    switch (this.state) {
      case "length":
        this.entryEnd =
          size === 4 && typeof value === "object" && value.plus?.isDefined === false ? value.plus : undefined;
        return this.entryEnd === undefined ? "length" : "common entry";
      case "common entry":
        return "start";
      case "start":
        return "size";
      case "size": {
        const augmentation = this.firstAugmentation();
        return augmentation === undefined ? "length" : augmentation.startsWith("z") ? "augmentation size" : "rule";
      }
      case "augmentation size":
        this.augmentationLeft = typeof value === "number" ? value : Infinity;
        return this.augmentationLeft === 0 ? "rule" : "augmentation";
      case "augmentation":
        return (this.augmentationLeft -= size || -Infinity) === 0 ? "rule" : "augmentation";
      default:
        return size === 1 && value === ADVANCE_LOC4 ? "distance" : "rule";
    }
  }

  /** Of the section's first entry, if that is a common entry of version 1 that counts code in bytes. */
  private firstAugmentation(): string | undefined {
    const { bytes, size } = this.section.subsections[0];
    const head = String.fromCharCode(...bytes.subarray(4, Math.min(size, 32)));
    const id = this.section.name.startsWith(".eh") ? "\0" : "\xff";
    return head.startsWith(`${id.repeat(4)}\x01`) ? /^(z[A-Z]*|)\0\x01/.exec(head.slice(5))?.[1] : undefined;
  }

  private shorten(distance: SymbolValue, span: Span): boolean {
    const { output, reporter } = this.as;
    const isDistance =
      typeof distance === "object" ? distance.minus !== undefined && distance.modifier === undefined : distance >= 0;
    if (!isDistance || output.offset === 0 || output.part.bytes[output.part.size - 1] !== ADVANCE_LOC4) return false;
    output.part.size--;
    output.close(new FrameAdvance(distance, typeof distance === "object" ? 0 : 1, reporter.locate(span)));
    return true;
  }
}
