import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../tools/testing/seeds.js";
import { needs } from "../../../tools/testing/system-tools.js";
import {
  buildCompileUnit,
  buildFrames,
  buildLineTable,
  compressionHeader,
  ElfError,
  LINE,
  readObject,
} from "../src/index.js";
import type { BuiltSection, FrameInstruction, ObjectData, Procedure } from "../src/index.js";
import { scratch } from "./support.js";

const { gnuAs } = scratch();
const start = (target: string) => ({ target, offset: 0 });
const sectionOf = (object: ObjectData, name: string) => object.sections.find((section) => section.name === name)!;

/** Targets in these tests are the names of sections and symbols. */
function expectSame(object: ObjectData, name: string, built: BuiltSection<string>) {
  const { data, relocations } = sectionOf(object, name);
  expect(Buffer.from(built.bytes).toString("hex"), name).toBe(Buffer.from(data).toString("hex"));
  expect(built.relocations.map(({ offset, target, addend }) => [offset, target, addend])).toEqual(
    relocations.map(({ offset, symbol, addend }) => {
      const { name, section } = object.symbols[symbol!];
      return [offset, name || object.sections[section as number].name, addend];
    }),
  );
}

needs("as")("frames are those of GNU as", () => {
  const entry: FrameInstruction<string>[] = [
    { op: "defCfa", register: 7, offset: 8 },
    { op: "offset", register: 16, offset: -8 },
  ];
  const steps: [string, FrameInstruction<string>][] = [
    [".skip 63", { op: "advance", to: 63 }],
    [".cfi_def_cfa_offset -16", { op: "defCfaOffset", offset: -16 }],
    [".skip 64", { op: "advance", to: 127 }],
    [".cfi_offset 64, -24", { op: "offset", register: 64, offset: -24 }],
    [".cfi_offset 3, 8", { op: "offset", register: 3, offset: 8 }],
    [".skip 256", { op: "advance", to: 383 }],
    [".cfi_val_offset 3, 8", { op: "valOffset", register: 3, offset: 8 }],
    [".cfi_restore 70", { op: "restore", register: 70 }],
    [".skip 65536", { op: "advance", to: 65_919 }],
    [".cfi_register 1, 2", { op: "register", register: 1, savedIn: 2 }],
    [".cfi_escape 1, 2", { op: "escape", bytes: [1, 2] }],
    [
      ".cfi_val_encoded_addr 1, 0x1b, x",
      { op: "valEncodedAddress", register: 1, pointer: { encoding: 0x1b, value: start("x") } },
    ],
  ];
  const object = readObject(
    gnuAs(`.cfi_sections .eh_frame, .debug_frame
      .cfi_startproc; nop; .cfi_endproc
      .cfi_startproc; .cfi_personality 0x9b, p; .cfi_lsda 3, l; nop; .cfi_endproc
      .cfi_startproc; ${steps.map(([text]) => text).join("\n")}; .cfi_endproc`),
  );
  const at = (offset: number) => ({
    start: { target: ".text", offset },
    size: 1,
    returnColumn: 16,
    instructions: entry,
  });
  const procedures: Procedure<string>[] = [
    at(0),
    { ...at(1), personality: { encoding: 0x9b, value: start("p") }, lsda: { encoding: 3, value: start("l") } },
    { ...at(2), size: 65_919, instructions: [...entry, ...steps.map(([, instruction]) => instruction)] },
  ];
  for (const format of ["eh_frame", "debug_frame"] as const) {
    expectSame(object, `.${format}`, buildFrames({ format, bits: 64, at: start(`.${format}`), procedures }));
  }
});

needs("as")("a CIE is shared by procedures whose rules begin with its own", () => {
  const saves = [[3], [3, 6], [], [6], [3, 6, 12]];
  const rules = (saved: number[]) => saved.map((register) => `.cfi_offset ${register}, -16;`).join("");
  const object = readObject(
    gnuAs(saves.map((saved) => `.cfi_startproc; ${rules(saved)} nop; .cfi_endproc`).join("\n")),
  );
  const procedures = saves.map<Procedure<string>>((saved, offset) => ({
    start: { target: ".text", offset },
    size: 1,
    returnColumn: 16,
    instructions: [
      { op: "defCfa", register: 7, offset: 8 },
      { op: "offset", register: 16, offset: -8 },
      ...saved.map((register) => ({ op: "offset" as const, register, offset: -16 })),
    ],
  }));
  const built = buildFrames({ format: "eh_frame", bits: 64, procedures });
  expectSame(object, ".eh_frame", built);
  // Each CIE has this augmentation. Only the first and the third procedure need a new one.
  expect(Buffer.from(built.bytes).toString("latin1").match(/zR\0/g)).toHaveLength(2);
});

test(".debug_frame must be told where it goes", () => {
  expect(() => buildFrames({ format: "debug_frame", bits: 64, procedures: [] })).toThrow("needs `at`");
});

