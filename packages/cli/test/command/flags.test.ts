import { inflateSync } from "node:zlib";
import { R_X86_64, SHF } from "@tsas/elf";
import { describe, expect, test } from "vitest";
import { needs } from "../../../../tools/testing/system-tools.js";
import manifest from "../../package.json";
import { flagsOf, nameOf } from "../../src/command/flags/match.js";
import { FLAG_TABLES, parseArguments } from "../../src/command/flags/parse.js";
import { assemble, attempt, bundleCommand, Folder, GNU } from "./support.js";

bundleCommand();

const parse = (line: string) => parseArguments(line.split(" "));

describe("both dialects", () => {
  test.each(["--dialect=gnu --32", "--dialect gnu --32", "--dialect=solaris --32 --dialect=gnu"])("%s", (flags) => {
    expect(assemble(".byte 1+2<<3\n", flags).hex()).toBe("11");
  });

  test("Solaris is the default, and can be named", () => {
    expect(assemble(".byte 1+2<<3\n").hex()).toBe("18");
    expect(assemble(".byte 1+2<<3\n", `${GNU} --dialect=solaris`).hex()).toBe("18");
  });

  test.each([
    ["sub/one.s", "one.o"],
    ["sub/two.S", "two.o"],
    ["sub/three.asm", "three.asm.o"],
    ["sub/two.S sub/one.s", "two.o"],
    ["-", "a.out"],
    [`${GNU} sub/one.s`, "a.out"],
    [GNU, "a.out"],
    ["-onamed sub/one.s", "named"],
    ["-- -dash.s", "-dash.o"],
  ])("tsas %s writes %s", (args, output) => {
    const folder = new Folder({ "sub/one.s": "", "sub/two.S": "nop", "sub/three.asm": "", "-dash.s": "" });
    expect(folder.tsas(args, { input: "nop\n" }).status).toBe(0);
    expect(folder.names()).toEqual(["-dash.s", output, "sub"].sort());
  });

  test("several files and standard input make one object, and messages name each", () => {
    const folder = new Folder({ "a.s": "jmp end", "b.s": "end: ret\n" });
    expect(folder.assemble("a.s - b.s", { input: "nop\n" }).hex()).toBe("eb0190c3");
    expect(folder.tsas("a.s - b.s", { input: "\nfrob\n" }).stderr).toMatch(/^<stdin>:2:1: error: /);
  });

  test("-I: an included file comes from this folder, else the first -I that has it, else beside its includer", () => {
    const folder = new Folder({
      "src/a.s": '.include "1.s"\n.include "2.s"\n.incbin "3.bin"\n.include "4.s"\n',
      "1.s": ".byte 1",
      "x/1.s": ".byte 0",
      "x/2.s": ".byte 2",
      "y/2.s": ".byte 0",
      "y/3.bin": "\x03",
      "src/3.bin": "\0",
      "src/4.s": ".byte 4",
    });
    expect(folder.assemble(`${GNU} -I x -Iy src/a.s`).hex()).toBe("01020304");
    expect(folder.assemble("-YI,x -Y I,y src/a.s").hex()).toBe("01020304");
    expect(folder.tsas("src/a.s").stderr).toMatch(/^src\/a.s:2:\d+: error: .*2\.s/);
  });

  test.each(["", GNU])("--noexecstack and --execstack %s", (dialect) => {
    const flagsWith = (flag: string) => assemble("nop", `${dialect} ${flag}`).section(".note.GNU-stack")?.flags;
    expect(["", "--noexecstack", "--execstack"].map(flagsWith)).toEqual([undefined, 0, SHF.EXECINSTR]);
  });

  test("--MD names all that was read, in the spelling of make", () => {
    const folder = new Folder({ "a.s": '.include "b c.s"\n.incbin "d$"\n.incbin "d$"\n', "inc/b c.s": "", d$: "x" });
    folder.assemble(`${GNU} -Iinc --MD a.d a.s`);
    expect(folder.text("a.d")).toBe("a.o: a.s inc/b\\ c.s d$$\n");
  });

  test("--max-errors", () => {
    const said = (flags: string) => attempt("frob\n".repeat(60), flags).stderr;
    const count = (text: string) => text.match(/: error: /g)!.length;
    expect(["", "--max-errors=3", "--max-errors 0"].map(said).map(count)).toEqual([50, 3, 60]);
    expect(said("--max-errors=59")).toMatch(/1 more error is not shown/);
  });

  test("--limit", () => {
    const status = (flags: string) => attempt(".skip 100", flags).status;
    const flags = ["--limit objectSize=100", "--limit=objectSize=99", "--limit size=1", "--limit depth"];
    expect(flags.map(status)).toEqual([0, 1, 2, 2]);
  });

  test("--diagnostics=json prints one array, whatever goes wrong", () => {
    const messages = (source: string, flags = "") => JSON.parse(attempt(source, `--diagnostics=json ${flags}`).stderr);
    expect(messages("nop")).toEqual([]);
    expect(messages("\n frob\nfrob", "--max-errors=1")).toMatchObject([
      { severity: "error", code: expect.any(String), file: "a.s", line: 2, column: 2, endColumn: 6 },
      { code: "too-many-errors", count: 1 },
    ]);
    expect(messages("nop", "missing.s")).toMatchObject([{ severity: "error", code: "cannot-read" }]);
    expect(messages("nop", "--frob")).toMatchObject([{ severity: "error", code: "command-line" }]);
    expect(attempt("frob \u009b", "--diagnostics=json").stderr).toMatch(/^[ -~]+\n$/);
  });

  test("@file", () => {
    const folder = new Folder({
      flags: `${GNU}\r\n--defsym 'one=1' @more`,
      more: `"a b.s" c\\ d.s`,
      "a b.s": ".byte one",
      "c d.s": ".byte 2",
      "@e.s": ".byte 3",
      loop: "@loop @loop",
    });
    expect(folder.assemble("@flags @e.s").hex()).toBe("010203");
    expect(folder.tsas("@loop")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("does loop name itself?"),
    });
  });

  test.each(["solaris", "gnu"] as const)(
    "--help shows every flag that works in the %s dialect, and no other",
    (dialect) => {
      const { status, stdout } = new Folder().tsas(`--dialect=${dialect} --help`);
      expect(status).toBe(0);
      for (const { spellings, refused } of flagsOf(FLAG_TABLES[dialect]())) {
        for (const spelling of spellings) expect(stdout.includes(` ${spelling}`), spelling).toBe(!refused);
      }
      expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
    },
  );

  test("--version", () => {
    expect(new Folder().tsas("--version")).toMatchObject({ status: 0, stdout: `tsas ${manifest.version}\n` });
    // The test that Linux makes.
    expect(new Folder().tsas(`${GNU} --version`).stdout).toMatch(/^GNU assembler .*tsas.* 2\.40\n$/);
  });

  test.each(["--version", "-v"])("the first number that %s gives is that of GNU as", (flag) => {
    const { stdout, stderr } = new Folder().tsas(`${GNU} ${flag}`, { input: "" });
    expect(/[\d.]+/.exec(stdout + stderr)?.[0]).toBe("2.40");
  });

  test("--print-gnu-dir", () => {
    const folder = new Folder();
    folder.succeed([`${folder.tsas("--print-gnu-dir").stdout.trim()}as`, "-o", "a.o"], { input: ".byte 6/2 # three" });
    expect(folder.object().hex()).toBe("03");
  });
});

