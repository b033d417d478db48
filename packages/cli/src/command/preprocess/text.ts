/** Source text on its way through cpp and m4. */
import { textBytes } from "@tsas/syntax";
import { decodeSource } from "@tsas/syntax/internal";

/** Undoes the ways of saving a file that cpp and m4 do not know. */
export function plainText(content: string | Uint8Array): string {
  return decodeSource(content).replaceAll("\r\n", "\n");
}

/** Node is quicker, but would lose the lone surrogates that stand for bytes that are not UTF-8. */
export function toBytes(text: string): Uint8Array {
  return /\p{Surrogate}/u.test(text) ? textBytes(text) : Buffer.from(text);
}

/** A file name as a line marker has it. */
export function quoteName(name: string): string {
  return `"${name.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

export function unquoteName(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(.)/g, (_, escaped: string) => (escaped === "n" ? "\n" : escaped));
}
