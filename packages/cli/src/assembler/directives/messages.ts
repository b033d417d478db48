/** Directives that speak to the user or describe the object, and those that have nothing to do. */
import { SourceError } from "@tsas/syntax";
import type { DirectiveDefinition } from "../extension.js";
import { addAttributes, addComment, addVersionNote } from "../object/notes.js";
import { constantOf, named, numberOf, stringOf, taking, type Directives } from "./arguments.js";

export function unsupported(message: string, help?: string): DirectiveDefinition {
  return taking("[...]", (as) => {
    throw new SourceError("unsupported", `\`${as.directiveName}\` ${message}`, undefined, help);
  });
}

const ignored = taking("[...]", () => {});

/** From this value up, `.fail` is only a warning. */
const FAIL_WARNING = 500;

export const MESSAGE_DIRECTIVES: Directives = named({
  ".error .err": taking('["message"]', ({ reporter }, [text]) => {
    reporter.error({ code: "user-error", message: text ? stringOf(text) : "the source asks for an error here" });
  }),
  ".warning": taking('["message"]', ({ reporter }, [text]) => {
    reporter.doubt({ code: "user-warning", message: text ? stringOf(text) : "the source asks for a warning here" });
  }),
  ".fail": taking("value", (as, [argument]) => {
    const value = constantOf(as, argument);
    const message = `the source fails here, with the value ${value}`;
    if (value >= FAIL_WARNING) as.reporter.doubt({ code: "user-warning", message });
    else as.reporter.error({ code: "user-error", message });
  }),
  ".abort": taking("[...]", (as) => {
    as.reporter.error({ code: "user-error", message: "the source stops the assembly here" });
    as.reporter.isHalted = true;
  }),
  ".print": taking('"message"', (as, [text]) => as.printed.push(stringOf(text))),

  ".ident": taking('"text", ...', (as, args) => args.forEach((text) => addComment(as, stringOf(text)))),
  ".version": taking('"text"', (as, [text]) => addVersionNote(as, stringOf(text))),
  ".gnu_attribute": taking("tag, value", (as, [tagArgument, value]) => {
    // An odd tag has a string, and an even one a number.
    const tag = numberOf(as, tagArgument, "the tag", 4, 0xffff_ffff);
    if (as.attributes.size === 0) as.beforeLayout.push(() => addAttributes(as, as.attributes));
    as.attributes.set(tag, tag % 2 === 1 ? stringOf(value) : numberOf(as, value, "the value", 0, 0xffff_ffff));
  }),

  // These shape GNU's own listing, or serve debugging formats and processors of the past.
  ".list .nolist .eject .title .sbttl .psize .lflags .format .noformat .llen .name .page .nopage .plen .spc .ttl":
    ignored,
  ".func .endfunc .line .linefile .debug .optim .noopt": ignored,
  ".def .dim .endef .scl .tag .val .desc .ln .secrel32 .secidx .rva .seh_proc": unsupported(
    "is for COFF or a.out objects, and tsas writes only ELF",
  ),
  ".subsections_via_symbols .zerofill .build_version": unsupported("is for Mach-O objects, and tsas writes only ELF"),
  ".cfi_personality_id .cfi_fde_data .cfi_inline_lsda": unsupported(
    "is for compact unwinding tables, which x86 does not have",
  ),
  ".mri": taking("enable", (as, [enable]) => {
    if (constantOf(as, enable) !== 0) throw new SourceError("unsupported", "MRI syntax is not supported");
  }),
});
