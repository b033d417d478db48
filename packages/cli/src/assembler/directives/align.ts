import type { Processor } from "../instructions/processor.js";
import { ZERO_BYTE, type Fill, type Output } from "../program/output.js";

export interface AlignTools {
  readonly output: Output;
  readonly processor: Pick<Processor, "padding">;
}

/** Without a fill, code is padded with long no-ops and all else with zeros. */
export function alignTo({ output, processor }: AlignTools, boundary: number, fill?: Fill, most?: number): void {
  output.align(boundary, fill ?? (output.section.isCode ? processor.padding : ZERO_BYTE), most);
}
