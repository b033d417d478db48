/**
 * Bundles the command straight from the sources, with no type check.
 *
 *   npm run bundle                            into packages/cli, where node_modules/.bin/tsas finds it
 *   npm run bundle -- --out DIR [--profile]   a copy of its own, run as DIR/bin/tsas.cjs
 *   npm run bundle -- --sizes                 also list what the core holds, which every run pays for
 *
 * --profile keeps the lines and the layout of the code, for --cpu-prof and stack traces.
 */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { build, transform } from "esbuild";
import { bypassBarrels } from "./bundle/barrels.mjs";
import { kernelAsFile, plansAsFiles, tableAsSource } from "./bundle/large-data.mjs";
import { IN_THE_ENGINE, loadOnDemand, REAL, withoutWaiting } from "./bundle/on-demand.mjs";
import { CORE, filesOf, LAYERS, splitIntoParts, withSharedValues } from "./bundle/parts.mjs";
import { buildKernel } from "./kernel.mjs";

const { values } = parseArgs({
  options: { out: { type: "string" }, profile: { type: "boolean" }, sizes: { type: "boolean" } },
});
const cli = join(import.meta.dirname, "../packages/cli");
const out = resolve(values.out ?? cli);
const folder = join(out, "bundle");

await buildKernel({ names: values.profile === true });

const [ownLicence, parsimmonLicence] = [
  ["tsas", join(cli, "LICENSE")],
  ["parsimmon, which this file includes", createRequire(join(cli, "../syntax/")).resolve("parsimmon/LICENSE")],
].map(([name, path]) => `/*! ${name}\n\n${readFileSync(path, "utf8")}*/\n`);

const zstdLicence = `/*! This file includes @hpcc-js/wasm-zstd, and in it Zstandard (BSD licence, by Meta Platforms)

${readFileSync(join(cli, "../../node_modules/@hpcc-js/wasm-zstd/LICENSE"), "utf8")}*/\n`;

/** By the first word of a script's name. */
const licences = { tsas: ownLicence, engine: parsimmonLicence, zstd: zstdLicence };

/** To import CommonJS, esbuild would define a getter for each of its hundred properties at every start. */
const parsimmonAsModule = {
  name: "parsimmon-as-module",
  setup: ({ onLoad }) =>
    onLoad({ filter: /parsimmon.src.parsimmon\.js$/ }, ({ path }) => ({
      contents: `export default /* @__PURE__ */ (() => {${readFileSync(path, "utf8").replace("module.exports =", "return")}\n})();`,
    })),
};

const common = { platform: "node", target: "node20", minify: !values.profile, logLevel: "warning" };

const binaries = [];
const modules = await build({
  ...common,
  plugins: [
    kernelAsFile(binaries),
    plansAsFiles(binaries),
    tableAsSource,
    splitIntoParts(join(cli, "src/command/start.ts"), [
      join(cli, "src/command/general-way.ts"),
      ...IN_THE_ENGINE.map((path) => join(cli, "..", path) + REAL),
    ]),
    bypassBarrels(join(cli, "..")),
    loadOnDemand,
    parsimmonAsModule,
  ],
  entryPoints: LAYERS,
  absWorkingDir: join(cli, "../.."),
  bundle: true,
  splitting: true,
  pure: ["Object.freeze"],
  format: "esm",
  outdir: folder,
  outExtension: { ".js": ".cjs" },
  metafile: true,
  write: false,
}).catch(() => process.exit(1));

function printSizes(inputs) {
  const rows = Object.entries(inputs).map(([path, { bytesInOutput }]) => [bytesInOutput, path]);
  for (const [size, path] of rows.sort(([a], [b]) => b - a)) if (size > 0) console.log(`${size}\t${path}`);
}

/** esbuild splits only modules, and V8 caches only contents. */
async function toScript({ name, code }) {
  const script = await transform(withSharedValues(withoutWaiting(code)), {
    ...common,
    format: "cjs",
    // Code that comes from a cache cannot use import(), so it becomes require().
    supported: { "dynamic-import": false },
    // The launcher calls this function, with no need to join it together at each start.
    banner: `${licences[name.split(/[-.]/)[0]] ?? ""}(function (require, shares, loaded, readBinary) { "use strict";`,
    footer: "})",
  });
  // The launcher reads a byte for each character. esbuild escapes all others, except in regular expressions.
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return { name, code: script.code.replace(/[^\0-\x7f]/g, escape) };
}

const files = filesOf(modules);
if (values.sizes) printSizes(files.find(({ name }) => name === CORE).inputs);
const contents = [...binaries, ...(await Promise.all(files.map(toScript)))];
mkdirSync(folder, { recursive: true });
// Renamed into place, the core last, so that a tsas that is starting never reads half a bundle.
for (const { name, code } of contents.toSorted((a, b) => (a.name === CORE) - (b.name === CORE))) {
  const temporary = join(folder, `${name}.${process.pid}`);
  writeFileSync(temporary, code);
  renameSync(temporary, join(folder, name));
}
for (const old of readdirSync(folder).filter((name) => /\.(cjs|wasm|plans|cache)$/.test(name))) {
  if (!contents.some(({ name }) => name === old)) rmSync(join(folder, old), { force: true });
}
if (out !== cli) cpSync(join(cli, "bin"), join(out, "bin"), { recursive: true });

// The first run in each dialect makes V8's code cache.
for (const dialect of ["solaris", "gnu"]) {
  const args = [join(out, "bin/tsas.cjs"), `--dialect=${dialect}`, "--version"];
  process.exitCode ||= spawnSync(process.execPath, args, { stdio: [0, "ignore", 2] }).status ?? 1;
}
