/** Says what is wrong with a statement that cannot be read, or whose first word means nothing. */
import { SourceError, type ErrorNode, type Problem } from "@tsas/syntax";
import { keywordAt, nearest, quote } from "@tsas/syntax/internal";
import type { Assembler } from "./assembler.js";
import { unknownMnemonic } from "./instructions/explain.js";

export function reportUnreadable(as: Assembler, statement: ErrorNode): void {
  const { reporter } = as;
  if (!statement.text.includes("\0")) return reporter.error(explain(as, statement));
  const start = statement.start + statement.text.indexOf("\0");
  const help = "this may be a binary file, not assembly source";
  reporter.error({
    code: "binary-file",
    message: "the source holds a NUL byte",
    help,
    span: { start, end: start + 1 },
  });
  // The rest would be one error after another.
  reporter.isHalted = true;
}

/** If the first word is unknown, that is the mistake, whatever the rest looks like. */
function explain(as: Assembler, { text, problem, start }: ErrorNode): Problem {
  const word = keywordAt(text, 0);
  if (!/^[a-z_.][\w.]*(\s+[^\s=:]|$)/i.test(text) || problem.code === "limit") return problem;
  if (word.startsWith(".")) return as.isDirective(word) ? problem : unknownDirective(as, word, start);
  const isKnown = as.processor.encoder.has(word) || as.pseudoInstructions.has(word);
  return isKnown || problem.span?.start === start ? problem : unknownMnemonic(as, word, start);
}

export function unknownDirective(as: Assembler, name: string, start: number): SourceError {
  const guess = as.reporter.isFull ? undefined : nearest(name, [...as.directiveNames(), ...as.macroNames()]);
  const help = as.policies.hintFor?.(name) ?? (guess && `did you mean \`${guess}\`?`);
  const span = { start, end: start + name.length };
  return new SourceError("unknown-directive", `${quote(name)} is not a directive`, span, help);
}
