import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { runs } from "../../../tools/testing/seeds.js";
import { needs } from "../../../tools/testing/system-tools.js";
import {
  compressionHeader,
  ElfError,
  EM,
  ObjectWriter,
  R_386,
  R_X86_64,
  readObject,
  relocationSize,
  SHF,
  SHN,
  SHT,
  STB,
  STT,
} from "../src/index.js";
import { scratch } from "./support.js";

const { write, run } = scratch();
const writer32 = () => new ObjectWriter({ bits: 32, machine: EM.I386 });
const writer64 = () => new ObjectWriter({ bits: 64, machine: EM.X86_64 });

for (const bits of [32, 64] as const) {
  const runner = bits === 32 ? ["qemu-i386"] : [];
  needs("ld", ...runner)(`a ${bits}-bit object links and runs`, () => {
    const writer = bits === 32 ? writer32() : writer64();
    // mov status+1, %eax; then exit with that.
    const exit = bits === 32 ? [0x93, 0xb8, 1, 0, 0, 0, 0xcd, 0x80] : [0x97, 0xb8, 60, 0, 0, 0, 0x0f, 0x05];
    const code = Uint8Array.of(0x8b, 0x04, 0x25, 0, 0, 0, 0, ...exit);
    const text = writer.addSection({ name: ".text", flags: SHF.ALLOC | SHF.EXECINSTR, data: code });
    const data = writer.addSection({
      name: ".data",
      flags: SHF.ALLOC | SHF.WRITE,
      data: Uint8Array.of(1, 42, 0, 0, 0),
    });
    writer.addSymbol({ name: "_start", section: text, binding: STB.GLOBAL });
    const type = bits === 32 ? R_386["32"] : R_X86_64["32S"];
    writer.addRelocation(text, { offset: 3, type, symbol: writer.sectionSymbol(data), addend: 1 });
    write("exit.o", writer.toBytes());
    run("ld", "-m", bits === 32 ? "elf_i386" : "elf_x86_64", "exit.o", "-o", "exit");
    const [command, ...words] = [...runner, "./exit"];
    expect(() => run(command, ...words)).toThrow(expect.objectContaining({ status: 42 }));
  });
}

test("REL keeps an addend in the output's field, and leaves a field without one alone", () => {
  const writer = writer32();
  const data = new Uint8Array(11).fill(0xaa);
  const section = writer.addSection({ name: ".data", data });
  writer.addRelocation(section, { offset: 7, type: R_386.PC32, addend: -4 });
  writer.addRelocation(section, { offset: 0, type: R_386["16"], addend: 0x1234n });
  writer.addRelocation(section, { offset: 2, type: R_386["32"] });
  writer.addRelocation(section, { offset: 6, type: 200, addend: 255, size: 1 });
  const [read] = readObject(writer.toBytes()).sections;
  expect(Buffer.from(read.data).toString("hex")).toBe("3412aaaaaaaafffcffffff");
  expect(read.relocations.map(({ offset }) => offset)).toEqual([7, 0, 2, 6]);
  expect(data.every((byte) => byte === 0xaa)).toBe(true);
});

test("64-bit values come back exactly, on any machine", () => {
  fc.assert(
    fc.property(fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.maxSafeInteger()), fc.boolean(), (value, rela) => {
      const writer = new ObjectWriter({ bits: 64, machine: 0x1234, rela });
      const section = writer.addSection({ name: "s", size: 8 });
      writer.addRelocation(section, { offset: 0, type: 0x8765_4321, addend: value, size: 8 });
      writer.addSymbol({ name: "x", section: "absolute", value });
      const {
        machine,
        symbols,
        sections: [{ data, relocations }],
      } = readObject(writer.toBytes());
      expect([machine, relocations[0].type]).toEqual([0x1234, 0x8765_4321]);
      expect(BigInt(symbols[0].value)).toBe(BigInt.asUintN(64, BigInt(value)));
      expect(rela ? BigInt(relocations[0].addend!) : Buffer.from(data).readBigInt64LE()).toBe(BigInt(value));
    }),
    runs(200),
  );
});

