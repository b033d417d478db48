/**
 * Keeps out of the core and the engine the files that `assemble()` imports but seldom calls. The libraries cannot
 * `await import()`, so here each function that such a file exports becomes a stub, which loads the file as a part when it
 * is first called.
 *
 * The source knows nothing of this, and it changes nothing but time. A listed file that exports a class or a constant
 * stays where it is imported: `npm run bundle -- --sizes` shows what the core holds.
 */
import { readFileSync } from "node:fs";

/** From `packages/`. What only these import goes with them. */
export const SELDOM_CALLED = [
  "cli/src/assembler/directives/insn.ts",
  "cli/src/assembler/object/empty-sections.ts",
  "cli/src/assembler/object/listing.ts",
  "cli/src/assembler/debug/build-notes.ts",
  "cli/src/assembler/directives/base64.ts",
  "cli/src/assembler/directives/source-stabs.ts",
  "cli/src/assembler/instructions/align-branches.ts",
  "cli/src/command/flags/mistakes.ts",
  "elf/src/compression.ts",
  "elf/src/dwarf/compile-unit.ts",
  "elf/src/dwarf/sframe.ts",
  "expr/src/float.ts",
  "isa/src/explain/apx.ts",
  "isa/src/explain/explicit.ts",
  "isa/src/explain/failure.ts",
  "isa/src/explain/malformed.ts",
  "isa/src/explain/suffix-override.ts",
  "isa/src/explicit/form.ts",
  "isa/src/forms/intel-names.ts",
  "isa/src/forms/promote.ts",
  "isa/src/problems/addresses.ts",
  "isa/src/problems/intel.ts",
  "isa/src/problems/values.ts",
  "isa/src/problems/widths.ts",
  "isa/src/processors.ts",
  "isa/src/rewrites/index.ts",
  "syntax/src/format-diagnostic.ts",
  "syntax/src/intel/aliases.ts",
  "syntax/src/intel/doubts.ts",
  "syntax/src/intel/instructions.ts",
  "syntax/src/intel/operands.ts",
  "syntax/src/intel/terms.ts",
  "syntax/src/source/describe.ts",
  "syntax/src/suggest.ts",
];

/** The core calls these only for a source that needs the engine, so they go there, and are loaded from bytecode too. */
export const IN_THE_ENGINE = ["cli/src/assembler/debug/line-sections.ts", "elf/src/dwarf/frames.ts"];

export const REAL = "?real";

export function canLoadOnDemand(source) {
  return !/^export (?!function|type|interface)/m.test(source);
}

export const loadOnDemand = {
  name: "load-on-demand",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\?real$/ }, ({ path }) => ({ path: path.slice(0, -REAL.length), suffix: REAL }));
    const filter = new RegExp(`(${[...SELDOM_CALLED, ...IN_THE_ENGINE].join("|").replace(/[/.]/g, ".")})$`);
    onLoad({ filter, namespace: "file" }, ({ path, suffix }) => {
      const source = readFileSync(path, "utf8");
      if (suffix === REAL || !canLoadOnDemand(source)) return undefined;
      const names = new Set([...source.matchAll(/^export function\*? (\w+)/gm)].map(([, name]) => name));
      const stubs = [...names].map((name) => `export const ${name} = (...args) => load().${name}(...args);`);
      const load = `let part; const load = () => (part ??= LOAD_NOW(import(${JSON.stringify(path + REAL)})));`;
      return { contents: [load, ...stubs].join("\n") };
    });
  },
};

/** esbuild splits at `import()` alone, and the launcher's `require` needs no waiting for. */
export function withoutWaiting(code) {
  return code.replace(/\bLOAD_NOW\(import(\("[^"]+"\))\)/g, "require$1");
}
