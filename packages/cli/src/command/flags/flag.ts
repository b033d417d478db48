/** A row of a table of flags. The same rows drive parsing, `--help` and docs/command-line.md. */
import type { Settings } from "./settings.js";

export interface Flag {
  /**
   * Each way to write the flag, as the help shows it:
   *
   *     --32            no value
   *     -o <file>       a value in the next argument, or joined: `-ofile`, `--plugin=file`
   *     -xarch=<arch>   a value joined to the name
   *     -S[<letters>]   the same, but optional
   */
  readonly spellings: readonly string[];
  readonly help: string;
  /** The values that it takes, if they are few. */
  readonly choices?: readonly string[];
  /** Absent if the flag changes no setting. `value` is empty if there is none. */
  readonly apply?: (settings: Settings, value: string) => void;
  /** The flag is known but cannot be honoured, for the reason that `help` gives. */
  readonly refused?: true;
  /** What does the same in the other dialect. */
  readonly counterpart?: string;
}

export interface FlagTable {
  readonly title: string;
  readonly flags: readonly Flag[];
  /** `-version` is `--version`. */
  readonly singleDashLongFlags: boolean;
}
