/**
 * To load the grammar and the encoder, and to prepare a few hundred shapes in code that is still cold, takes longer than
 * to assemble a file of middling size. So the command comes with the plans of the commonest, which the bundler has made
 * from `shapes.ts` in the usual way. A short source that needs no others is assembled by them alone.
 */
import { assembleByPlans } from "../../assembler/by-plans.js";
import { asciiText, Kernel } from "../../assembler/kernel/kernel.js";
import type { AssembleOptions, AssembleResult, InputFile } from "../../index.js";
import type { Settings } from "../flags/settings.js";
import { commonPlans } from "./plans.js";
import { INTEL_SWITCH, STARTS, type StartName } from "./starts.js";

/** A compiler says this early which syntax it writes. */
const HEAD_SIZE = 512;

/** Once it has taken them, the process adds plans of its own, which a second start would lose. */
let hasPlans = false;
/** A process that assembles a second time, as those of `--serve` do, is better off with the engine. */
let isFirstTime = true;

function kernelFor(name: StartName): Kernel {
  return Kernel.withPlans((allocate) => commonPlans(name, allocate));
}

/** Gives the plans to the assemblies that follow. Only the first call does anything. */
export async function takeHeadStart(name: StartName, kernel?: Kernel): Promise<void> {
  const { adoptPlans } = await import("../general-way.js");
  if (!hasPlans) adoptPlans(STARTS[name], kernel ?? kernelFor(name));
  hasPlans = true;
}

/** What `assemble()` gives. */
export async function assembleWithHeadStart(
  sources: readonly InputFile[],
  options: AssembleOptions,
  settings: Settings,
): Promise<AssembleResult> {
  const name = startFor(sources, settings);
  if (name !== undefined) {
    const kernel = kernelFor(name);
    // An Intel kernel stands in the setting after the switch, which may yet turn out to be in a comment.
    const mayBeEnough = isFirstTime && sources.length === 1 && !name.startsWith("intel");
    isFirstTime = false;
    const object = mayBeEnough ? assembleByPlans(kernel, STARTS[name].options, sources[0], options) : undefined;
    if (object !== undefined) return { object, diagnostics: [], omittedErrors: 0, printed: [] };
    await takeHeadStart(name, kernel);
  }
  return (await import("../general-way.js")).assemble(sources, options);
}

/** A wrong guess costs only time. */
export function startFor([source]: readonly InputFile[], { dialect, bits, plugins }: Settings): StartName | undefined {
  if (hasPlans || source === undefined || plugins.length > 0) return undefined;
  return dialect === "gnu" && headOf(source).includes(INTEL_SWITCH) ? `intel${bits}` : `${dialect}${bits}`;
}

function headOf({ content }: InputFile): string {
  return typeof content === "string"
    ? content.slice(0, HEAD_SIZE)
    : asciiText(content, 0, Math.min(content.length, HEAD_SIZE));
}
