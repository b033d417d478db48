/** Failures that belong to no line of source. */
import { getSystemErrorMap } from "node:util";

export class CommandError extends Error {
  constructor(
    /** Stable, like the code of a diagnostic. */
    readonly code: string,
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

/** A wrong command line, for which the exit status is 2. */
export class UsageError extends CommandError {
  constructor(message: string, help?: string) {
    super("command-line", message, help);
  }
}

/** Such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Such as "permission denied", without the name of the system call that Node's own message has. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? error.message;
}
