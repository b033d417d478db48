import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { needs } from "../../../../tools/testing/system-tools.js";
import { bundleCommand, Folder, root, runner, TSAS } from "./support.js";

bundleCommand();

const example = (name: string) => join(root, "examples", name);

describe.each([32, 64])("in %i-bit mode", (bits) => {
  const emulator = bits === 32 ? ["qemu-i386"] : [];

  needs("ld", ...emulator)("the freestanding program prints the primes", () => {
    const folder = new Folder();
    folder.assemble([`-m${bits}`, example(`primes-${bits}.s`)]);
    folder.succeed(["ld", "-m", bits === 32 ? "elf_i386" : "elf_x86_64", "-o", "primes", "a.o"]);
    expect(folder.succeed(runner(bits, "./primes"))).toBe(
      "2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 53 59 61 67 71 73 79 83 89 97\n",
    );
  });

  needs("cc", ...emulator)("the position-independent program sorts its arguments", () => {
    const folder = new Folder();
    folder.assemble([`-m${bits}`, "-KPIC", "--noexecstack", example(`sort-${bits}.s`)]);
    folder.succeed(["cc", `-m${bits}`, "-pie", "-Wl,-z,text,--fatal-warnings", "-o", "sort", "a.o"]);
    expect(folder.succeed([...runner(bits, "./sort"), "pear", "apple", "fig"])).toBe("1. apple\n2. fig\n3. pear\n");
    expect(folder.run(runner(bits, "./sort"))).toMatchObject({ status: 2, stderr: "usage: sort word...\n" });
  });

  needs(
    "make",
    "cc",
    "cpp",
    ...emulator,
  )("the Makefile builds a library that C calls", () => {
    const folder = new Folder();
    cpSync(example("library"), folder.path, { recursive: true });
    expect(folder.run(["make", "-B", `AS=${TSAS}`, `BITS=${bits}`])).toMatchObject({ status: 0, stderr: "" });
    expect(folder.succeed(runner(bits, "./demo")).split("\n")).toEqual([
      "0: 0 set, highest -1",
      "0x1: 1 set, highest 0",
      "0x2a: 3 set, highest 5",
      "0xdeadbeef: 24 set, highest 31",
      "",
    ]);
  });
});
