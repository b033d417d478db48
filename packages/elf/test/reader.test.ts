import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../tools/testing/seeds.js";
import { needs } from "../../../tools/testing/system-tools.js";
import { ElfError, EM, ObjectWriter, readObject, SHT, STB, STT, writeObject } from "../src/index.js";
import { scratch } from "./support.js";

const { write, read, run, gnuAs } = scratch();

const PROGRAM = `
extern "C" int printf(const char *, ...);
thread_local int calls;
template <class T> T twice(T x) { calls++; if (x > 20) throw x; return x + x; }
int main() { try { twice(twice(21)); } catch (int x) { printf("caught %d after %d\\n", x, calls); } }
`;

for (const compiler of ["g++", "clang++"]) {
  needs(compiler, "objdump")(`what ${compiler} wrote is written back as the same object`, () => {
    write("program.cpp", PROGRAM);
    for (const mode of ["-m32", "-m64"]) {
      run(compiler, mode, "-g", "-ffunction-sections", "-c", "program.cpp", "-o", "program.o");
      const dump = () => run("objdump", "-sdr", "program.o") + run("nm", "-S", "program.o");
      const [before, original] = [dump(), readObject(read("program.o"))];
      expect(original.groups.length).toBeGreaterThan(0);
      write("program.o", writeObject(original));
      expect(readObject(read("program.o"))).toEqual(original);
      // A group's bytes are section indexes, which may differ.
      const withoutGroups = (text: string) =>
        text
          .split(/^(?=Contents|Disassembly)/m)
          .filter((part) => !part.startsWith("Contents of section .group"))
          .sort();
      expect(withoutGroups(dump())).toEqual(withoutGroups(before));
    }
    run(compiler, "program.o", "-o", "program");
    expect(run("./program")).toBe("caught 21 after 1\n");
  });
}

needs("as")("reads the parts of an object from GNU as", () => {
  const object = readObject(
    gnuAs(
      `.section .a,"axG",@progbits,f,comdat; .weak f; .type f,@function; nop; f: call g\n.section .b,"ao",@progbits,f; .comm c,8,4`,
      "--64",
    ),
  );
  const section = (name: string) => object.sections.findIndex((entry) => entry.name === name);
  const symbol = (name: string) => object.symbols.findIndex((entry) => entry.name === name);
  expect(object).toMatchObject({ bits: 64, machine: EM.X86_64, rela: true });
  expect(object.groups).toEqual([{ signature: symbol("f"), sections: [section(".a")], comdat: true }]);
  expect(object.sections[section(".a")].relocations).toEqual([{ offset: 2, type: 4, symbol: symbol("g"), addend: -4 }]);
  expect(object.sections[section(".b")].link).toBe(section(".a"));
  expect(object.symbols[symbol("f")]).toMatchObject({
    section: section(".a"),
    value: 1,
    binding: STB.WEAK,
    type: STT.FUNC,
  });
  expect(object.symbols[symbol("c")]).toMatchObject({ section: "common", value: 4, size: 8 });
  expect(readObject(writeObject(object))).toEqual(object);
});

for (const mode of ["--32", "--64"]) {
  needs("as", "readelf")(`compressed sections and bare signatures from as ${mode} are written back`, () => {
    const source = `.section .a,"aG",@progbits,only,comdat; nop\n.section .debug_info; .fill 4000; .long far + 8`;
    for (const style of ["zlib-gabi", "zlib-gnu"]) {
      const object = readObject(gnuAs(source, mode, `--compress-debug-sections=${style}`));
      const { name, data, relocations } = object.sections.find((section) => section.name.endsWith("debug_info"))!;
      expect(data.length).toBeLessThan(relocations[0].offset);
      expect(object.symbols[object.groups[0].signature]).toMatchObject({ name: "only", section: "group" });
      write("out.o", writeObject(object));
      expect(readObject(read("out.o"))).toEqual(object);
      expect(run("readelf", "-zx", name, "out.o")).toBe(run("readelf", "-zx", name, "in.o"));
    }
  });
}

needs("as", "nm")("66,000 sections from GNU as are written back", () => {
  const source = Array.from({ length: 66_000 }, (_, i) => `.section s${i},"a"; .byte 1`).join("\n");
  const object = readObject(gnuAs(`${source}; .globl last; last: .long last`));
  expect(object.sections[object.symbols[0].section as number]).toMatchObject({
    name: "s65999",
    relocations: [{ offset: 1, symbol: 0 }],
  });
  write("out.o", writeObject(object));
  expect(run("nm", "--format=sysv", "out.o")).toMatch(/^last .*\|s65999$/m);
});

function sample(bits: 32 | 64) {
  const writer = new ObjectWriter({ bits, machine: EM.NONE });
  const section = writer.addSection({ name: ".text", size: 8 });
  writer.addSection({ name: ".other", link: section });
  const symbol = writer.addSymbol({ name: "f", section });
  writer.addRelocation(section, { offset: 0, type: 1, symbol });
  writer.addGroup({ signature: symbol, sections: [section] });
  const signature = writer.addSymbol({ name: "g", section: "group" });
  writer.addGroup({ signature, sections: [writer.addSection({ name: ".bss", type: SHT.NOBITS, size: 8 })] });
  return writer.toBytes();
}

test("says what kind of file it was given", () => {
  expect(() => readObject(Buffer.from("nop\n"))).toThrow("not an ELF file");
  expect(() => readObject(sample(64).with(16, 2))).toThrow("an executable");
  expect(() => readObject(sample(64).with(5, 2))).toThrow("little-endian");
});

test.each([32, 64] as const)("a damaged %i-bit file gives data or an ElfError", (bits) => {
  const bytes = sample(bits);
  for (let size = 0; size < bytes.length; size++) expect(() => readObject(bytes.subarray(0, size))).toThrow(ElfError);
  const change = fc.tuple(fc.nat(bytes.length - 1), fc.oneof(fc.nat(20), fc.nat(255), fc.constant(255)));
  fc.assert(
    fc.property(fc.array(change, { minLength: 1, maxLength: 6 }), (changes) => {
      const damaged = bytes.slice();
      for (const [at, value] of changes) damaged[at] = value;
      try {
        writeObject(readObject(damaged));
      } catch (error) {
        expect(error).toBeInstanceOf(ElfError);
      }
    }),
    runs(5000),
  );
});
