/**
 * Splits the command into three layers:
 *
 * - the *core*, which every run loads;
 * - the *engine*, which a run loads once the plans that come with the core are not enough;
 * - *parts*, each of which few runs need.
 *
 * What is reached only through `await import("./file.js")` is a part, or belongs to the engine if that file is one of its
 * doors. Left to itself, esbuild would cut the core and the engine too, into a piece for each set of parts that shares
 * code with them. So every part is made to import the whole of both, and each then stays one file.
 */
import { basename } from "node:path";

/** The entry points to give esbuild. Each hands what it offers to the launcher. */
export const LAYERS = ["core", "engine"];
export const CORE = "tsas.cjs";
/** It stands for the name, which is known only once all has been bundled. */
const ENGINE = "engine.cjs";

/** `doors` are the files of the engine that the core loads. */
export function splitIntoParts(main, doors) {
  const offering = (paths) =>
    `${paths.map((path, i) => `import * as m${i} from ${JSON.stringify(path)};`).join("")}
    loaded([${paths.map((_, i) => `m${i}`)}]);`;
  const layers = { core: offering([main]), engine: `import "core"; ${offering(doors)}` };
  const stubs = {
    layer: (name) => layers[name],
    part: (path) => `import "engine"; export * from ${JSON.stringify(path)};`,
  };
  return {
    name: "split-into-parts",
    setup({ onResolve, onLoad, resolve }) {
      onResolve({ filter: /^(core|engine)$/ }, ({ path }) => ({ path, namespace: "layer", sideEffects: true }));
      onResolve({ filter: /^\.|^@tsas|\?real$/ }, async ({ path, kind, resolveDir }) => {
        if (kind !== "dynamic-import") return undefined;
        const { path: file, suffix, errors } = await resolve(path, { kind: "import-statement", resolveDir });
        if (errors.length > 0) return { errors };
        const door = doors.indexOf(file + suffix);
        return door < 0 ? { path: file + suffix, namespace: "part" } : { path: `./${ENGINE}#${door}`, external: true };
      });
      for (const [namespace, stub] of Object.entries(stubs)) {
        onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: stub(path), resolveDir: import.meta.dirname }));
      }
    },
  };
}

/** For each `a as b` in the list, what `pair` makes of the two names. */
function pairsIn(list, pair) {
  return (list.match(/[^,]*[\w$]/g) ?? []).map((item) => {
    const [first, second = first] = item.trim().split(" as ");
    return pair(first, second);
  });
}

/**
 * Files share values, where esbuild would call a getter at each use; so no source file may have an `export let`. The list
 * that ends a file becomes a function, which the launcher calls only when another file asks.
 */
export function withSharedValues(code) {
  return code
    .replace(
      /\bimport ?\{([\w$,\s]*)\} ?from ?("\.\/[^"]+\.cjs");/g,
      (_, list, file) => `var { ${pairsIn(list, (shared, local) => `${shared}: ${local}`)} } = require(${file});`,
    )
    .replace(
      /\bexport ?\{([\w$,\s]*)\};?\s*$/,
      (_, list) => `shares(() => ({ __proto__: null, ${pairsIn(list, (local, shared) => `${shared}: ${local}`)} }));`,
    );
}

/**
 * The name and the code of each file that esbuild made. Only the core has a fixed name, so that a run never meets a file
 * of another build.
 */
export function filesOf({ outputFiles, metafile }) {
  const outputs = Object.entries(metafile.outputs).map(([path, output]) => ({ ...output, name: basename(path) }));
  const [core, engine] = LAYERS.map(
    (layer) => outputs.find(({ inputs }) => inputs[`layer:${layer}`]?.bytesInOutput > 0).name,
  );
  const engineName = engine.replace(/^\w+/, "engine");
  const rename = (name) => (name === core ? CORE : name === engine || name === ENGINE ? engineName : name);
  return outputs
    .filter(({ name, entryPoint }) => name === core || name === engine || !entryPoint?.startsWith("layer:"))
    .map(({ name, inputs }) => ({
      inputs,
      name: rename(name),
      code: outputFiles.find(({ path }) => basename(path) === name).text.replace(/(?<="\.\/)[\w-]+\.cjs/g, rename),
    }));
}
