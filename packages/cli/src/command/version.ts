import manifest from "../../package.json" with { type: "json" };
import type { DialectName } from "./flags/settings.js";

export const VERSION = manifest.version;

/**
 * What `--version` prints, and what `-v` and `-V` announce. Build scripts learn what an assembler takes from these
 * lines: Linux and glibc want "GNU assembler" first and the number last, OpenSSL the words "GNU assembler version".
 */
export const VERSION_LINES: Record<DialectName, { readonly printed: string; readonly announced: string }> = {
  solaris: { printed: `tsas ${VERSION}`, announced: `tsas ${VERSION}` },
  gnu: {
    printed: `GNU assembler stand-in (tsas ${VERSION}) 2.40`,
    announced: `tsas ${VERSION}, a stand-in for GNU assembler version 2.40`,
  },
};
