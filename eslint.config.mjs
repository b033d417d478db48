import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";
import imports from "./tools/eslint/imports.mjs";

/** What the source of each package may import besides its own files. */
const mayImport = {
  expr: [],
  isa: [],
  elf: [],
  syntax: ["@tsas/expr", "parsimmon"],
  cli: ["@tsas/expr", "@tsas/isa", "@tsas/elf", "@tsas/syntax", "@tsas/syntax/(internal|translation)", "parsimmon"],
};
/** The rooms of the grammar and the engine, from the highest. Imports run down each list. docs/architecture.md has the engine's. */
const rooms = {
  "packages/syntax/src": [
    "index.ts internal.ts translation.ts",
    "parse.ts print.ts reader.ts",
    "options.ts macros",
    "dialects",
    "intel",
    "toolkit.ts",
    "grammar",
    "combinators",
    "source builders.ts format-diagnostic.ts",
    "ast.ts suggest.ts",
    "diagnostic.ts misuse.ts problem.ts",
  ],
  "packages/cli/src/assembler": [
    "saved-plans.ts",
    "assemble.ts by-plans.ts",
    "check-options.ts dialects",
    "statements",
    "directives",
    "instructions",
    "object",
    "debug",
    "layout",
    "values",
    "program options.ts extension.ts reporter.ts",
    "kernel",
    "reading.ts sources.ts wording.ts",
  ],
  "tools/playground/src": [
    "main.ts",
    "page",
    "editor",
    "views",
    "jobs examples.ts",
    "program.ts tokens.ts dom.ts hex.ts",
  ],
  "packages/cli/kernel": [
    "index.ts start.ts",
    "statements",
    "object",
    "layout",
    "program",
    "heap.ts bytes.ts elf.ts host.ts rows.ts",
  ],
};
const nodeGlobals = ["Buffer", "process", "console", "require", "module", "global", "__dirname", "__filename"];
const webGlobals = ["URL", "TextDecoder", "TextEncoder", "performance"];
const onlyTheCommand = "Only packages/cli/src/command/ touches Node; all else must run in a browser.";
const onlyText = "What a user or a link says stays text: build the page with `element`.";
const onlySeam = "The engine reaches the rest of @tsas/syntax through reading.ts, sources.ts and wording.ts.";
const onlyPublic = "Intel syntax is written with the public exports of @tsas/syntax alone.";

function importsOnly(packages, ...morePatterns) {
  const patterns = [
    {
      regex: `^(?!\\.|node:|(${packages.join("|")})$)`,
      message: `This package may import ${packages.join(", ") || "no other"}.`,
    },
    { regex: `\\.\\./(${Object.keys(mayImport).join("|")})/(src|dist)/`, message: "Import a package by its name." },
    ...morePatterns,
  ];
  return { "no-restricted-imports": ["error", { patterns }] };
}

export default defineConfig(
  globalIgnores(["**/dist/", "packages/cli/bundle/", "**/generated/", ".nx/", "build/"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-explicit-any": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      // An assembler has honest reasons to look for control characters.
      "no-control-regex": "off",
    },
  },
  {
    files: ["**/*.{mjs,cjs}"],
    languageOptions: { globals: Object.fromEntries([...nodeGlobals, ...webGlobals].map((name) => [name, "readonly"])) },
  },
  {
    files: ["**/*.cjs"],
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["packages/*/src/**", "tools/playground/src/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["packages/*/src/**", "packages/cli/kernel/**", "tools/playground/src/**"],
    plugins: { imports },
    rules: { "imports/no-circles": "error" },
  },
  Object.entries(rooms).map(([root, floors]) => ({
    files: [`${root}/**`],
    rules: { "imports/downwards": ["error", { root: `${import.meta.dirname}/${root}`, rooms: floors }] },
  })),
  Object.entries(mayImport).map(([name, packages]) => ({
    files: [`packages/${name}/src/**`],
    ignores: ["packages/cli/src/command/**"],
    rules: {
      ...importsOnly(packages, { regex: "^node:|/command/", message: onlyTheCommand }),
      "no-restricted-globals": ["error", ...nodeGlobals.map((name) => ({ name, message: onlyTheCommand }))],
      "no-restricted-syntax": ["error", { selector: "ImportExpression", message: "Import statically." }],
    },
  })),
  {
    files: ["packages/cli/src/assembler/**"],
    ignores: ["packages/cli/src/assembler/{reading,sources,wording}.ts"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^@tsas/syntax/", message: onlySeam }] },
      ],
    },
  },
  {
    // Intel syntax proves that the extension interface is enough, so it may use only what the package exports.
    files: ["packages/syntax/src/intel/**"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "^\\.\\./(?!(toolkit|problem|ast|grammar/extension|combinators/core)\\.js$)",
              message: onlyPublic,
            },
            { regex: "^\\.\\./problem\\.js$", allowImportNames: ["SourceError", "Problem"], message: onlyPublic },
            { regex: "^\\.\\./combinators/core\\.js$", allowImportNames: ["Parser"], message: onlyPublic },
            { regex: "^\\.\\./grammar/extension\\.js$", importNames: ["RULE_NAMES"], message: onlyPublic },
          ],
        },
      ],
    },
  },
  {
    files: ["tools/playground/src/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: onlyText })),
      ],
    },
  },
  { files: ["packages/cli/src/command/**"], rules: importsOnly([...mayImport.cli, "@hpcc-js/wasm-zstd"]) },
);
