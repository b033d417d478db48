/**
 * Collects the rows of the line table: from `.loc`, or with `-g` from the assembly source itself.
 *
 * Several rows can share an address. Their *view* numbers count up from 0 there, and GCC names each in a symbol.
 */
import { LINE, SHF, type LineRow } from "@tsas/elf";
import { relocatable, type Span } from "@tsas/expr";
import { quote } from "@tsas/syntax/internal";
import type { Assembler } from "../assembler.js";
import { Branch } from "../layout/branch.js";
import type { Fragment, Subsection } from "../sections/section.js";
import { ANONYMOUS, AsmSymbol, type SymbolValue } from "../symbols/symbol.js";
import { FileTable } from "./file-table.js";

/** Until the layout, `offset` is in the fragment. */
export interface Row extends LineRow {
  readonly fragment: Fragment;
  offset: number;
  readonly flags: number;
}

interface Sequence {
  readonly rows: Row[];
  /** Of the last row. */
  view: SymbolValue;
}

/** What `.loc` says of its view: nothing, a symbol to hold it, or that it is 0. */
export type View = AsmSymbol | "reset" | "zero" | undefined;

export class Lines {
  table: FileTable;
  readonly sequences = new Map<Subsection, Sequence>();
  /** Rows are made for the assembly source. A compiler's own `.file` numbers put an end to that. */
  describesSource: boolean;
  version: 2 | 3 | 4 | 5 | undefined;
  marksLabels = false;
  /** Of the first `.loc`. */
  firstAt: Span | undefined = undefined;

  // The row that the next instruction gets.
  isPending = false;
  file = 1;
  line = 1;
  column = 0;
  flags: number = LINE.IS_STATEMENT;
  isa = 0;
  discriminator = 0;

  constructor(private readonly as: Assembler) {
    const { source = false, dwarfVersion, directory = "." } = as.options.debug ?? {};
    this.table = new FileTable(directory);
    this.describesSource = source;
    this.version = dwarfVersion;
  }

  /** Called before each instruction's bytes. */
  noteInstruction(): void {
    if (this.isPending) this.addRow(undefined);
    else if (this.describesSource) this.noteSourceLine();
  }

  noteLabel(): void {
    if (!this.as.output.section.isCode) return;
    this.flags |= LINE.BASIC_BLOCK;
    if (this.describesSource) this.noteSourceLine();
    else if (this.table.files.length > 0) this.addRow(undefined);
  }

  stopDescribingSource(): void {
    if (!this.describesSource) return;
    this.describesSource = false;
    this.sequences.clear();
    this.table = new FileTable(this.table.currentDirectory);
  }

  addRow(view: View): void {
    const { output, reporter } = this.as;
    const { part, offset } = output;
    const { file, line, column, isa, discriminator } = this;
    let { flags } = this;
    this.isPending = false;
    this.flags &= LINE.IS_STATEMENT;
    this.discriminator = 0;
    if (!part.section.isCode || (part.section.flags & SHF.ALLOC) === 0) {
      if (view instanceof AsmSymbol) view.definition = 0;
      if (!this.describesSource)
        reporter.doubt({
          code: "line-outside-code",
          message: `${quote(part.section.name)} is not code, so its lines are not recorded`,
        });
      return;
    }
    // Compilers give line 0 to code that comes from no line, and GNU as lets the row before it run on.
    if (line === 0 && view === undefined) return;
    let sequence = this.sequences.get(part);
    if (sequence === undefined) this.sequences.set(part, (sequence = { rows: [], view: 0 }));
    const last: Row | undefined = sequence.rows.at(-1);
    const isSamePlace = last !== undefined && this.isAt(last);
    if (view === "reset" && isSamePlace !== false) flags |= LINE.SET_ADDRESS;
    sequence.view =
      view === "reset" || isSamePlace === false ? 0 : this.nextView(sequence.view, isSamePlace ? undefined : last);
    if (view instanceof AsmSymbol) view.definition = sequence.view;
    else if (view === "zero") this.assertZero(sequence.view);
    sequence.rows.push({ fragment: part.fragment, offset, file, line, column, flags, discriminator, isa });
  }

  /** Whether the location counter is at that row; `undefined` if only padding of unknown size lies between. */
  private isAt({ fragment, offset }: Row): boolean | undefined {
    const { output } = this.as;
    if (fragment === output.part.fragment) return offset === output.offset;
    return output.offset > 0 || offset < fragment.size || fragment.tail instanceof Branch ? false : undefined;
  }

  /** One more than `view`; or 0, if `unlessPast` turns out to be at an earlier address. */
  private nextView(view: SymbolValue, unlessPast: Row | undefined): SymbolValue {
    const { evaluator, output, reporter } = this.as;
    const next = typeof view === "object" ? { ...view, constant: Number(view.constant) + 1 } : Number(view) + 1;
    if (unlessPast === undefined) return next;
    const earlier = new AsmSymbol("", ANONYMOUS, 0);
    earlier.fragment = unlessPast.fragment;
    earlier.offset = unlessPast.offset;
    const isSame = evaluator.defer("==", output.here(), relocatable(earlier), reporter.statement);
    return evaluator.defer("&", next, isSame, reporter.statement);
  }

  private assertZero(view: SymbolValue): void {
    const { reporter, afterLayout } = this.as;
    const at = reporter.locate();
    afterLayout.push((resolver) => {
      if (resolver.reduce(view, at) === 0) return;
      reporter.errorAt(at, {
        code: "view-mismatch",
        message: "this view is not 0, since the row before has the same address",
      });
    });
  }

  /** The code from a macro belongs to the line of its call. */
  private noteSourceLine(): void {
    const { sources, reporter } = this.as;
    const { start } = reporter.locate();
    const call = sources.origins(start).findLast(({ body, isRepeat }) => body !== undefined && !isRepeat);
    const { file: path, line } = sources.fileLine(call?.start ?? start);
    const file = this.table.numberOf(path);
    if (this.firstAt !== undefined && this.line === line && this.file === file) return;
    this.file = file;
    this.line = line;
    this.firstAt ??= reporter.locate();
    this.addRow(undefined);
  }
}