test("locals come first, led by the file, and relocations follow their symbols", () => {
  const writer = writer64();
  const section = writer.addSection({ name: "s", size: 8 });
  const symbol = writer.addSymbol({ name: "global" });
  writer.addSymbol({ name: "a", section });
  writer.addSymbol({ name: "one.c", type: STT.FILE });
  writer.addSymbol({ name: "large", section: SHN.X86_64_LCOMMON });
  writer.addSymbol({ name: "two.c", type: STT.FILE });
  writer.addSymbol({ name: "b", section });
  writer.addRelocation(section, { offset: 0, type: R_X86_64["64"], symbol });
  const { symbols, sections } = readObject(writer.toBytes());
  expect(symbols.map(({ name }) => name)).toEqual(["one.c", "a", "two.c", "b", "global", "large"]);
  expect(symbols[5].section).toEqual({ reserved: SHN.X86_64_LCOMMON });
  expect(sections[0].relocations[0].symbol).toBe(4);
});

test.each([true, false])("names keep their bytes (TextEncoder: %s)", (hasEncoder) => {
  const names = ["plain", "__proto__", "é€😀", "\udcff\udc80x\udce2\udc82", "long".repeat(5000), "", "last"];
  const writer = writer64();
  for (const name of names) writer.addSymbol({ name });
  if (!hasEncoder) vi.stubGlobal("TextEncoder", undefined);
  const bytes = writer.toBytes();
  vi.unstubAllGlobals();
  expect(readObject(bytes).symbols.map(({ name }) => name)).toEqual(names);
  expect(Buffer.from(bytes).includes(Buffer.concat([Buffer.from("é€😀\0"), Buffer.of(0xff, 0x80)]))).toBe(true);
});

test("a NOBITS section takes no room, and the top flag survives a bitwise or", () => {
  const writer = writer64();
  writer.addSection({
    name: ".bss",
    type: SHT.NOBITS,
    flags: SHF.EXCLUDE | SHF.ALLOC,
    size: 2 ** 40,
    alignment: 2 ** 33,
  });
  const bytes = writer.toBytes();
  expect(bytes.length).toBeLessThan(1000);
  expect(readObject(bytes).sections[0]).toMatchObject({ size: 2 ** 40, alignment: 2 ** 33, flags: 0x8000_0002 });
  expect(writer.toBytes()).toEqual(bytes);
});

needs("readelf")("a group takes its sections' relocations with it", () => {
  const writer = writer64();
  const section = writer.addSection({ name: ".text.f", flags: SHF.ALLOC, size: 4 });
  const signature = writer.addSymbol({ name: "f", section, binding: STB.WEAK });
  writer.addGroup({ signature, sections: [section] });
  writer.addRelocation(section, { offset: 0, type: R_X86_64.PC32, symbol: signature });
  write("group.o", writer.toBytes());
  const report = run("readelf", "-gSW", "group.o");
  expect(report).toMatch(/COMDAT group section .*\[f\] contains 2 sections:[^]*\.text\.f[^]*\.rela\.text\.f/);
  expect(report).toMatch(/ \.text\.f .* AG .*\n.* \.rela\.text\.f .* IG /);
});

