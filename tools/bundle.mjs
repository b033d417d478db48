/**
 * Bundles the command straight from the sources, with no type check.
 *
 *   npm run bundle                            into packages/cli, where node_modules/.bin/tsas finds it
 *   npm run bundle -- --out DIR [--profile]   a copy of its own, run as DIR/bin/tsas.cjs
 *
 * --profile keeps the lines and the layout of the code, for --cpu-prof and stack traces.
 */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";

const { values } = parseArgs({ options: { out: { type: "string" }, profile: { type: "boolean" } } });
const cli = join(import.meta.dirname, "../packages/cli");
const out = resolve(values.out ?? cli);

const licences = [
  ["tsas", join(cli, "LICENSE")],
  ["parsimmon, which this file includes", createRequire(join(cli, "../syntax/")).resolve("parsimmon/LICENSE")],
].map(([name, path]) => `/*! ${name}\n\n${readFileSync(path, "utf8")}*/`);

/** Nearly half of the instruction table is the blanks that line its columns up, and every start would read them. */
const narrowTables = {
  name: "narrow-tables",
  setup: ({ onLoad }) =>
    onLoad({ filter: /isa.src.table./ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/ {3,}/g, "  "),
      loader: "ts",
    })),
};

const result = await build({
  plugins: [narrowTables],
  entryPoints: [join(cli, "src/command/main.ts")],
  absWorkingDir: join(cli, "../.."),
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  // Code that comes from a cache cannot use import(), so the lazy imports of Node's modules become require().
  supported: { "dynamic-import": false },
  minify: !values.profile,
  // The launcher calls this function, with no need to join it together at each start.
  banner: { js: `${licences.join("\n")}\n(function (module, require) {` },
  footer: { js: "})" },
  write: false,
  logLevel: "warning",
}).catch(() => process.exit(1));

// Renamed into place, so that a tsas that is starting never reads half a bundle.
const bundle = join(out, "bundle/tsas.cjs");
mkdirSync(join(out, "bundle"), { recursive: true });
writeFileSync(`${bundle}.${process.pid}`, result.outputFiles[0].contents);
renameSync(`${bundle}.${process.pid}`, bundle);
if (out !== cli) cpSync(join(cli, "bin"), join(out, "bin"), { recursive: true });

// The first run makes V8's code cache.
const firstRun = spawnSync(process.execPath, [join(out, "bin/tsas.cjs"), "--version"], { stdio: [0, "ignore", 2] });
process.exitCode = firstRun.status ?? 1;
