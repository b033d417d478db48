/**
 * Compiles packages/cli/kernel/ to WebAssembly, and writes it with its bindings to src/assembler/kernel/generated/.
 * It does nothing if they are up to date. With --names, functions keep their names, for a profile.
 */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { binaryBinding, functionBindings, rowBindings } from "./kernel/bindings.mjs";

const kernel = join(import.meta.dirname, "../packages/cli/kernel");
const out = join(kernel, "../src/assembler/kernel/generated");
const read = (path) => readFileSync(path, "utf8");

// No garbage collector and no checks: rows are never freed, and `!` is only for the reader.
const FLAGS = "--runtime stub --noAssert -O3 --enable simd --initialMemory 256 --use abort= --disableWarning 201".split(
  " ",
);

export async function buildKernel({ names = false } = {}) {
  const paths = readdirSync(kernel, { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .sort();
  const sources = paths.map((path) => read(join(kernel, path)));
  const tools = [import.meta.filename, join(import.meta.dirname, "kernel/bindings.mjs")].map(read);
  const { version } = createRequire(import.meta.url)("assemblyscript/package.json");
  const hash = createHash("sha1").update(JSON.stringify([sources, tools, version, names]));
  const header = `// Made by tools/kernel.mjs from packages/cli/kernel/. ${hash.digest("hex")}\n`;
  if (existsSync(join(out, "binary.ts")) && read(join(out, "binary.ts")).startsWith(header)) return;

  // The rows of plans are a file apart, since a run that makes no plan need not load their views.
  const rowsIn = (name) => [name, rowBindings(sources.filter((_, i) => basename(paths[i]) === name))];
  const binary = await compile(names);
  mkdirSync(out, { recursive: true });
  for (const [name, text] of [
    rowsIn("rows.ts"),
    rowsIn("plan-rows.ts"),
    ["functions.ts", functionBindings(read(join(kernel, "index.ts")), sources.join("\n"))],
    ["binary.ts", binaryBinding(binary)],
  ]) {
    // Renamed into place, so that a build running beside this one never reads half a file.
    writeFileSync(join(out, `${name}.${process.pid}`), header + text);
    renameSync(join(out, `${name}.${process.pid}`), join(out, name));
  }
}

async function compile(names) {
  const { main } = await import("assemblyscript/asc");
  let binary;
  const flags = ["index.ts", "--baseDir", kernel, "-o", "kernel.wasm", ...FLAGS, ...(names ? ["--debug"] : [])];
  const { error, stderr } = await main(flags, { writeFile: (_, contents) => void (binary = contents) });
  if (error || stderr.toString().includes("WARNING")) {
    console.error(stderr.toString() || error.message);
    process.exit(1);
  }
  return binary;
}

if (process.argv[1] === import.meta.filename) await buildKernel({ names: process.argv.includes("--names") });
