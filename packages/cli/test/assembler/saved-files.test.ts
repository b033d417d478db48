/** Files as people save them give the same object as a clean one. */
import { readObject } from "@tsas/elf";
import { describe, expect, test } from "vitest";
import { assemble } from "../../src/index.js";
import { hexOf, objectOf } from "./support.js";

const CLEAN = `/* café */
\t.macro\tload to
\tmovl\t$1, \\to # one
\t.endm
\t.section\t.text.f, "ax", @progbits
\t.globl\tf
\t.type\tf, @function
f:\tload\t%eax
\t.ifc\ta, a
\t.string\t"a b"
\t.endif
\t.irp\tr, ecx, edx
\tpushl\t%\\r
\t.endr
\t.double\t1.5
\tcall\tg@PLT
`;
const utf16 = (text) => Buffer.from(text, "utf16le");

describe.each(["solaris", "gnu"] as const)("in the %s dialect", (dialect) => {
  const options = { dialect, bits: 32 } as const;

  test.each([
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR alone", CLEAN.replaceAll("\n", "\r")],
    ["mixed line ends", CLEAN.replaceAll("\n", (_, at) => ["\n", "\r", "\r\n"][at % 3])],
    ["a byte-order mark", Buffer.from(`\ufeff${CLEAN}`)],
    ["UTF-16", utf16(`\ufeff${CLEAN}`)],
    ["UTF-16 without a mark", utf16(CLEAN)],
    ["big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
    ["Latin-1", Buffer.from(CLEAN, "latin1")],
    ["no last newline", CLEAN.trimEnd()],
    ["form feeds and a DOS end mark", `${CLEAN.replaceAll("\n\t", "\n\f\v")}\x1a`],
    ["no-break spaces", CLEAN.replaceAll("\t", "\u00a0").replaceAll(", ", ",\u00a0")],
    ["no-break spaces in Latin-1", Buffer.from(CLEAN.replaceAll("\t", "\u00a0"), "latin1")],
    ["blanks at the ends of lines", CLEAN.replaceAll("\n", " \t\n")],
    ["capitals", CLEAN.replace(/(?<=^\t|:\t)\S+|%e\w+/gm, (word) => word.toUpperCase())],
  ])("%s", (_, saved) => expect(objectOf(saved, options)).toEqual(objectOf(CLEAN, options)));

  test("a string's bytes pass unchanged", () => {
    const bytes = "\xe9\xc3\xa9\xff\xa0\xef\xbf\xbd\x1a";
    expect(hexOf(Buffer.from(`.ascii "${bytes}"`, "latin1"), options)).toBe(
      Buffer.from(bytes, "latin1").toString("hex"),
    );
  });

  test.each(["__proto__", "constructor", "toString", "hasOwnProperty"])("%s is an ordinary name", (name) => {
    const source = `.macro m ${name}\n.long \\${name}\n.endm\n.section ${name}\n${name}: m ${name}=1`;
    expect(hexOf(source, options, name)).toBe("01000000");
    expect(readObject(objectOf(source, options)).symbols.map((symbol) => symbol.name)).toContain(name);
    for (const use of ["#", ".#", "push %#", ".long a@#", ".type a, @#", ".arch #", ".reloc ., #", ".cfi_sections #"]) {
      expect(assemble(use.replace("#", name), options).diagnostics, use).toMatchObject([{ severity: "error" }]);
    }
  });
});
