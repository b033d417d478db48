/** Solaris 11.4 reads `{ }` as a comment, where AVX-512 needs it for masks; so that is an option. */
import { decodeSource } from "../sources.js";

/** Strings, character constants, escapes and other comments are matched only to be passed over. */
const PIECES = /"(?:[^"\\\n]|\\.)*"|'.'|\\.|\/\*[^]*?(?:\*\/|$)|[/#][^\n]*|(\{[^{}]*\})/g;

/** Blanks take their place, so that lines and columns stay. */
export function withoutBraceComments(content: string | Uint8Array): string {
  return decodeSource(content).replace(PIECES, (piece, comment?: string) => comment?.replace(/[^\n]/g, " ") ?? piece);
}
