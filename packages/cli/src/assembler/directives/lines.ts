/** `.file` and `.loc`, by which a compiler says where its code came from. */
import { LINE } from "@tsas/elf";
import { SourceError, type Argument } from "@tsas/syntax";
import type { Assembler } from "../assembler.js";
import type { View } from "../debug/lines.js";
import {
  choiceOf,
  constantOf,
  named,
  nameStringOf,
  numberOf,
  taking,
  type Arguments,
  type Directives,
} from "./arguments.js";

/** The table is an array, and a number far beyond any real count would only waste memory. */
const LAST_FILE = 1_000_000;
const UINT32 = 0xffff_ffff;

function file(as: Assembler, args: Arguments): void {
  const { lines } = as;
  const usage = (span: Argument | undefined): SourceError =>
    new SourceError(
      "bad-arguments",
      "`.file` takes a name in double quotes, perhaps after a number",
      span,
      'write .file "name", or .file 1 ["folder"] "name" [md5 0x...]',
    );
  if (args[0]?.kind === "string") {
    if (args.length > 1) throw usage(args[1]);
    return void as.fileNames.push(nameStringOf(args[0]));
  }
  if (args.length < 2) throw usage(args[0]);
  const number = numberOf(as, args[0], "a file's number", 0, LAST_FILE);
  const hasFolder = args[2]?.kind === "string";
  const [path, keyword, sum, extra] = args.slice(hasFolder ? 2 : 1);
  const isSum = keyword?.kind === "symbol" && keyword.name === "md5" && sum?.kind === "integer";
  if (extra !== undefined || (keyword !== undefined && !isSum)) throw usage(extra ?? keyword);
  if (number > 0 && nameStringOf(path) === "") throw new SourceError("bad-name", "a file's name cannot be empty", path);
  const md5 = isSum
    ? Uint8Array.from({ length: 16 }, (_, i) => Number((BigInt(sum.value) >> BigInt(8 * i)) & 0xffn))
    : undefined;
  if (number === 0) lines.version = 5;
  lines.stopDescribingSource();
  if (!lines.table.set(number, hasFolder ? nameStringOf(args[1]) : undefined, nameStringOf(path), md5)) {
    throw new SourceError("redefined", `file ${number} already has another name`, args[0]);
  }
}

const FLAGS = { basic_block: LINE.BASIC_BLOCK, prologue_end: LINE.PROLOGUE_END, epilogue_begin: LINE.EPILOGUE_BEGIN };
const OPTIONS = { ...FLAGS, is_stmt: 0, isa: 0, discriminator: 0, view: 0 };

function loc(as: Assembler, args: Arguments): void {
  const { lines } = as;
  if (args.length < 2)
    throw new SourceError(
      "bad-arguments",
      "`.loc` needs a file's number and a line",
      undefined,
      "write .loc file line [column] [options]",
    );
  // Two in a row are both rows, though no instruction lies between.
  if (lines.isPending) lines.addRow(undefined);
  const number = numberOf(as, args[0], "a file's number");
  if (lines.table.files[number] === undefined || lines.describesSource) {
    throw new SourceError("unassigned-file", `no \`.file\` has given a name to file ${number}`, args[0]);
  }
  lines.file = number;
  lines.line = numberOf(as, args[1], "the line", 0, UINT32);
  let i = 2;
  if (i < args.length && args[i].kind !== "symbol") lines.column = numberOf(as, args[i++], "the column", 0, UINT32);
  let view: View;
  while (i < args.length) {
    const option = args[i++];
    const name = option.kind === "symbol" ? option.name : "";
    const flag = name === "view" || name === "is_stmt" ? 0 : choiceOf(option, "an option of `.loc`", OPTIONS);
    lines.flags |= flag;
    if (flag !== 0) continue;
    if (i === args.length) throw new SourceError("missing", `\`${name}\` needs a value after it`, option);
    const value = args[i++];
    if (name === "view") view = viewOf(as, value);
    else if (name === "is_stmt")
      lines.flags = (lines.flags & ~LINE.IS_STATEMENT) | numberOf(as, value, "is_stmt", 0, 1);
    else if (name === "isa") lines.isa = numberOf(as, value, "the isa", 0, UINT32);
    else lines.discriminator = numberOf(as, value, "the discriminator", 0, UINT32);
  }
  lines.firstAt ??= as.reporter.locate();
  if (view === undefined) lines.isPending = true;
  else lines.addRow(view);
}

function viewOf(as: Assembler, argument: Argument): View {
  if (argument.kind === "symbol") return as.symbols.claim(argument.name, argument.start);
  if (constantOf(as, argument) !== 0) throw new SourceError("bad-arguments", "a view is a name, 0 or -0", argument);
  return argument.kind === "unary" ? "reset" : "zero";
}

export const LINE_DIRECTIVES: Directives = named({
  ".file": taking("[...]", file),
  ".loc": taking("[...]", loc),
  ".loc_mark_labels": taking("enable", (as, [enable]) => (as.lines.marksLabels = constantOf(as, enable) !== 0)),
});
