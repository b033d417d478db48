import { linkSync, lstatSync, readFileSync, symlinkSync, truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { needs } from "../../../../tools/testing/system-tools.js";
import { assemble, attempt, bundleCommand, Folder, GNU, Inspected, TSAS } from "./support.js";

bundleCommand();

const refusal = (words: string) => ({ status: 1, stderr: expect.stringContaining(words) });
const LARGE = ".fill 1000000, 1, 7\n";

describe("inputs", () => {
  test.each([
    ["missing.s", "cannot read missing.s: no such file or directory"],
    [".", "cannot read .: it is a folder"],
    ["/dev/zero", "cannot read /dev/zero: it is larger than 500 MiB"],
    ["\x1b[2J", "cannot read <U+001B>[2J: "],
  ])("%j is refused", (name, words) => {
    expect(new Folder().tsas(`${name} -o a.o`)).toMatchObject(refusal(words));
  });

  test("a pipe is read to its end, however it is named", () => {
    const folder = new Folder();
    expect(folder.assemble("/dev/stdin", { input: "nop\n".repeat(50_000) }).content(".text")).toHaveLength(50_000);
    expect(folder.shell("tsas -o a.o <(echo nop; sleep 0.2; echo ret)").status).toBe(0);
    expect(folder.object().hex()).toBe("90c3");
  });

  test.each([
    ['.incbin "/dev/zero"', "not an ordinary file"],
    ['.include "pipe"', "not an ordinary file"],
    ['.incbin "huge"', "larger than 500 MiB"],
  ])("%s is refused at its line", (directive, words) => {
    const folder = new Folder({ "a.s": `nop\n${directive}\n`, huge: "" });
    truncateSync(folder.at("huge"), 2 ** 33);
    folder.succeed(["mkfifo", "pipe"]);
    const result = folder.tsas(`${GNU} a.s`);
    expect(result).toMatchObject(refusal(words));
    expect(result.stderr).toMatch(/^a\.s:2:\d+: error: /);
  });

  test("names that are not ASCII", () => {
    const folder = new Folder({ "é.s": '.include "ü.s"\n', "ü.s": "nop\n" });
    expect(folder.assemble("é.s").hex()).toBe("90");
    folder.write({ "ü.s": "frob\n" });
    expect(folder.tsas("é.s").stderr).toMatch(/^ü\.s:1:1: /);
  });
});

describe("an input is never overwritten", () => {
  test.each(["a.s -o ./a.s", "a.s -o soft", "a.s -o hard", "- -o a.s < a.s", "a.s --MD a.s", "top.s -o a.s", "@flags"])(
    "tsas %s",
    (args) => {
      const files = { "a.s": "nop\n", "top.s": '.include "a.s"\n', flags: "a.s -o flags" };
      const folder = new Folder(files);
      symlinkSync("a.s", folder.at("soft"));
      linkSync(folder.at("a.s"), folder.at("hard"));
      expect(folder.shell(`tsas ${args}`)).toMatchObject(refusal("would overwrite the input"));
      for (const [name, text] of Object.entries(files)) expect(folder.text(name)).toBe(text);
    },
  );

  test("nor removed, though it is an object", () => {
    const folder = new Folder({ "a.o": assemble("nop").bytes, "embed.s": '.incbin "a.o"\nfrob\n' });
    for (const args of ["missing.s a.o", "embed.s"]) expect(folder.tsas(`${args} -o a.o`).status).toBe(1);
    expect(folder.object().hex()).toBe("90");
  });
});

describe("after an error", () => {
  test.each(["a.s", "missing.s"])("in %s an old object is removed", (input) => {
    const folder = new Folder({ "a.s": "frob\n", "a.o": assemble("nop").bytes });
    expect(folder.tsas(`${input} -o a.o`).status).toBe(1);
    expect(folder.names()).toEqual(["a.s"]);
  });

  test("what is not an object stays, a program included", () => {
    const folder = new Folder({ "a.s": "frob\n", notes: "keep", program: readFileSync("/bin/sh") });
    for (const output of ["notes", "program"]) expect(folder.tsas(`a.s -o ${output}`).status).toBe(1);
    expect(folder.names()).toEqual(["a.s", "notes", "program"]);
  });
});

describe("outputs", () => {
  test.each([
    ["missing/a.o", "cannot write missing/a.o: its folder does not exist"],
    [".", "cannot write .: it is a folder"],
    ["/dev/full", "cannot write /dev/full: no space left on device"],
    ["loop", "cannot write loop: its links form a loop"],
  ])("%s is refused", (output, words) => {
    const folder = new Folder({ "a.s": "nop\n" });
    symlinkSync("loop", folder.at("loop"));
    expect(folder.tsas(`a.s -o ${output}`)).toMatchObject(refusal(words));
  });

  test("a write that fails halfway leaves nothing behind", () => {
    const folder = new Folder({ "a.s": LARGE, "a.o": assemble("nop").bytes });
    expect(folder.shell("ulimit -f 8; tsas a.s")).toMatchObject(refusal("cannot write a.o: file too large"));
    expect(folder.names()).toEqual(["a.s"]);
  });

  test("the old object is replaced whole, never written into", () => {
    const folder = new Folder({ "a.s": "ret\n", "a.o": assemble("nop").bytes });
    linkSync(folder.at("a.o"), folder.at("old.o"));
    expect([folder.assemble("a.s").hex(), folder.object("old.o").hex()]).toEqual(["c3", "90"]);
  });

  test("a link stays a link, whether or not its target exists", () => {
    const folder = new Folder({ "a.s": "nop\n", "sub/keep": "" });
    symlinkSync("real.o", folder.at("sub/link.o"));
    symlinkSync("sub/link.o", folder.at("a.o"));
    for (let i = 0; i < 2; i++) folder.assemble("a.s");
    expect(folder.object("sub/real.o").hex()).toBe("90");
    folder.write({ "a.s": "frob\n" });
    folder.tsas("a.s");
    expect([folder.has("sub/real.o"), lstatSync(folder.at("a.o")).isSymbolicLink()]).toEqual([false, true]);
  });

  test("a pipe is written to, not replaced", () => {
    const folder = new Folder({ "a.s": LARGE });
    expect(folder.shell("mkfifo pipe; cat pipe > a.o & tsas a.s -o pipe && wait").status).toBe(0);
    expect(lstatSync(folder.at("pipe")).isFIFO()).toBe(true);
    expect(folder.object().content(".text")).toHaveLength(1_000_000);
  });

  test.each(["-", "/dev/stdout"])("-o %s is standard output", (output) => {
    const { bytes } = new Folder({ "a.s": "nop\n" }).tsas(`a.s -o ${output}`);
    expect(new Inspected(bytes as Buffer).hex()).toBe("90");
  });

  test("two outputs cannot share a place", () => {
    const folder = new Folder({ "a.s": "nop\n" });
    expect(["a.s --MD ./a.o", "a.s -S -o -"].map((args) => folder.tsas(args).status)).toEqual([2, 2]);
  });
});

describe("standard streams", () => {
  const manyLines = "nop\n".repeat(20_000);

  test("a reader that leaves early cuts a listing short, but an object that is cut short is an error", () => {
    const folder = new Folder({ "a.s": manyLines, "large.s": LARGE });
    expect(folder.shell("tsas -S a.s | head -1")).toMatchObject({ status: 0, stderr: "" });
    expect(folder.object().content(".text")).toHaveLength(20_000);
    expect(folder.shell("tsas large.s -o - | head -c 1")).toMatchObject(refusal("broken pipe"));
  });

  test("a full disk under the listing is an error, and under the messages changes no status", () => {
    const folder = new Folder({ "a.s": "nop\n", "bad.s": "frob\n" });
    expect(folder.shell("tsas -S a.s > /dev/full")).toMatchObject(refusal("no space left"));
    expect(folder.has("a.o")).toBe(false);
    expect(folder.shell("tsas bad.s 2> /dev/full").status).toBe(1);
  });

  needs("perl")("non-blocking pipes are waited for", () => {
    const unblock = "perl -MFcntl -e 'fcntl($_, F_SETFL, O_NONBLOCK) for *STDIN, *STDOUT; exec @ARGV'";
    const folder = new Folder({ "a.s": LARGE });
    expect(folder.shell(`(sleep 0.4; cat a.s) | ${unblock} "$0" - -o - | (sleep 0.8; cat > a.o)`).status).toBe(0);
    expect(folder.object().content(".text")).toHaveLength(1_000_000);
  });

  test(".print goes to standard output, as text", () => {
    expect(attempt('.print "a\x1b[2Jb"\n', GNU).stdout).toBe("a<U+001B>[2Jb\n");
  });

  needs("script")("colour is for a terminal without NO_COLOR, and an object is not", () => {
    const folder = new Folder({ "a.s": "frob\n" });
    const onTerminal = (args: string, NO_COLOR = "") =>
      folder.run(["script", "-qc", `'${TSAS}' ${args}`, "/dev/null"], { env: { NO_COLOR, TERM: "xterm" } }).stdout;
    expect(onTerminal("a.s")).toContain("\x1b[1;31merror:");
    expect(onTerminal("a.s", "1")).toMatch(/^a\.s:1:1: error: [^\x1b]*$/);
    expect(folder.tsas("a.s", { env: { NO_COLOR: "", TERM: "xterm" } }).stderr).not.toContain("\x1b");
    expect(onTerminal("a.s -o -")).toContain("not written to a terminal");
  });
});
