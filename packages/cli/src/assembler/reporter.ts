/**
 * Collects the diagnostics. A problem with the statement at hand comes with offsets in its text. One that shows later,
 * when that text is no longer at hand, comes with the *locations* that were kept for it (see `SourceMap`).
 */
import type { Span } from "@tsas/expr";
import type { Diagnostic, Problem } from "@tsas/syntax";
import type { Severity } from "./extension.js";
import type { AssembleOptions } from "./options.js";
import { describe, type FileLine, type Remark, type SourceMap } from "./sources.js";

const DEFAULT_MAX_ERRORS = 50;
const MOST_WARNINGS = 1000;
/** Past this many, counting the errors only keeps the user waiting. */
const MOST_ERRORS_COUNTED = 200_000;
const MOST_REPEATED_ERRORS = 10_000;

export class Reporter {
  errorCount = 0;
  /** All that it has been told, shown or not. */
  remarks = 0;
  /** A limit was passed, and nothing more should be done. */
  isHalted = false;
  /** The statement at hand, and the location of its text. */
  statement: Span = { start: 0, end: 0 };
  base = 0;
  /** The name of the directive at hand. */
  directive = "";

  private readonly found: { readonly order: number[]; readonly diagnostic: Diagnostic }[] = [];
  /** A repetition makes the same mistake each time round. */
  private readonly seen = new Set<string>();
  private readonly maxErrors: number;
  private readonly maxWarnings: number;
  private warningCount = 0;
  private repeatedErrors = 0;

  constructor(
    private readonly sources: SourceMap,
    private readonly severities: Readonly<Record<string, Severity>>,
    private readonly options: AssembleOptions,
  ) {
    this.maxErrors = (options.maxErrors ?? DEFAULT_MAX_ERRORS) || Infinity;
    this.maxWarnings = this.maxErrors === Infinity ? Infinity : MOST_WARNINGS;
  }

  /** Further errors are only counted, so it is not worth looking for their cure. */
  get isFull(): boolean {
    return this.errorCount >= this.maxErrors;
  }

  get omittedErrors(): number {
    return Math.max(this.errorCount - this.maxErrors, 0);
  }

  /** The locations of a part of the statement at hand. A node that was built, not parsed, gets the whole. */
  locate(span: Span | undefined = this.statement): Span {
    const { start, end } = span.start < 0 ? this.statement : span;
    return { start: this.base + start, end: this.base + end };
  }

  /** The file or the expansion that holds the statement at hand. */
  get source(): { readonly text: string; readonly base: number } {
    return this.sources.sourceAt(this.locate().start);
  }

  /** Of the statement at hand. Inside an expansion, it is the line of the macro's body. */
  fileLine(): FileLine {
    return this.sources.fileLine(this.locate().start);
  }

  /** As `fileLine`, but what comes from a macro belongs to the line of its call. */
  typedLine(): FileLine {
    const { start } = this.locate();
    const call = this.sources.origins(start).findLast(({ body, isRepeat }) => body !== undefined && !isRepeat);
    return this.sources.fileLine(call?.start ?? start);
  }

  error(problem: Problem, remark?: Remark): void {
    this.add("error", problem, this.locate(problem.span), remark);
  }

  /** The dialect decides by the code whether it is an error, a warning or nothing. */
  doubt(problem: Problem, remark?: Remark): void {
    this.doubtAt(this.locate(problem.span), problem, remark);
  }

  errorAt(at: Span, problem: Problem, remark?: Remark): void {
    this.add("error", problem, at, remark);
  }

  doubtAt(at: Span, problem: Problem, remark?: Remark): void {
    this.remarks++;
    const severity = Object.hasOwn(this.severities, problem.code) ? this.severities[problem.code] : "warning";
    const { warnings } = this.options;
    if (severity === "ignore" || (severity === "warning" && warnings === "ignore")) return;
    this.add(warnings === "error" ? "error" : severity, problem, at, remark);
  }

  /** In the order of the source. */
  diagnostics(): Diagnostic[] {
    const byOrder = (a: number[], b: number[]): number => {
      const i = a.findIndex((location, k) => location !== b[k]);
      return i < 0 ? a.length - b.length : a[i] - (b[i] ?? -1);
    };
    return this.found.sort((a, b) => byOrder(a.order, b.order)).map(({ diagnostic }) => diagnostic);
  }

  private add(severity: Diagnostic["severity"], problem: Problem, at: Span, remark: Remark | undefined): void {
    this.remarks++;
    if (this.isHalted) return;
    const isError = severity === "error";
    const isShown = isError ? !this.isFull : this.warningCount <= this.maxWarnings;
    this.isHalted = problem.code === "limit" || (!isShown && isError && this.errorCount >= MOST_ERRORS_COUNTED);
    if (isShown) {
      const key = `${at.start} ${problem.message}`;
      if (this.seen.has(key)) {
        this.isHalted ||= isError && ++this.repeatedErrors > MOST_REPEATED_ERRORS;
        return;
      }
      this.seen.add(key);
    }
    if (isError) this.errorCount++;
    if (!isShown) return;
    if (!isError && this.warningCount++ === this.maxWarnings) {
      problem = { code: "too-many-warnings", message: `after ${MOST_WARNINGS} warnings, the rest are not shown` };
    }
    const order = [at.start, ...this.sources.origins(at.start).map((origin) => origin.start)].reverse();
    this.found.push({ order, diagnostic: describe(this.sources, severity, problem, at, remark) });
  }
}
