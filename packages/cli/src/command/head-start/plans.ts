/** The bundler calls this for each start, and puts a reading of the result in its place. */
import { savePlans } from "../../assembler/saved-plans.js";
import { translate } from "../../translate/translate.js";
import { commonDirectives, commonInstructions } from "./shapes.js";
import { STARTS, type StartName } from "./starts.js";

/** They are put into the room that `allocate` gives. */
export function commonPlans(
  name: StartName,
  allocate = (size: number): Uint8Array => new Uint8Array(size),
): Uint8Array {
  const start = STARTS[name];
  const { bits } = start.options;
  const instructions = commonInstructions(bits);
  const plans = savePlans(
    start,
    (name.startsWith("intel") ? inIntelSyntax(instructions, bits) : instructions) + commonDirectives(bits),
  );
  const room = allocate(plans.length);
  room.set(plans);
  return room;
}

/** As gcc spells it. A displacement stands before the brackets, where a minus makes another shape. */
function inIntelSyntax(source: string, bits: 32 | 64): string {
  return translate(source, { dialect: "gnu", bits, to: "intel" })
    .text!.replaceAll("movsxd", "movsx")
    .replace(/\[rip\+([^\]]+)\]/g, "$1[rip]")
    .replace(/\[ebx\+([^\]]*x@[^\]]+)\]/g, "$1[ebx]")
    .replace(/^(.*)\[([^\]]+)\+8\](.*)$/gm, "$1 8[$2]$3\n$1 -8[$2]$3");
}