describe("the Solaris dialect", () => {
  test.each([
    ["", 32],
    ["-m64", 64],
    ["-m64 -m32", 32],
    ["-xarch=amd64", 64],
    ["-m32 -xarch=generic64", 64],
    ["-xarch=amd64 -m32", 32],
    ["-xarch=amd64 -xarch=generic", 32],
    ["-m64 -xarch=sse2", 64],
  ])("'%s' is %i bits", (flags, bits) => {
    expect(assemble("nop", flags).data.bits).toBe(bits);
  });

  test("-i", () => {
    const source = '# 12 "other.s"\nfrob\n';
    expect(attempt(source).stderr).toMatch(/^other.s:12:1: /);
    expect(attempt(source, "-i").stderr).toMatch(/^a.s:2:1: /);
  });

  test.each(["-K PIC", "-KPIC", "-K pic"])("%s warns, and changes nothing", (flag) => {
    const folder = new Folder({ "a.s": "movl $counter, %eax\n" });
    expect(folder.tsas(`${flag} a.s`).stderr).toMatch(/^a.s:1:\d+: warning: .*counter/);
    expect(folder.object().bytes).toEqual(folder.assemble("a.s").bytes);
  });

  test("-n", () => {
    expect(attempt("movl $counter, %eax\n", "-n -KPIC")).toMatchObject({ status: 0, stderr: "" });
  });

  test("-L", () => {
    expect(["", "-L"].map((flag) => assemble(".loop: jmp .loop", flag).symbols)).toEqual([[], [".loop"]]);
  });

  test("-Q", () => {
    expect(assemble("nop", "-Qy").content(".comment").toString()).toContain(`tsas ${manifest.version}\0`);
    expect(assemble("nop", "-Qy -Qn").section(".comment")).toBeUndefined();
  });

  test("-V", () => {
    const stderr = `tsas ${manifest.version}\n`;
    expect(new Folder().tsas("-V")).toMatchObject({ status: 0, stdout: "", stderr });
    expect(attempt("nop", "-V")).toMatchObject({ status: 0, stderr, wrote: true });
  });

  test("-remove_empty_sect", () => {
    const source = `.section .unused,"a"
      .section .labelled,"a"; here:
      .section .pointed,"a"; .L1:
      .section .grouped,"a"; .group key, .grouped, #comdat
      .section .linked,"a"
      .section .full,"aL",link=.linked; .long .L1, here
      .bss; .zero 1`;
    const { data } = assemble(source, "-remove_empty_sect --noexecstack");
    const names = ".bss .full .grouped .labelled .linked .note.GNU-stack .pointed".split(" ");
    expect(data.sections.map(({ name }) => name).sort()).toEqual(names);
    const { link, relocations } = data.sections.find(({ name }) => name === ".full")!;
    expect(data.sections[link as number].name).toBe(".linked");
    const homes = relocations.map(({ symbol }) => data.sections[data.symbols[symbol!].section as number].name);
    expect(homes).toEqual([".pointed", ".labelled"]);
    expect(assemble("", "-remove_empty_sect").data.sections).toEqual([]);
  });

  test("-H and -nH", () => {
    const source = "rdtsc; addps %xmm0, %xmm1";
    expect(assemble(source, "-H").hex(".SUNW_cap")).toBe("01000000" + "02080000" + "00000000" + "00000000");
    expect(assemble(source, "-H -nH").section(".SUNW_cap")).toBeUndefined();
  });

  test("-xbrace_comment", () => {
    expect(assemble("nop { a remark }", "-xbrace_comment=yes").hex()).toBe("90");
    expect(attempt("nop { a remark }", "-xbrace_comment=no").status).toBe(1);
  });

  test("flags without effect", () => {
    const flags = "-s -b -T -a32 -xmodel=kernel -xchip=opteron -xcode=pic32 -Yd,/usr/ccs/lib -Dnop=ret -Unop";
    expect(assemble("f: nop", flags).bytes).toEqual(assemble("f: nop").bytes);
  });
});