needs("readelf")('a signature in "group" belongs to its group\'s own section', () => {
  const writer = writer64();
  for (const name of ["first", "second"]) {
    const signature = writer.addSymbol({ name, section: "group" });
    writer.addGroup({ signature, sections: [writer.addSection({ name: `.${name}` })] });
  }
  write("signature.o", writer.toBytes());
  expect(run("readelf", "-gsW", "signature.o")).toMatch(/\[ +2\] `\.group' \[second\][^]* LOCAL +DEFAULT +2 second/);
  expect(readObject(writer.toBytes()).symbols.map(({ section }) => section)).toEqual(["group", "group"]);
  writer.addSymbol({ name: "stray", section: "group" });
  expect(() => writer.toBytes()).toThrow("is no group's signature");
});

for (const [name, style] of [
  [".debug_x", "gabi"],
  [".zdebug_x", "gnu"],
] as const) {
  needs("ld", "readelf")(`a relocation in a compressed ${name} counts in the expanded bytes`, () => {
    const header = compressionHeader({ style, bits: 64, size: 1024, alignment: 1 });
    const data = Buffer.concat([header, deflateSync(new Uint8Array(1024))]);
    const options = { name, flags: style === "gabi" ? SHF.COMPRESSED : 0, alignment: 8, data };
    const writer = writer64();
    const symbol = writer.addSymbol({ name: "_start", section: "absolute", value: 0x11223340, binding: STB.GLOBAL });
    writer.addSection({ name: ".text", flags: SHF.ALLOC | SHF.EXECINSTR, size: 1 });
    writer.addRelocation(writer.addSection(options), { offset: 0x3f0, type: R_X86_64["32"], symbol, addend: 4 });
    write("compressed.o", writer.toBytes());
    run("ld", "--compress-debug-sections=none", "compressed.o", "-o", "expanded");
    expect(run("readelf", "-x", ".debug_x", "expanded")).toContain("0x000003f0 44332211");
  });

  test(`REL cannot keep an addend in a compressed ${name}`, () => {
    const writer = writer32();
    const section = writer.addSection({ name, flags: style === "gabi" ? SHF.COMPRESSED : 0, size: 40 });
    writer.addRelocation(section, { offset: 1000, type: R_386["32"] });
    expect(() => writer.addRelocation(section, { offset: 20, type: R_386["32"], addend: 1 })).toThrow("compressed");
    expect(readObject(writer.toBytes()).sections[0].relocations).toMatchObject([{ offset: 1000 }]);
  });
}

for (const count of [65_276, 65_277, 65_279, 65_280, 66_000]) {
  needs("nm")(`${count} sections`, () => {
    const writer = writer32();
    let section = writer.addSection({ name: "first" });
    for (let i = 1; i < count; i++) section = writer.addSection({ name: `s${i}`, flags: SHF.ALLOC, size: 1 });
    writer.addSymbol({ name: "last", section, binding: STB.GLOBAL });
    const bytes = writer.toBytes();
    write("many.o", bytes);
    expect(run("nm", "--format=sysv", "many.o")).toMatch(new RegExp(`^last .*\\|s${count - 1}$`, "m"));
    expect(readObject(bytes).symbols[0].section).toBe(count - 1);
  });
}

test("relocation sizes", () => {
  const types = [R_X86_64["64"], R_X86_64.PLT32, R_X86_64.PC16, R_X86_64["8"], R_X86_64.TLSDESC_CALL, 99];
  expect(types.map((type) => relocationSize(EM.X86_64, type))).toEqual([8, 4, 2, 1, 0, undefined]);
  expect(relocationSize(EM.I386, R_386.TLS_GD_PLT)).toBe(4);
  expect(relocationSize(EM.RISCV, 1)).toBeUndefined();
});

describe("misuse names its cause", () => {
  const writer = writer32();
  const section = writer.addSection({ name: "s", size: 4 });
  const bss = writer.addSection({ name: "b", type: SHT.NOBITS, size: 4 });
  const symbol = writer.addSymbol({ name: "x" });
  test.each<[string, () => unknown]>([
    ["32 or 64", () => new ObjectWriter({ bits: 16 as 32, machine: 0 })],
    ["machine must be", () => new ObjectWriter({ bits: 32 } as never)],
    ["power of two", () => writer.addSection({ name: "a", alignment: 3 })],
    ["holds a NUL", () => writer.addSection({ name: "a\0b" })],
    ["must be a Uint8Array", () => writer.addSection({ name: "a", data: [1] as never })],
    ["takes a size and no data", () => writer.addSection({ name: "a", type: SHT.NOBITS, data: new Uint8Array(1) })],
    ["size 2 but 1 bytes", () => writer.addSection({ name: "a", size: 2, data: new Uint8Array(1) })],
    ["makes symbol, relocation and group sections itself", () => writer.addSection({ name: "a", type: SHT.RELA })],
    ["integer of 32 bits", () => writer.addSymbol({ name: "a", value: 2 ** 32 })],
    ["handle from addSection", () => writer.addSymbol({ name: "a", section: 1 })],
    ["another writer", () => writer32().addSymbol({ name: "a", section })],
    ["not a section", () => writer.addRelocation(section, { offset: 0, type: 1, symbol: section as never })],
    ["past the end", () => writer.addRelocation(section, { offset: 1, type: R_386["32"], symbol })],
    ["integer of 8 bits", () => writer.addRelocation(section, { offset: 0, type: R_386["8"], addend: 256 })],
    ["needs a size", () => writer.addRelocation(section, { offset: 0, type: 200, addend: 1 })],
    ["no field to keep it", () => writer.addRelocation(bss, { offset: 0, type: R_386["32"], addend: 1 })],
    ["relocation type", () => writer.addRelocation(section, { offset: 0, type: 256 })],
    ["already in a group", () => writer.addGroup({ signature: symbol, sections: [section, section] })],
  ])("%s", (cause, misuse) => {
    const before = writer.toBytes();
    expect(misuse).toThrow(ElfError);
    expect(misuse).toThrow(cause);
    expect(writer.toBytes()).toEqual(before);
  });
});
