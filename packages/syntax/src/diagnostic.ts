/** Messages as data. Lines and columns start at 1; a column counts UTF-16 units, and a tab is one. */

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Just past the culprit, on the same line. */
  readonly endColumn: number;
  /** The source line, or the part of a very long one around the culprit. */
  readonly excerpt: string;
  /** The column at which `excerpt` starts. */
  readonly excerptColumn: number;
}

/** A second place that explains a diagnostic: an earlier definition, the call of a macro. */
export interface Note extends Place {
  readonly message: string;
}

export interface Diagnostic extends Place {
  readonly severity: "error" | "warning";
  /** Stable, such as `unknown-mnemonic`. */
  readonly code: string;
  readonly message: string;
  /** The cure, where there is one. May have several lines. */
  readonly help?: string;
  readonly notes: readonly Note[];
}
