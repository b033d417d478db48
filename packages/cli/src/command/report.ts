/** Collects what a run has to say, and prints it on standard error as text or as JSON. */
import { formatDiagnostic, type Diagnostic } from "@tsas/syntax";
import { printable } from "@tsas/syntax/internal";
import { caller } from "./caller.js";
import { STDERR } from "./descriptors.js";
import type { CommandError } from "./errors.js";

/** A message that belongs to no line of source. */
export interface Remark {
  readonly severity: "error" | "warning" | "note";
  readonly code: string;
  readonly message: string;
  readonly help?: string;
  /** With `too-many-errors`, how many are left out. */
  readonly count?: number;
}

export type Message = Diagnostic | Remark;

export function omittedErrorsRemark(count: number): Remark {
  const message = `${count} more ${count === 1 ? "error is" : "errors are"} not shown`;
  return { severity: "note", code: "too-many-errors", message, help: "--max-errors=0 shows all", count };
}

export function remarkOf({ code, message, help }: CommandError): Remark {
  return { severity: "error", code, message, help };
}

export async function printMessages(messages: readonly Message[], format: "text" | "json"): Promise<void> {
  if (messages.length === 0 && format === "text") return;
  printOnStandardError(formatMessages(messages, format, await takesColor(STDERR)));
}

export async function takesColor(descriptor: number): Promise<boolean> {
  return (
    !caller().variable("NO_COLOR") && caller().variable("TERM") !== "dumb" && (await caller().isTerminal(descriptor))
  );
}

export function formatMessages(messages: readonly Message[], format: "text" | "json", color: boolean): string {
  if (format === "json") return `${toJson(messages)}\n`;
  const show = (message: Message): string =>
    "file" in message ? formatDiagnostic(message, { color }) : formatRemark(message, color);
  return messages.map((message) => `${show(message)}\n`).join("");
}

export function printOnStandardError(text: string): void {
  try {
    caller().write(STDERR, text);
  } catch {
    // There is nowhere left to say so. The exit status still tells how the run went.
  }
}

function formatRemark({ severity, message, help }: Remark, color: boolean): string {
  const label = color && severity === "error" ? "\x1b[1;31merror:\x1b[0m" : `${severity}:`;
  const helpLines = help?.split("\n").map((line, i) => `  ${i === 0 ? "help:" : "     "} ${printable(line)}`) ?? [];
  return [`tsas: ${label} ${printable(message)}`, ...helpLines].join("\n");
}

/** All in ASCII: JSON itself lets through control characters past 0x7E that some terminals obey. */
function toJson(messages: readonly Message[]): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(messages).replace(/[^ -~]/g, escape);
}
