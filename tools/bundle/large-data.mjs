/**
 * The libraries hold their data in their source, so that they need no files. In the command, each start would then read
 * it as source, again in the bytecode, and copy it a third time. The large pieces are kept out of the bytecode here.
 */
import { createHash } from "node:crypto";
import { basename, join } from "node:path";
import { build } from "esbuild";

/** The exports of a file of source. */
async function evaluate(path) {
  const { outputFiles } = await build({ entryPoints: [path], bundle: true, format: "esm", write: false });
  // Without a name, each line of a stack trace would hold the whole text.
  return import(`data:text/javascript,${encodeURIComponent(`${outputFiles[0].text}//# sourceURL=${basename(path)}`)}`);
}

const hashOf = (bytes) => createHash("sha1").update(bytes).digest("hex").slice(0, 8);

/** The kernel becomes a file of the bundle, which the launcher reads. The plugin adds `{ name, code }` to `files`. */
export function kernelAsFile(files) {
  return {
    name: "kernel-as-file",
    setup({ onLoad }) {
      onLoad({ filter: /kernel.generated.binary\.ts$/ }, async ({ path }) => {
        const code = (await evaluate(path)).binary();
        const name = `kernel-${hashOf(code)}.wasm`;
        files.push({ name, code });
        return { contents: `export const binary = () => readBinary("./${name}");` };
      });
    },
  };
}

/** The plans that the command comes with are made here, and become a file for each start. */
export function plansAsFiles(files) {
  return {
    name: "plans-as-files",
    setup({ onLoad }) {
      onLoad({ filter: /head-start.plans\.ts$/ }, async ({ path }) => {
        const [{ commonPlans }, { STARTS }] = await Promise.all([path, join(path, "../starts.ts")].map(evaluate));
        const names = Object.keys(STARTS).map((start) => {
          const code = commonPlans(start);
          const name = `${start}-${hashOf(code)}.plans`;
          files.push({ name, code });
          return `${start}: "./${name}"`;
        });
        return {
          contents: `export const commonPlans = (start, allocate) => readBinary({ ${names} }[start], allocate);`,
        };
      });
    },
  };
}

/** The instruction table stands in a function that is never called, and is read as a slice of that function's source. */
export const tableAsSource = {
  name: "table-as-source",
  setup: ({ onLoad }) =>
    onLoad({ filter: /isa.src.table.index\.ts$/ }, async ({ path }) => {
      // Nearly half of the table is the blanks that line its columns up. Each text begins and ends with a newline.
      const text = (await evaluate(path)).TABLE.join("").replace(/ {3,}/g, "  ");
      if (/[^\n -~]|[`\\]|\$\{/.test(text)) throw new Error("the instruction table must need no escapes");
      const contents = `const source = String(() => String.raw\`${text}\`);
        export const TABLE = [source.slice(source.indexOf("\`") + 1, source.lastIndexOf("\`"))];`;
      return { contents };
    }),
};
