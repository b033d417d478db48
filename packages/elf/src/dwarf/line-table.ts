/**
 * `.debug_line`: which source line each address came from (DWARF 5, section 6.2). A header lists the folders and
 * files; then comes a program for a small state machine, which says only what changes from one row to the next.
 */
import { checkList, checkObject } from "../arguments.js";
import { ElfError, quote } from "../error.js";
import { addressSizeOf } from "../format.js";
import { isUpTo } from "../integers.js";
import { LINE } from "./line-flags.js";
import { checkVersion, SectionBuilder, type BuiltSection, type Place } from "./section-builder.js";

export interface LineRow {
  /** From the sequence's target; never less than the previous row's. */
  readonly offset: number;
  /** An index into `files`; from 1 before DWARF 5. */
  readonly file: number;
  readonly line: number;
  readonly column?: number;
  /** From `LINE`. Default: `LINE.IS_STATEMENT`. */
  readonly flags?: number;
  readonly discriminator?: number;
  readonly isa?: number;
}

/** The rows of one stretch of code, usually a section. */
export interface LineSequence<Target> {
  readonly target: Target;
  /** The offset just past the last instruction. */
  readonly end: number;
  /** Read once, and no row is kept, so an iterator may give the same object every time. */
  readonly rows: Iterable<LineRow>;
}

export interface LineFile {
  readonly name: string;
  /** An index into `directories`. Default: 0. */
  readonly directory?: number;
  /** 16 bytes, in DWARF 5. The table has sums for all its files or for none, so give all or they are left out. */
  readonly md5?: Uint8Array;
  /** The text of the file, in DWARF 5, by LLVM's extension. */
  readonly source?: string;
}

export interface LineTableOptions<Target> {
  readonly version: 2 | 3 | 4 | 5;
  readonly bits: 32 | 64;
  /** Entry 0 of each list is the compilation's own folder and main file. Before DWARF 5 it is not written. */
  readonly directories: readonly string[];
  readonly files: readonly LineFile[];
  readonly sequences: readonly LineSequence<Target>[];
  /** In DWARF 5, where the returned `strings` will go in `.debug_line_str`. Without it names stay in the header. */
  readonly stringsAt?: Place<Target>;
}

export interface BuiltLineTable<Target> extends BuiltSection<Target> {
  readonly strings: Uint8Array;
}

// One "special" opcode advances the line by LINE_BASE up to LINE_BASE + LINE_RANGE - 1, and the address too.
const LINE_BASE = -5;
const LINE_RANGE = 14;
const OPERAND_COUNTS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];
const FIRST_SPECIAL = OPERAND_COUNTS.length + 1;
/** What `constAddPc` adds to the address. */
const CONSTANT_STEP = Math.floor((255 - FIRST_SPECIAL) / LINE_RANGE);

const OP = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  setColumn: 5,
  negateStatement: 6,
  setBasicBlock: 7,
  constAddPc: 8,
  setPrologueEnd: 10,
  setEpilogueBegin: 11,
  setIsa: 12,
};
const EXTENDED_OP = { endSequence: 1, setAddress: 2, setDiscriminator: 4 };
const CONTENT = { path: 1, directoryIndex: 2, md5: 5, source: 0x2001 };
const FORM = { string: 0x08, udata: 0x0f, data16: 0x1e, lineStrp: 0x1f };

