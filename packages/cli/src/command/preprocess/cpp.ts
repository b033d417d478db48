/**
 * `-P`: runs the C preprocessor in traditional mode.
 *
 * cpp gets the source on its standard input, since it may have come through m4 or been mended for cpp's sake. So that
 * `#include "x.h"` still looks beside the file, cpp runs in the file's folder, and the names that it gives to headers
 * are then turned back into names that hold in ours.
 */
import { dirname, isAbsolute } from "node:path";
import type { Settings } from "../flags/settings.js";
import { inFolder, statusOf } from "../inputs.js";
import { quoteName, unquoteName } from "./text.js";
import { toMessages, type Complaint, type TypedFile } from "./messages.js";
import { findTool, runTool, type Preprocessed } from "./tool.js";

/** -undef and -ffreestanding take away the host's macros, such as `linux`. */
const MODE = ["-traditional-cpp", "-undef", "-ffreestanding", "-x", "assembler-with-cpp"];
const SOLARIS_MACROS = ["__sun", "__SVR4", "__unix"];
const PROCESSOR_MACROS = { 32: ["__i386"], 64: ["__amd64", "__x86_64"] };

/** `text` is that of `typed`, or what m4 made of it. */
export async function runCpp(text: string, typed: TypedFile, settings: Settings): Promise<Preprocessed> {
  const folder = !typed.name.startsWith("/dev/") && statusOf(typed.name)?.isFile() ? dirname(typed.name) : ".";
  const here = folder === "." ? "" : inFolder(process.cwd(), "");
  const macros = [...SOLARIS_MACROS, ...PROCESSOR_MACROS[settings.bits]].map((name) => `-D${name}`);
  const search = settings.includeFolders.map((path) => `-I${isAbsolute(path) ? path : here + path}`);
  const input = `#line 1 ${quoteName(typed.name)}\n${shield(text)}\n`;
  const run = await runTool(findTool("cpp"), [...MODE, ...macros, ...settings.cppFlags, ...search, "-"], input, folder);

  // A marker with the flag 1 enters a header. Other names are the user's own, from `#line`.
  const headers = new Map<string, string>();
  const output = run.output.replace(
    /^(# \d+) (".*")((?: \d)*)$/gm,
    (whole, marker: string, quoted: string, flags: string) => {
      const name = unquoteName(quoted);
      if (flags.startsWith(" 1") && name !== typed.name) {
        headers.set(
          name,
          !isAbsolute(name) ? inFolder(folder, name) : name.slice(name.startsWith(here) ? here.length : 0),
        );
      }
      return headers.has(name) ? `${marker} ${quoteName(headers.get(name)!)}${flags}` : whole;
    },
  );

  const complaints: Complaint[] = [];
  const rest: string[] = [];
  for (const said of run.said) {
    const [, file, line, severity, message] =
      /^(\S.*?):(\d+)(?::\d+)?: (?:fatal )?(error|warning): (.*)/.exec(said) ?? [];
    if (file === undefined) rest.push(said);
    else {
      complaints.push({
        severity: severity as Complaint["severity"],
        file: headers.get(file) ?? file,
        line: Number(line),
        message: message.replace(/ \[-W[\w#-]+\]$/, ""),
      });
    }
  }
  return { text: output, includes: [...headers.values()], messages: toMessages(run, complaints, rest, typed) };
}

/**
 * Keeps cpp from silently losing code. It knows no `/` comments, so in one it would take the `/*` of `//*` or `src/*.s`
 * to open a comment of its own, and a last backslash to join the next line to this. And it drops `#ident`.
 */
function shield(text: string): string {
  // In order: #ident; a directive of cpp, where `/` divides; a block comment; a string; a character; `\/`; a comment.
  const pieces =
    /^#[ \t]*ident\b|^#[ \t]*(?:define|if|elif|include)\b(?:\\\n|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|.)*|\/\*[^]*?(?:\*\/|$(?!\n))|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'\\?.'|\\\/(?!\*)|\/.*/gm;
  return text.replace(pieces, (piece) => {
    if (/^#[ \t]*ident/.test(piece)) return ".ident";
    if (!piece.startsWith("/") || piece.startsWith("/*")) return piece;
    return piece.replace(/\/\*(?!.*\*\/)/g, "/ *").replace(/\\[ \t]*$/, "$&.");
  });
}
