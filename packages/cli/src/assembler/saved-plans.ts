/**
 * Carries prepared statements from one process to another of the same build. Plans hold nothing of any program, so a
 * process that adopts them stands as if it had itself assembled the source that they came from.
 */
import { assemble } from "./assemble.js";
import { Kernel } from "./kernel/kernel.js";
import type { AssembleOptions } from "./options.js";
import { forgetSettings } from "./statements/settings.js";

/** Plans are kept under the number of their setting. Both processes start from nothing, and so number them alike. */
export interface Start {
  readonly options: AssembleOptions;
  /** It goes through each setting that has plans, and ends in the last. */
  readonly opening: string;
}

/** Throws if the source draws a message, since such a line leaves no plan. */
export function savePlans(start: Start, source: string): Uint8Array {
  Kernel.dropIdle();
  numberSettings(start);
  const [problem] = assemble(start.opening + source, start.options).diagnostics;
  if (problem !== undefined) throw new Error(`${problem.excerpt}: ${problem.message}`);
  return Kernel.borrow(0).savePlans();
}

/** Later assemblies use this kernel, which is from `Kernel.withPlans`. Its plans replace all others. */
export function adoptPlans(start: Start, kernel: Kernel): void {
  // Even if this one is too large to be kept, no other may meet the new numbers.
  Kernel.dropIdle();
  Kernel.giveBack(kernel);
  numberSettings(start);
  kernel.isReused = false;
}

function numberSettings({ options, opening }: Start): void {
  forgetSettings();
  assemble(opening, options);
}