export function buildLineTable<Target>(options: LineTableOptions<Target>): BuiltLineTable<Target> {
  checkObject(options, "buildLineTable", "{ version, bits, directories, files, sequences }");
  const { version, directories, files, sequences } = options;
  const addressSize = addressSizeOf(options.bits);
  checkVersion(version);
  if (!Array.isArray(directories))
    throw new ElfError(`\`directories\` must be an array of names, not ${quote(directories)}`);
  checkList(files, "files", "{ name, directory }");
  if (typeof sequences?.[Symbol.iterator] !== "function") checkList(sequences, "sequences", "{ target, end, rows }");
  for (const { name, directory = 0, md5 } of files) {
    if (directory !== 0 && directories[directory] === undefined) {
      throw new ElfError(`file ${quote(name)} is in directory ${directory}, which is not listed`);
    }
    if (md5 !== undefined && (md5.length !== 16 || typeof md5 === "string"))
      throw new ElfError(`the MD5 sum of ${quote(name)} is not 16 bytes in a Uint8Array`);
  }
  const out = new SectionBuilder<Target>();
  const strings = new SectionBuilder<Target>();
  const unit = out.beginLength();
  out.integer(version, 2);
  if (version >= 5) out.append([addressSize, 0]); // No segment selectors.
  const header = out.beginLength();
  out.byte(1); // The smallest instruction.
  if (version >= 4) out.byte(1); // Operations in an instruction.
  out.byte(1); // Rows are statements at first.
  out.append([LINE_BASE, LINE_RANGE, FIRST_SPECIAL, ...OPERAND_COUNTS]);
  if (version >= 5) writeDescribedLists(out, strings, options);
  else writeTerminatedLists(out, options);
  out.endLength(header);
  for (const sequence of sequences) writeSequence(out, sequence, addressSize, version >= 5 ? 0 : 1, files.length);
  out.endLength(unit);
  return { ...out.finish(), strings: strings.finish().bytes };
}

/** Before DWARF 5, an empty name ends each list. */
function writeTerminatedLists<Target>(
  out: SectionBuilder<Target>,
  { directories, files }: LineTableOptions<Target>,
): void {
  const writeName = (name: string): void => {
    if (name === "") throw new ElfError("before DWARF 5, a file or directory cannot have an empty name");
    out.string(name);
  };
  directories.slice(1).forEach(writeName);
  out.byte(0);
  for (const file of files.slice(1)) {
    writeName(file.name);
    out.uleb128(file.directory ?? 0);
    out.zeros(2); // Unknown time and size.
  }
  out.byte(0);
}

/** In DWARF 5, each list starts with its columns and its length. */
function writeDescribedLists<Target>(
  out: SectionBuilder<Target>,
  strings: SectionBuilder<Target>,
  { directories, files, stringsAt }: LineTableOptions<Target>,
): void {
  const nameForm = stringsAt === undefined ? FORM.string : FORM.lineStrp;
  let lastName = 0;
  const writeName = (name: string, isRepeat: boolean): void => {
    if (stringsAt === undefined) out.string(name);
    else out.address(stringsAt, 4, isRepeat ? lastName : (lastName = strings.string(name)));
  };
  out.append([1, CONTENT.path, nameForm]);
  out.uleb128(directories.length);
  for (const directory of directories) writeName(directory, false);

  const hasSums = files.length > 0 && files.every((file) => file.md5 !== undefined);
  const hasSources = files.some((file) => file.source !== undefined);
  out.append([2 + Number(hasSums) + Number(hasSources), CONTENT.path, nameForm, CONTENT.directoryIndex, FORM.udata]);
  if (hasSums) out.append([CONTENT.md5, FORM.data16]);
  if (hasSources) {
    out.uleb128(CONTENT.source);
    out.byte(nameForm);
  }
  out.uleb128(files.length);
  files.forEach((file, i) => {
    // The main file is usually listed twice, as 0 and as 1; given as one object, its name is stored once.
    writeName(file.name, file === files[i - 1]);
    out.uleb128(file.directory ?? 0);
    if (hasSums) out.append(file.md5!);
    if (hasSources) writeName(file.source ?? "", false);
  });
}