describe("the GNU dialect", () => {
  const gnu = (source: string, flags = "") => assemble(source, `${GNU} ${flags}`);

  test("--32 and --64", () => {
    expect(["", "--32", "-32", "--32 --64"].map((flags) => gnu("nop", flags).data.bits)).toEqual([64, 32, 32, 64]);
  });

  test("-march", () => {
    const status = (flags: string) => attempt("vzeroupper", `${GNU} ${flags}`).status;
    const flags = ["-march=core2", "-march=core2+avx", "-march=core2 -march=+avx", "-march=z80", "-march=core2+frob"];
    expect(flags.map(status)).toEqual([1, 0, 0, 2, 2]);
  });

  test("-O, -msse2avx and -muse-unaligned-vector-move", () => {
    const source = "xorq %rax, %rax; orb %al, %al; testl $1, %ecx";
    const levels = ["-O2 -O0", "-O", "-O2", "-O3", "-Os"].map((flags) => gnu(source, flags).hex());
    expect(levels.join(" ")).toBe(
      "4831c008c0f7c101000000 31c008c0f7c101000000 31c084c0f7c101000000 31c084c0f7c101000000 31c008c0f6c101",
    );
    const flags = ["-msse2avx", "-muse-unaligned-vector-move"];
    expect(flags.map((flag) => gnu("movaps (%rax), %xmm0", flag).hex())).toEqual(["c5f82800", "0f1000"]);
  });

  test("-mtune", () => {
    const padding = (cpu: string) => gnu("ret; .p2align 2", `--32 -mtune=${cpu}`).hex();
    expect(["i386", "core2"].map(padding)).toEqual(["c38d7600", "c30f1f00"]);
    expect(attempt("nop", `${GNU} -mtune=z80`).status).toBe(2);
  });

  test("-mrelax-relocations", () => {
    const typeWith = (answer: string) =>
      gnu("movq f@GOTPCREL(%rip), %rax", `-mrelax-relocations=${answer}`).section(".text")!.relocations[0].type;
    expect(["yes", "no"].map(typeWith)).toEqual([R_X86_64.REX_GOTPCRELX, R_X86_64.GOTPCREL]);
  });

  test("--defsym", () => {
    const flags = "--defsym a=10 --defsym=b=0x10 -defsym c=010 --defsym d=-1 --defsym e=0x8000000000000001";
    expect(gnu(".byte a, b, c, d; .quad e", flags).hex()).toBe("0a1008ff0100000000000080");
  });

  test("--alternate", () => {
    expect(gnu(".macro m x\n.byte x\n.endm\nm %1+2", "--alternate").hex()).toBe("03");
  });

  test("-L and --keep-locals", () => {
    expect(["", "-L", "--keep-locals"].map((flag) => gnu(".L1: nop", flag).symbols)).toEqual([[], [".L1"], [".L1"]]);
  });

  test.each([
    ["-W", 0, false],
    ["--no-warn", 0, false],
    ["-W --warn", 0, true],
    ["--fatal-warnings", 1, true],
    ["--fatal-warnings -W", 0, false],
  ])("%s", (flags, status, speaks) => {
    const result = attempt('.warning "careful"', `${GNU} ${flags}`);
    expect([result.status, result.wrote, result.stderr.includes("careful")]).toEqual([status, status === 0, speaks]);
  });

  test.each([
    ["--gdwarf-3", 3],
    ["-gdwarf-4", 4],
    ["--gdwarf-5", 5],
    ["--gdwarf2", 2],
  ])("%s", (flag, version) => {
    expect(gnu("nop", flag).content(".debug_info").readUInt16LE(4)).toBe(version);
  });

  test("--gen-debug is -g, which records the folder unless --debug-prefix-map rewrites it", () => {
    const folder = new Folder({ "a.s": "nop" });
    const plain = folder.assemble(`${GNU} -g a.s`).bytes;
    expect(plain.includes(`${folder.path}\0`)).toBe(true);
    expect(folder.assemble(`${GNU} --gen-debug a.s`).bytes).toEqual(plain);
    const mapped = folder.assemble(`${GNU} -g --debug-prefix-map ${folder.path}=/mapped a.s`).bytes;
    expect([mapped.includes(folder.path), mapped.includes("/mapped\0")]).toEqual([false, true]);
  });

  test("--compress-debug-sections", () => {
    const source = '.section .debug_info,""\n.fill 1000, 1, 7\n';
    const plain = Buffer.alloc(1000, 7);
    for (const type of ["", "=zlib", "=zlib-gabi"]) {
      const object = gnu(source, `--compress-debug-sections${type}`);
      expect(object.section(".debug_info")!.flags).toBe(SHF.COMPRESSED);
      expect(inflateSync(object.content(".debug_info").subarray(24))).toEqual(plain);
    }
    const oldStyle = gnu(source, "--compress-debug-sections=zlib-gnu").content(".zdebug_info");
    expect(inflateSync(oldStyle.subarray(12))).toEqual(plain);
    for (const off of ["--compress-debug-sections=none", "--nocompress-debug-sections"]) {
      expect(gnu(source, `--compress-debug-sections ${off}`).content(".debug_info")).toEqual(plain);
    }
  });

  needs("readelf", "ld")("--compress-debug-sections=zstd", () => {
    const folder = new Folder({ "a.s": `.globl _start\n_start:\n${"nop\n".repeat(500)}` });
    const [plain, packed] = ["none", "zstd"].map((type) => {
      const object = folder.assemble(`${GNU} -g --compress-debug-sections=${type} a.s`);
      folder.succeed(["ld", "a.o", "-o", "program"]);
      const lines = ["a.o", "program"].map((file) => folder.succeed(["readelf", "-wL", file]));
      return { lines, isZstd: folder.succeed(["readelf", "-t", "a.o"]).includes("ZSTD"), size: object.bytes.length };
    });
    expect(plain.lines[1]).toMatch(/a\.s +502/);
    expect(packed).toMatchObject({ lines: plain.lines, isZstd: true });
    expect(packed.size).toBeLessThan(plain.size);
  });

  needs("as")("--gstabs+", () => {
    const folder = new Folder({ "a.s": "nop\nret\n" });
    folder.succeed(["as", "--gstabs+", "a.s", "-o", "want.o"]);
    const [got, want] = [folder.assemble(`${GNU} --gstabs+ a.s`), folder.object("want.o")];
    for (const name of [".stab", ".stabstr"]) expect(got.hex(name)).toBe(want.hex(name));
  });

  test("--statistics", () => {
    const stderr = expect.stringMatching(/^tsas: total time in assembly: \d+\.\d{6}\n.* [1-9]\d* kB\n$/);
    expect(attempt("nop", `${GNU} --statistics`)).toMatchObject({ status: 0, stdout: "", stderr, wrote: true });
  });

  test.each(["-v", "-V"])("%s", (flag) => {
    // The test that OpenSSL makes.
    const stderr = expect.stringMatching(/tsas.*GNU assembler version 2\.40\n$/);
    expect(attempt("nop", `${GNU} ${flag}`)).toMatchObject({ status: 0, stderr, wrote: true });
  });

  test("--target-help", () => {
    expect(new Folder().tsas(`${GNU} --target-help`).stdout).toContain("-mtune");
  });

  needs("as")("the flags without effect have none in GNU as either", () => {
    const flags = FLAG_TABLES.gnu()
      .flags.filter(({ apply, refused }) => !apply && !refused)
      .flatMap(({ spellings }) => spellings.map((spelling) => spelling.replace(" <n>", "=4")));
    const source = "f: movq $1, %rax; lock incl (%rax); vaddss %xmm1, %xmm2, %xmm3; mfence; ret; .comm c, 8\n";
    const folder = new Folder({ "a.s": source });
    expect(folder.assemble([GNU, ...flags, "a.s"]).bytes).toEqual(gnu(source).bytes);
    folder.succeed(["as", "-mx86-used-note=no", "a.s", "-o", "plain.o"]);
    folder.succeed(["as", ...flags, "a.s", "-o", "flagged.o"]);
    expect(folder.object("flagged.o").bytes).toEqual(folder.object("plain.o").bytes);
  });

  test("each flag that cannot be honoured is refused", () => {
    for (const spelling of FLAG_TABLES.gnu().flags.flatMap(({ refused, spellings }) => (refused ? spellings : []))) {
      expect(() => parse(`${GNU} ${nameOf(spelling)}`), spelling).toThrow("is not supported");
    }
  });
});

