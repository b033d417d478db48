/** Turns arguments into settings. */
import { basename } from "node:path";
import { UsageError } from "../errors.js";
import type { FlagTable } from "./flag.js";
import { gnuFlags } from "./gnu.js";
import { matchFlag } from "./match.js";
import { refusedFlag, refuseTypographicDash, unknownFlag, wrongChoice } from "./mistakes.js";
import { peekAtFlag } from "./peek.js";
import { Settings, type DialectName } from "./settings.js";
import { solarisFlags } from "./solaris.js";

/** Each is made when it is asked for, since a run needs only one. */
export const FLAG_TABLES: Record<DialectName, () => FlagTable> = { solaris: solarisFlags, gnu: gnuFlags };

export function parseArguments(args: readonly string[]): Settings {
  const settings = new Settings(peekAtFlag(args, "--dialect") === "gnu" ? "gnu" : "solaris");
  const [table, other] = settings.dialect === "gnu" ? [gnuFlags(), solarisFlags] : [solarisFlags(), gnuFlags];

  for (let i = 0; i < args.length; i++) {
    const argument = args[i];
    if (argument === "--") {
      settings.files.push(...args.slice(i + 1));
      break;
    }
    if (argument === "-" || !argument.startsWith("-")) {
      if (argument.charCodeAt(0) > 0x7f) refuseTypographicDash(argument);
      settings.files.push(argument);
      continue;
    }
    const match = matchFlag(table, argument);
    if (match === undefined) throw unknownFlag(argument, table, other());
    const { flag, name } = match;
    if (flag.refused) throw refusedFlag(argument, match);

    const value = match.value ?? args[++i] ?? "";
    if (value === "" && flag.spellings.some((spelling) => requiresValue(spelling, name))) {
      throw new UsageError(`${name} needs a value`, flag.choices && `it takes ${flag.choices.join(", ")}`);
    }
    if (value !== "" && flag.choices?.includes(value) === false) throw wrongChoice(name, value, flag.choices);
    flag.apply?.(settings, value);
  }
  if (settings.explain !== undefined) checkExplain(settings);
  else if (settings.dialect === "gnu" && settings.files.length === 0) settings.files.push("-");
  checkFormat(settings);
  return settings;
}

function checkExplain({ files, output, format, translate, listing, dependencyFile, cpp, m4 }: Settings): void {
  if (files.length > 0) {
    throw new UsageError(
      "--explain takes one argument, and no files",
      "put the instruction in single quotes: --explain 'addl $1, %eax'",
    );
  }
  if (output || format !== "elf" || translate || listing || dependencyFile || cpp || m4) {
    throw new UsageError("--explain only prints", "leave out the flags for other outputs, cpp and m4");
  }
}

function checkFormat({ format, origin, entry, query }: Settings): void {
  if (query !== undefined) return;
  if (origin !== undefined && format === "elf") {
    throw new UsageError("an object has no address, so --origin does not apply", "add --format=bin, hex or exe");
  }
  if (entry !== undefined && format !== "exe")
    throw new UsageError("only an executable has an entry", "add --format=exe");
}

function requiresValue(spelling: string, name: string): boolean {
  return spelling.startsWith(`${name}<`) || spelling.startsWith(`${name} <`);
}

export function outputOf({ output, format, dialect, files }: Settings): string {
  if (output !== undefined) return output;
  if (format === "hex") return "-";
  if (format === "bin") return `${files[0] === "-" ? "a" : basename(files[0]).replace(/\.[sSo]$/, "")}.bin`;
  if (format === "exe" || dialect === "gnu" || files[0] === "-") return "a.out";
  return `${basename(files[0]).replace(/\.[sS]$/, "")}.o`;
}
