import fc from "fast-check";
import { expect, test } from "vitest";
import { needs } from "../../../tools/testing/system-tools.js";
import { ElfError, EM, ObjectWriter, readObject, STB, STT, writeObject } from "../src/index.js";
import { runs, scratch } from "./support.js";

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

function sample(bits: 32 | 64) {
  const writer = new ObjectWriter({ bits, machine: EM.NONE });
  const section = writer.addSection({ name: ".text", size: 8 });
  writer.addSection({ name: ".other", link: section });
  const symbol = writer.addSymbol({ name: "f", section });
  writer.addRelocation(section, { offset: 0, type: 1, symbol });
  writer.addGroup({ signature: symbol, sections: [section] });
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
