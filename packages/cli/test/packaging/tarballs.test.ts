/** Packs the five packages, installs them outside the checkout, and uses them there as a newcomer would. */
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { needs } from "../../../../tools/testing/system-tools.js";
import { Folder, root } from "../command/support.js";
import { examplesIn } from "./markdown.js";

const PACKAGES = readdirSync(join(root, "packages"));
const tool = (name: string) => join(root, "node_modules/.bin", name);

const tarballs = new Folder();
const packed = new Map<string, { tarball: string; files: string[] }>();
let user: Folder;

function pack(...what: string[]) {
  const command = ["npm", "pack", "--json", "--ignore-scripts", "--pack-destination", tarballs.path, ...what];
  for (const { name, filename, files } of JSON.parse(tarballs.succeed(command, { cwd: root }))) {
    packed.set(name, { tarball: tarballs.at(filename), files: files.map(({ path }) => path) });
  }
}

/** A new project with these packages and no others. */
function install(...names: string[]) {
  const project = new Folder({ "package.json": '{ "private": true, "type": "module" }' });
  project.succeed([
    "npm",
    "install",
    "--offline",
    "--no-audit",
    "--no-fund",
    ...names.map((name) => packed.get(name)!.tarball),
  ]);
  return project;
}

beforeAll(() => {
  tarballs.succeed(["npm", "run", "build"], { cwd: root });
  pack("--workspaces");
  // Our dependencies come from the checkout too, so that the test needs no registry.
  pack("./node_modules/parsimmon", "./node_modules/@types/parsimmon");
  user = install(...packed.keys());
});

describe.each(PACKAGES)("the tarball of @tsas/%s", (name) => {
  test("holds what users need and nothing else", () => {
    const { files } = packed.get(`@tsas/${name}`)!;
    expect(files).toEqual(expect.arrayContaining(["LICENSE", "README.md", "dist/index.js", "dist/index.d.ts"]));
    const wanted =
      /^(LICENSE|README\.md|package\.json|dist\/(?!command\/).*\.(js|d\.ts)|bin\/.*|bundle\/[\w-]+\.(cjs|plans|wasm))$/;
    expect(files.filter((file) => !wanted.test(file))).toEqual([]);
  });

  test("satisfies publint and attw", () => {
    const { tarball } = packed.get(`@tsas/${name}`)!;
    tarballs.succeed([tool("publint"), "run", "--strict", tarball]);
    tarballs.succeed([tool("attw"), "--profile", "esm-only", "--no-definitely-typed", tarball]);
  });

  test("declares all that it imports", () => {
    const folder = user.at(`node_modules/@tsas/${name}`);
    const { dependencies = {} } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    for (const file of packed.get(`@tsas/${name}`)!.files.filter((path) => path.startsWith("dist/"))) {
      const imports = readFileSync(join(folder, file), "utf8").matchAll(/^(?:import|export) .* from "([^.].*)";$/gm);
      for (const [, imported] of imports)
        expect(Object.keys(dependencies), file).toContain(imported.replace(/\/(internal|translation)$/, ""));
    }
  });
});

describe("the installed command", () => {
  test("assembles, and so does its as", () => {
    user.write({ "a.s": "nop\n" });
    user.succeed(["node_modules/.bin/tsas", "a.s"]);
    const gnuFolder = user.succeed(["node_modules/.bin/tsas", "--print-gnu-dir"]).trim();
    expect(gnuFolder.startsWith(user.path)).toBe(true);
    user.succeed([join(gnuFolder, "as"), "a.s", "-o", "gnu.o"]);
    expect([user.object().hex(), user.object().data.bits, user.object("gnu.o").data.bits]).toEqual(["90", 32, 64]);
  });

  test("loads a plugin whose combinators come from another copy of parsimmon", () => {
    cpSync(join(root, "examples/extend-grammar.mjs"), user.at("plugin.mjs"));
    user.write({ "a.s": "save %ebx\n.bits 3:5, 5:17\n.value 1k\n" });
    user.succeed(["node_modules/.bin/tsas", "--plugin", "plugin.mjs", "a.s"]);
    expect(user.object().hex()).toBe("53b10004");
  });

  test("compresses with zstd, whose library and licence it includes", () => {
    user.write({ "a.s": ".section .debug_info\n.skip 1000\n" });
    user.succeed(["node_modules/.bin/tsas", "--dialect=gnu", "--compress-debug-sections=zstd", "a.s", "-o", "a.o"]);
    expect(user.object().hex(".debug_info")).toMatch(/^02.{46}28b52ffd/);
    const part = packed.get("@tsas/cli")!.files.find((file) => file.startsWith("bundle/zstd-"));
    expect(user.text(`node_modules/@tsas/cli/${part}`)).toContain("Apache License");
  });

  test("carries the licence of parsimmon, which it includes", () => {
    const licence = readFileSync(join(root, "node_modules/parsimmon/LICENSE"), "utf8");
    const engine = packed.get("@tsas/cli")!.files.find((file) => file.startsWith("bundle/engine-"));
    expect(user.text(`node_modules/@tsas/cli/${engine}`)).toContain(licence);
  });
});

