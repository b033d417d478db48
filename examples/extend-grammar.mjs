// Three extensions, each of another kind, used together. It also serves as a plugin:
//   tsas -m64 --plugin examples/extend-grammar.mjs program.s
import { assemble, defineDirective, formatDiagnostic, SourceError } from "@tsas/cli";
import { integer } from "@tsas/expr";
import { instruction, P } from "@tsas/syntax";

/** A literal: `4k` and `2M`, wherever a number may stand. */
const sizes = {
  rules: {
    term: (previous) =>
      P.seqMap(P.regexp(/\d+/), P.regexp(/[kM]\b/), (digits, unit) =>
        integer(Number(digits) * (unit === "k" ? 1024 : 1024 * 1024)),
      ).or(previous),
  },
};

/** A directive with a syntax of its own: `.bits 3:5, 5:17` packs width:value pairs into one byte, from the top. */
const bitFields = {
  directives: {
    ".bits": defineDirective({
      arguments: ({ expression, comma }) => P.seq(expression.skip(P.string(":")), expression).sepBy1(comma),
      run(fields, assembly) {
        let [byte, room] = [0, 8];
        for (const [widthNode, valueNode] of fields) {
          const [width, value] = [widthNode, valueNode].map((node) => Number(assembly.constant(node)));
          if (width < 1 || width > room) throw new SourceError("bad-width", `${room} bits are left`, widthNode);
          if (value < 0 || value >= 2 ** width) throw new SourceError("too-wide", `${value} does not fit`, valueNode);
          byte |= value << (room -= width);
        }
        assembly.bytes([byte]);
      },
    }),
  },
};

/** A pseudo-instruction: `save %rbx, %rbp` pushes each register. */
const save = {
  instructions: { save: ({ operands }) => operands.map((operand) => instruction("push", operand)) },
};

export default [sizes, bitFields, save];

if (process.argv[1]?.endsWith("extend-grammar.mjs")) {
  const source = `
    save  %rbx, %r12
    subq  $4k, %rsp
    .bits 3:5, 5:17
  `;
  const { listing = [], diagnostics } = assemble(source, {
    bits: 64,
    extensions: [sizes, bitFields, save],
    listing: true,
  });
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  for (const { bytes, text } of listing) console.log(Buffer.from(bytes).toString("hex").padEnd(16), text);
}