describe("a wrong command line", () => {
  test.each([
    ["--verison", "unknown flag --verison", "did you mean `--version`?"],
    ["-help", "unknown flag -help", "did you mean `--help`?"],
    ["-xarhc=amd64", "unknown flag -xarhc=amd64", "did you mean `-xarch=`?"],
    ["-xarch=amd46", "-xarch does not take 'amd46'", "did you mean `amd64`?"],
    ["-xarch amd64", "-xarch needs a value", "write -xarch=value"],
    ["--dialect=nasm", "--dialect does not take 'nasm'", "it takes solaris, gnu"],
    ["--64", "--64 is a flag of the GNU dialect", "use -m64 here, or --dialect=gnu"],
    ["-march=i686", "-march=i686 is a flag of the GNU dialect", "it needs --dialect=gnu"],
    ["--output=x", "unknown flag --output=x", "--help lists the flags"],
    ["--help=x", "--help takes no value", undefined],
    ["-o", "-o needs a value", undefined],
    ["-Sx", "-S has no letter 'x'", "it takes any of abclABCL"],
    ["\u2013o", "\u2013o has a typographic dash (U+2013) in place of a hyphen", "write -o"],
    ["\u2014help", "\u2014help has a typographic dash (U+2014) in place of a hyphen", "write --help"],
    [
      "--max\u2011errors=1",
      "--max\u2011errors=1 has a typographic dash (U+2011) in place of a hyphen",
      "write --max-errors=1",
    ],
    ["-Yx,y", "-Y takes dir or m,dir or I,dir or d,dir, not 'x,y'", undefined],
    ["--max-errors=-1", "--max-errors takes a number, not '-1'", undefined],
    [`${GNU} -m32`, "-m32 is a flag of the Solaris dialect", "use --32 here, or --dialect=solaris"],
    [`${GNU} -DX=1`, "-DX=1 is a flag of the Solaris dialect", "use --defsym name=value here, or --dialect=solaris"],
    [`${GNU} --fatal`, "unknown flag --fatal", "did you mean `--fatal-warnings`?"],
    [`${GNU} --mri`, "--mri is not supported", "tsas does not read MRI syntax"],
    [`${GNU} -Ox`, "-O does not take 'x'", "it takes a number, or s"],
    [`${GNU} -mx86-used-note=yes`, "-mx86-used-note=yes is not supported", "tsas takes only -mx86-used-note=no"],
    [`${GNU} --gdwarf-6`, "--gdwarf does not take '6'", "it takes 2, 3, 4, 5"],
    [`${GNU} --defsym x=09`, "--defsym takes name=integer, not 'x=09'", undefined],
    [`${GNU} --defsym x=0x10000000000000000`, "the value of --defsym x does not fit in 64 bits", undefined],
    [`${GNU} --debug-prefix-map x`, "--debug-prefix-map takes old=new, not 'x'", undefined],
  ])("%s", (line, message, help) => {
    expect(() => parse(line)).toThrow(expect.objectContaining({ message, help }));
  });

  test("exits with 2 and writes nothing", () => {
    const stderr = "tsas: error: unknown flag --verison\n  help: did you mean `--version`?\n";
    expect(attempt("nop", "--verison")).toMatchObject({ status: 2, stderr, wrote: false });
    expect(new Folder().tsas("")).toMatchObject({ status: 2, stderr: expect.stringContaining("no input files") });
  });
});
