import { cpSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
// @ts-expect-error -- The tools are JavaScript.
import { canLoadOnDemand, IN_THE_ENGINE, SELDOM_CALLED } from "../../../../tools/bundle/on-demand.mjs";
import { SAMPLES } from "../../src/command/warm-up.js";
import { attempt, bundleCommand, Folder, root, TSAS } from "./support.js";

bundleCommand();

/** A copy of the command that has run once, and the names of the caches which that run made. */
function freshCopy() {
  const folder = new Folder({ "a.s": "nop\n" });
  cpSync(join(TSAS, "../../bundle"), folder.at("bundle"), {
    recursive: true,
    filter: (path) => !path.endsWith(".cache"),
  });
  cpSync(join(TSAS, ".."), folder.at("bin"), { recursive: true });
  const run = (...args: string[]) =>
    folder.succeed(["bin/tsas.cjs", ...args], { env: { XDG_CACHE_HOME: folder.at("home") } });
  run("--version");
  const caches = readdirSync(folder.at("bundle")).filter((name) => name.endsWith(".cache"));
  const [cache, engineCache] = caches.sort().map((name) => `bundle/${name}`);
  return { folder, run, cache, engineCache };
}

test.each(SAMPLES)("the warm-up sample for $flags assembles, so it reaches every stage", ({ flags, source }) => {
  expect(attempt(source, flags.join(" "))).toMatchObject({ status: 0, stderr: "" });
});

test("the code cache is made once", () => {
  const { folder, run, cache } = freshCopy();
  const { ino } = statSync(folder.at(cache));
  run("a.s");
  expect(statSync(folder.at(cache)).ino).toBe(ino);
});

test("a cache of other code of the same length is not used", () => {
  const { folder } = freshCopy();
  folder.write({ "bundle/tsas.cjs": folder.text("bundle/tsas.cjs").replace("a stand-in for", "A STAND-IN FOR") });
  expect(folder.run(["bin/tsas.cjs", "--dialect=gnu", "-v", "a.s"]).stderr).toContain("A STAND-IN FOR");
});

test("a cache that is cut short is made again", () => {
  const { folder, run, cache } = freshCopy();
  folder.write({ [cache]: readFileSync(folder.at(cache)).subarray(0, 1000) });
  run("a.s");
  expect(folder.object().hex()).toBe("90");
  expect(statSync(folder.at(cache)).size).toBeGreaterThan(1000);
});

test("a cache with one wrong bit, wherever it is, is made again", () => {
  const { folder, run, cache } = freshCopy();
  for (const share of [0, 0.01, 0.3, 0.5, 0.8, 1]) {
    const damaged = readFileSync(folder.at(cache));
    damaged[Math.round(share * (damaged.length - 1))] ^= 4;
    folder.write({ [cache]: damaged });
    const { ino } = statSync(folder.at(cache));
    run("a.s");
    expect([folder.object().hex(), statSync(folder.at(cache)).ino === ino]).toEqual(["90", false]);
  }
});

test("a damaged cache of the engine is done without, and the next run makes it again", () => {
  const { folder, run, engineCache } = freshCopy();
  const damaged = readFileSync(folder.at(engineCache));
  damaged[1000] ^= 4;
  folder.write({ [engineCache]: damaged, "a.s": "cpuid\n" });
  const { ino } = statSync(folder.at(engineCache));
  for (const isRemade of [false, true]) {
    run("a.s");
    expect([folder.object().hex(), statSync(folder.at(engineCache)).ino !== ino]).toEqual(["0fa2", isRemade]);
  }
});

test("no source file exports a variable, since the files of the bundle share values", () => {
  const sources = readdirSync(join(root, "packages")).flatMap((name) => {
    const folder = join(root, "packages", name, "src");
    return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => join(folder, path));
  });
  const exporters = sources.filter(
    (path) => path.endsWith(".ts") && /^export (let|var) /m.test(readFileSync(path, "utf8")),
  );
  expect(exporters).toEqual([]);
});

test("the files that are loaded on demand exist, and export only functions", () => {
  for (const path of [...SELDOM_CALLED, ...IN_THE_ENGINE])
    expect(canLoadOnDemand(readFileSync(join(root, "packages", path), "utf8")), path).toBe(true);
});

test("what only a part uses stays out of the core, though it is reached through a package's index", () => {
  const holders = readdirSync(join(TSAS, "../../bundle")).filter((name) => {
    return name.endsWith(".cjs") && readFileSync(join(TSAS, "../../bundle", name), "latin1").includes("<U+");
  });
  expect(holders).not.toEqual([]);
  expect(holders).not.toContain("tsas.cjs");
});

test.each([
  ["core", /^tsas/],
  ["engine", /^(tsas|engine)/],
])("a plain run needs no script beyond the %s", (layer, kept) => {
  const { folder, run } = freshCopy();
  run("--dialect=gnu", "--version");
  const parts = readdirSync(folder.at("bundle")).filter((name) => name.endsWith(".cjs") && !kept.test(name));
  for (const name of parts) rmSync(folder.at(`bundle/${name}`));
  for (const { flags, source } of SAMPLES.filter((sample) => sample.layer === layer)) {
    folder.write({ "a.s": source });
    run(...flags, "a.s");
  }
  expect(folder.run(["bin/tsas.cjs", "--help"]).stderr).toMatch(/^tsas: error: cannot read .*help/);
});

test.each([
  ["the instruction table", "pclmulqdq"],
  ["the grammar", "fantasy-land/"],
  ["the directives", ".cfi_val_encoded_addr"],
])("%s stays out of the core", (_, text) => {
  const bundle = join(TSAS, "../../bundle");
  const holds = (name: string) => readFileSync(join(bundle, name), "latin1").includes(text);
  const engine = readdirSync(bundle).find((name) => /^engine-.*cjs$/.test(name))!;
  expect([holds("tsas.cjs"), holds(engine)]).toEqual([false, true]);
});

test("a cache that cannot be written is done without", () => {
  const { folder, run, cache } = freshCopy();
  rmSync(folder.at(cache));
  folder.write({ [`${cache}/in-the-way`]: "" });
  run("a.s");
  expect(folder.object().hex()).toBe("90");
});

test("a plain run loads none of Node's larger modules", () => {
  const spy = "process.on('exit', () => require('node:fs').writeSync(1, process.moduleLoadList.join('\\n')));";
  const folder = new Folder({ "a.s": "nop\n", "spy.cjs": spy });
  const loaded = folder.succeed([process.execPath, "--require=./spy.cjs", TSAS, "a.s"]);
  expect(loaded).toMatch(/^NativeModule fs$/m);
  expect(loaded).not.toMatch(/^NativeModule (child_process|zlib|tty|net|stream)$/m);
});
