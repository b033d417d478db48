/** A mistake, before its offsets have been turned into a file, line and column. */
import type { Span } from "@tsas/expr";

export interface Problem {
  /** Stable, such as `unknown-mnemonic`. */
  readonly code: string;
  readonly message: string;
  readonly help?: string | undefined;
  /** The culprit, in the text of the statement at hand. Default: the whole statement. */
  readonly span?: Span | undefined;
}

/** Abandons one statement. Rules and directives throw it once they know that the text is meant for them, and wrong. */
export class SourceError extends Error implements Problem {
  override readonly name = "SourceError";

  constructor(
    readonly code: string,
    message: string,
    readonly span?: Span | undefined,
    readonly help?: string | undefined,
  ) {
    super(message);
  }
}

/** A limit was passed, so nothing more is read. `limit` is its name, if it can be changed. */
export function limitError(message: string, span?: Span, help?: string, limit?: string): SourceError {
  const cures = [help, limit && `if this is meant, raise the limit with --limit ${limit}=N`];
  return new SourceError("limit", message, span, cures.filter((cure) => cure !== undefined).join("\n") || undefined);
}

/**
 * The problem that a thrown value stands for; anything else is thrown on. It goes by name, since a plugin may have a
 * copy of these classes of its own.
 */
export function problemOf(thrown: unknown): Problem {
  const error = thrown as Partial<SourceError> | undefined;
  const name: string | undefined = error?.name;
  if (name === "SourceError" || name === "EvaluationError") {
    const { code, message, help, span } = thrown as SourceError;
    return { code, message, help, span: span && { start: span.start, end: span.end } };
  }
  // With the nesting limit raised far enough, the JavaScript stack gives out first.
  if (thrown instanceof RangeError && thrown.message.includes("stack")) {
    return { code: "limit", message: "this is nested too deeply" };
  }
  throw thrown;
}

const LONGEST_QUOTE = 60;

/** The user's text, for a message. */
export function quote(text: string): string {
  return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text}\``;
}