test.each(["NodeNext", "Preserve"])("the types hold for a strict consumer with module %s", (module) => {
  cpSync(join(import.meta.dirname, "consumer.ts"), user.at("consumer.ts"));
  const compilerOptions = {
    module,
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    skipLibCheck: false,
    lib: ["ES2022"],
    types: [],
    noEmit: true,
  };
  user.write({ "tsconfig.json": JSON.stringify({ compilerOptions, files: ["consumer.ts"] }) });
  user.succeed([tool("tsc")]);
});

test("all five bundle for a browser, and run where there is nothing but the language", () => {
  cpSync(join(import.meta.dirname, "consumer.ts"), user.at("page.ts"));
  const { outputFiles, warnings } = buildSync({
    entryPoints: [user.at("page.ts")],
    bundle: true,
    platform: "browser",
    globalName: "page",
    write: false,
  });
  expect(warnings).toEqual([]);
  expect(JSON.parse(runInNewContext(`${outputFiles[0].text}; JSON.stringify(page.results)`))).toEqual({
    fromText: [0x90, 1, 1],
    fromBytes: [0xc3],
    message: ["<input>:1:1: error"],
    elf: 32,
    expr: [42, 0, 0, 0xc0, 0x3f],
    isa: [0x55],
    syntax: "nop",
  });
});

describe("the examples", () => {
  const pages = [
    "README.md",
    "docs/extending.md",
    "docs/machine-code.md",
    ...PACKAGES.map((name) => `packages/${name}/README.md`),
  ];

  test.each(pages)("in %s run, and print what they say", (page) => {
    const examples = examplesIn(readFileSync(join(root, page), "utf8"));
    if (page !== "README.md") expect(examples.length).toBeGreaterThan(0);
    for (const { code, prints } of examples) {
      user.write({ "example.mjs": code });
      const printed = user.succeed([process.execPath, "example.mjs"]);
      for (const line of prints) expect(printed.replace(/\s+/g, " "), code).toContain(line);
    }
  });

  test.each(["elf", "expr", "isa"])("the first in the README of @tsas/%s needs that package alone", (name) => {
    const project = install(`@tsas/${name}`);
    expect(readdirSync(project.at("node_modules/@tsas"))).toEqual([name]);
    project.write({ "first.mjs": examplesIn(project.text(`node_modules/@tsas/${name}/README.md`))[0].code });
    project.succeed([process.execPath, "first.mjs"]);
  });

  test.each(readdirSync(join(root, "examples")).filter((name) => name.endsWith(".mjs")))("examples/%s runs", (name) => {
    cpSync(join(root, "examples", name), user.at(name));
    expect(user.succeed([process.execPath, name])).not.toBe("");
  });

  test("npm run example, the README's first command, prints the primes", () => {
    expect(tarballs.succeed(["npm", "run", "--silent", "example"], { cwd: root })).toMatch(/^2 3 5 .* 97\n$/);
  });

  needs("cc")("examples/elf-writer.mjs writes a program", () => {
    cpSync(join(root, "examples/elf-writer.mjs"), user.at("elf-writer.mjs"));
    user.succeed([process.execPath, "elf-writer.mjs"]);
    user.succeed(["cc", "hello.o", "-o", "hello"]);
    expect(user.succeed(["./hello"])).toBe("Hello from @tsas/elf\n");
  });
});