for (const version of [3, 4, 5] as const) {
  needs("as")(`DWARF ${version} line tables are those of GNU as`, () => {
    const step = fc.record({
      size: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 400 })),
      line: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 100_000 })),
      file: fc.constantFrom(1, 2),
      column: fc.nat(200),
      discriminator: fc.constantFrom(0, 0, 127, 128),
      isa: fc.nat(1),
      statement: fc.nat(1),
    });
    fc.assert(
      fc.property(fc.array(step, { minLength: 1, maxLength: 300, size: "max" }), (steps) => {
        const lines = steps.map(
          (s) =>
            `.loc ${s.file} ${s.line} ${s.column} is_stmt ${s.statement} isa ${s.isa} discriminator ${s.discriminator}\nnop; .fill ${s.size - 1}`,
        );
        const head = `${version === 5 ? '.file 0 "/work" "main.c"' : ""}\n.file 1 "a.c"\n.file 2 "lib/b.h"\n`;
        const object = readObject(gnuAs(head + lines.join("\n"), `--gdwarf-${version}`));
        let end = 0;
        const rows = steps.map((s) => ({
          ...s,
          offset: (end += s.size) - s.size,
          flags: s.statement * LINE.IS_STATEMENT,
        }));
        const built = buildLineTable({
          version,
          bits: 64,
          directories: ["/work", "lib"],
          files: [{ name: "main.c" }, { name: "a.c" }, { name: "b.h", directory: 1 }],
          sequences: [{ target: ".text", end, rows }],
          stringsAt: start(".debug_line_str"),
        });
        expectSame(object, ".debug_line", built);
        expect(built.strings).toEqual(sectionOf(object, ".debug_line_str")?.data ?? new Uint8Array(0));
      }),
      runs(5),
    );
  });
}

for (const version of [2, 3, 4, 5] as const) {
  needs("as")(`DWARF ${version} compilation units are those of GNU as`, () => {
    // Enough functions that the reference to their type takes two bytes.
    const names = Array.from({ length: 12 }, (_, i) => `f${i}`);
    const source = names
      .map((name) => `.globl ${name}; .type ${name}, @function; ${name}: nop; .size ${name}, 1`)
      .join("\n");
    for (const isSplit of [false, true]) {
      const object = readObject(gnuAs(source + (isSplit ? '\n.section .cold, "ax"; ret' : ""), `--gdwarf-${version}`));
      const [name, directory, producer] = Buffer.from(sectionOf(object, ".debug_str").data).toString().split("\0");
      const list = version === 5 ? ".debug_rnglists" : ".debug_ranges";
      const unit = buildCompileUnit({
        version,
        bits: 64,
        name,
        directory,
        producer,
        ranges: [{ start: start(".text"), size: 12 }, ...(isSplit ? [{ start: start(".cold"), size: 1 }] : [])],
        functions: names.map((name) => ({ name, start: start(name), size: 1, external: true })),
        at: {
          line: start(".debug_line"),
          info: start(".debug_info"),
          abbrev: start(".debug_abbrev"),
          str: start(".debug_str"),
          ranges: start(list),
        },
      });
      for (const part of ["info", "abbrev", "str", "aranges"] as const)
        expectSame(object, `.debug_${part}`, unit[part]);
      if (isSplit) expectSame(object, list, unit.ranges!);
      else expect(unit.ranges).toBeUndefined();
    }
  });
}

needs("as")("compression headers are those of GNU as", () => {
  for (const bits of [32, 64] as const) {
    for (const [style, name] of [
      ["gabi", ".debug_x"],
      ["gnu", ".zdebug_x"],
    ] as const) {
      const object = readObject(
        gnuAs(".section .debug_x; .align 4; .zero 1000", `--${bits}`, `--compress-debug-sections=zlib-${style}`),
      );
      const header = compressionHeader({ style, bits, size: 1000, alignment: 4 });
      const { data } = sectionOf(object, name);
      expect(data.subarray(0, header.length)).toEqual(header);
      expect(inflateSync(data.subarray(header.length)).length).toBe(1000);
    }
  }
});

test("without a string section, DWARF 5 keeps names in the header", () => {
  const table = buildLineTable({ version: 5, bits: 32, directories: ["/d"], files: [{ name: "f.c" }], sequences: [] });
  expect(Buffer.from(table.bytes).toString("latin1").slice(30)).toBe(
    "\x01\x01\x08\x01/d\0\x02\x01\x08\x02\x0f\x01f.c\0\0",
  );
  expect(table.relocations).toEqual([]);
});

const frames =
  (...instructions: FrameInstruction<string>[]) =>
  () =>
    buildFrames({
      format: "eh_frame",
      bits: 64,
      at: start("e"),
      procedures: [{ start: start("t"), size: 9, returnColumn: 16, instructions }],
    });
const lines =
  (...rows: [number, number][]) =>
  () =>
    buildLineTable({
      version: 4,
      bits: 64,
      directories: [],
      files: [{ name: "a" }, { name: "a" }],
      sequences: [{ target: "t", end: 9, rows: rows.map(([offset, file]) => ({ offset, file, line: 1 })) }],
    });

test.each([
  ["not a multiple of 8", frames({ op: "offset", register: 1, offset: 4 })],
  ["cannot advance by -1", frames({ op: "advance", to: 2 }, { op: "advance", to: 1 })],
  ["from 0 up", frames({ op: "restore", register: -1 })],
  ["unknown frame instruction", frames({ op: "jump" } as never)],
  ["fixed size", frames({ op: "valEncodedAddress", register: 1, pointer: { encoding: 1, value: 0 } })],
  ["outside 5 to 9", lines([5, 1], [4, 1])],
  ["file 2, which is not listed", lines([0, 2])],
])("misuse: %s", (cause, misuse) => {
  expect(misuse).toThrow(ElfError);
  expect(misuse).toThrow(cause);
});
