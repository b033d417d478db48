/** The flags of GNU as that say how code is padded and how branches reach their targets. */
import type { BranchAlignment, BranchKind } from "../../assembler/options.js";
import { UsageError } from "../errors.js";
import type { Flag } from "./flag.js";
import type { Settings } from "./settings.js";

function countIn(value: string, flag: string): number {
  if (!/^(\d+|0x[\da-f]+)$/i.test(value)) throw new UsageError(`${flag} takes a number, not '${value}'`);
  return Number(value);
}

/** Until a flag gives a boundary, nothing is aligned. */
function align({ options }: Settings, change: BranchAlignment): void {
  options.alignBranches = { boundary: 0, ...options.alignBranches, ...change };
}

export const codeFlags = (): readonly Flag[] => [
  {
    spellings: ["-mbranches-within-32B-boundaries"],
    help: "Keep jumps, and pairs that the CPU fuses, from crossing or ending at a multiple of 32 bytes.",
    apply: ({ options }) => (options.alignBranches = { boundary: 32 }),
  },
  {
    spellings: ["-malign-branch-boundary <bytes>"],
    help: "The same for another power of 2 from 16 up, or with 0 for none (default).",
    apply: (settings, bytes) => align(settings, { boundary: countIn(bytes, "-malign-branch-boundary") }),
  },
  {
    spellings: ["-malign-branch <kind[+kind...]>"],
    help: "Which to keep so: any of `jcc`, `fused`, `jmp`, `call`, `ret` and `indirect`. Default: the first three.",
    apply: (settings, kinds) => align(settings, { kinds: kinds.toLowerCase().split("+") as BranchKind[] }),
  },
  {
    spellings: ["-malign-branch-prefix-size <count>"],
    help: "To move a branch, pad each instruction before it to at most this many prefixes, 0 to 5 (default).",
    apply: (settings, count) => align(settings, { prefixes: countIn(count, "-malign-branch-prefix-size") }),
  },
  {
    spellings: ["-n"],
    help: "Where an alignment gives the fill 0x90, pad with that byte and not with longer no-ops.",
    apply: ({ options }) => (options.literalNopFill = true),
  },
  {
    spellings: ["-mshared"],
    help: "Leave to the linker each jump to a global symbol that another module could replace.",
    apply: ({ options }) => (options.preemptibleJumps = true),
  },
];