function writeSequence<Target>(
  out: SectionBuilder<Target>,
  sequence: LineSequence<Target>,
  addressSize: number,
  firstFile: number,
  fileCount: number,
): void {
  if (typeof sequence?.rows?.[Symbol.iterator] !== "function") {
    throw new ElfError("a sequence is { target, end, rows }, with rows such as { offset, file, line }");
  }
  const { target, end, rows } = sequence;
  let [address, file, line, column, isa] = [-1, 1, 1, 0, 0];
  let previousFlags: number = LINE.IS_STATEMENT;
  for (const row of rows) {
    const { offset, column: newColumn = 0, flags = LINE.IS_STATEMENT, discriminator = 0, isa: newIsa = 0 } = row;
    if (!(offset >= address && offset >= 0 && offset <= end)) {
      throw new ElfError(
        `the row for line ${row.line} is at offset ${offset}, outside ${Math.max(address, 0)} to ${end}`,
      );
    }
    if (!isUpTo(row.file, fileCount - 1)) throw new ElfError(`a row names file ${row.file}, which is not listed`);
    if (row.file < firstFile)
      throw new ElfError("a row names file 0, which exists only in DWARF 5; number the files from 1");
    if (!isUpTo(row.line, 0xffff_ffff)) throw new ElfError(`a row has the line number ${quote(row.line)}`);
    if (row.file !== file) writeOperation(out, OP.setFile, (file = row.file));
    if (newColumn !== column) writeOperation(out, OP.setColumn, (column = newColumn));
    if (discriminator !== 0) writeDiscriminator(out, discriminator);
    if (newIsa !== isa) writeOperation(out, OP.setIsa, (isa = newIsa));
    if ((flags ^ previousFlags) & LINE.IS_STATEMENT) out.byte(OP.negateStatement);
    if (flags & LINE.BASIC_BLOCK) out.byte(OP.setBasicBlock);
    if (flags & LINE.PROLOGUE_END) out.byte(OP.setPrologueEnd);
    if (flags & LINE.EPILOGUE_BEGIN) out.byte(OP.setEpilogueBegin);
    if (address < 0 || flags & LINE.SET_ADDRESS) {
      beginExtended(out, EXTENDED_OP.setAddress, addressSize);
      out.address({ target, offset }, addressSize);
      address = offset;
    }
    writeStep(out, row.line - line, offset - address);
    address = offset;
    line = row.line;
    previousFlags = flags;
  }
  if (address < 0) return;
  if (end - address === CONSTANT_STEP) out.byte(OP.constAddPc);
  else if (end > address) writeOperation(out, OP.advancePc, end - address);
  beginExtended(out, EXTENDED_OP.endSequence, 0);
}

/** Moves the line and the address and adds a row, in one byte where a special opcode reaches. */
function writeStep(out: SectionBuilder<unknown>, lines: number, bytes: number): void {
  const isNear = lines >= LINE_BASE && lines < LINE_BASE + LINE_RANGE;
  if (!isNear) {
    out.byte(OP.advanceLine);
    out.sleb128(lines);
    lines = 0;
  }
  if (lines === 0 && bytes === 0) return out.byte(OP.copy);
  const special = FIRST_SPECIAL + lines - LINE_BASE;
  if (special + bytes * LINE_RANGE <= 255) return out.byte(special + bytes * LINE_RANGE);
  if (special + (bytes - CONSTANT_STEP) * LINE_RANGE <= 255) {
    out.byte(OP.constAddPc);
    return out.byte(special + (bytes - CONSTANT_STEP) * LINE_RANGE);
  }
  writeOperation(out, OP.advancePc, bytes);
  out.byte(isNear ? special : OP.copy);
}

function writeDiscriminator(out: SectionBuilder<unknown>, discriminator: number): void {
  let size = 1;
  for (let rest = discriminator; rest >= 0x80 && size < 8; rest /= 0x80) size++;
  beginExtended(out, EXTENDED_OP.setDiscriminator, size);
  out.uleb128(discriminator);
}

function writeOperation(out: SectionBuilder<unknown>, opcode: number, operand: number): void {
  out.byte(opcode);
  out.uleb128(operand);
}

function beginExtended(out: SectionBuilder<unknown>, opcode: number, operandSize: number): void {
  writeOperation(out, OP.extended, 1 + operandSize);
  out.byte(opcode);
}
