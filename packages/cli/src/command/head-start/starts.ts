/** The settings that come with plans. */
import type { Start } from "../../assembler/saved-plans.js";

export const INTEL_SWITCH = ".intel_syntax noprefix";
const INTEL_OPENING = `nop\n${INTEL_SWITCH}\nnop\n`;

export const STARTS = {
  solaris32: { options: { dialect: "solaris", bits: 32 }, opening: "nop\n" },
  solaris64: { options: { dialect: "solaris", bits: 64 }, opening: "nop\n" },
  gnu32: { options: { dialect: "gnu", bits: 32 }, opening: "nop\n" },
  gnu64: { options: { dialect: "gnu", bits: 64 }, opening: "nop\n" },
  intel32: { options: { dialect: "gnu", bits: 32 }, opening: INTEL_OPENING },
  intel64: { options: { dialect: "gnu", bits: 64 }, opening: INTEL_OPENING },
} as const satisfies Record<string, Start>;

export type StartName = keyof typeof STARTS;
