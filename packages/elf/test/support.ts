import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** A folder for one test file, and ways to run tools in it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "tsas-elf-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name: string, content: string | Uint8Array) => writeFileSync(join(folder, name), content);
  const read = (name: string) => new Uint8Array(readFileSync(join(folder, name)));
  const run = (tool: string, ...words: string[]) =>
    execFileSync(tool, words, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
  const gnuAs = (source: string, ...flags: string[]) => {
    write("in.s", `${source}\n`);
    run("as", "--nocompress-debug-sections", ...flags, "in.s", "-o", "in.o");
    return read("in.o");
  };
  return { folder, write, read, run, gnuAs };
}
