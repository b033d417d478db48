/** Writes the TypeScript side of the kernel from its source: its constants, a class for each row, and its functions. */

/** By a field's type: its size, and how it is read and written at the address `@`. Any other type is a link to a row. */
const WORD = "this.heap.words[(@) >>> 2]";
const FIELDS = {
  bool: {
    size: 1,
    type: "boolean",
    get: "this.heap.bytes[(@) >>> 0] !== 0",
    set: "this.heap.bytes[(@) >>> 0] = +value",
  },
  u8: { size: 1, type: "number", get: "this.heap.bytes[(@) >>> 0]" },
  u16: { size: 2, type: "number", get: "this.heap.halves[(@) >>> 1]" },
  i32: { size: 4, type: "number", get: WORD },
  u32: { size: 4, type: "number", get: `${WORD} >>> 0`, set: `${WORD} = value` },
  usize: { size: 4, type: "number", get: `${WORD} >>> 0`, set: `${WORD} = value` },
  i64: { size: 8, type: "Integer", get: "this.heap.integerAt(@)", set: "this.heap.setInteger(@, value)" },
};

const alignUp = (offset, size) => Math.ceil(offset / size) * size;

/** Fields lie in order, each at a multiple of its size, as AssemblyScript has them. */
function rowClass([, name, parent, body], sizes) {
  let offset = sizes.get(parent) ?? 0;
  const accessors = [...body.matchAll(/^ {2}(\w+): (\w+)/gm)].map(([, field, written]) => {
    const { size, type, get, set = `${get} = value` } = FIELDS[written] ?? FIELDS.i32;
    const key = written in FIELDS ? field : `${field}Row`;
    const at = alignUp(offset, size);
    const place = (code) => code.replace("@", at === 0 ? "this.at" : `this.at + ${at}`);
    offset = at + size;
    return `  get ${key}(): ${type} { return ${place(get)}; }\n  set ${key}(value: ${type}) { ${place(set)}; }\n`;
  });
  sizes.set(name, offset);
  const size = `  static ${parent ? "override " : ""}readonly SIZE: number = ${alignUp(offset, 8)};\n`;
  return `export class ${name} extends ${parent ?? "Row"} {\n${size}${accessors.join("")}}\n`;
}

/** `rows` are the texts of the files that declare them. */
export function rowBindings(rows) {
  const text = rows.join("\n");
  const sizes = new Map();
  const classes = [...text.matchAll(/^export class (\w+)(?: extends (\w+))? \{\n([^]*?)^\}/gm)];
  return [
    'import { Row, type Integer } from "../heap.js";',
    ...text.match(/^export const .*/gm),
    ...classes.map((match) => rowClass(match, sizes)),
  ].join("\n");
}

/** Rows are passed by their addresses, and a `bool` comes back as 0 or 1. */
export function functionBindings(index, sources) {
  const names = [...index.matchAll(/^export \{([^}]*)\}/gm)].flatMap(([, list]) => list.match(/\w+/g));
  const methods = names.map((name) => {
    const [, parameters, result] = new RegExp(`^export function ${name}\\(([^)]*)\\): (\\w+)`, "m").exec(sources);
    const typed = [...parameters.matchAll(/(\w+): (\w+)/g)].map(
      ([, key, type]) => `${key}: ${type === "bool" ? "boolean" : "number"}`,
    );
    return `  ${name}(${typed.join(", ")}): ${result === "void" ? "void" : result === "bool" ? "0 | 1" : "number"};\n`;
  });
  return `export interface Functions {\n${methods.join("")}}\n`;
}

/** As words, which a script starts from far sooner than from Base64. */
export function binaryBinding(binary) {
  const words = new Int32Array(Math.ceil(binary.length / 4));
  new Uint8Array(words.buffer).set(binary);
  return `export function binary(): Uint8Array {\n  return new Uint8Array(new Int32Array([${words}]).buffer, 0, ${binary.length});\n}\n`;
}
