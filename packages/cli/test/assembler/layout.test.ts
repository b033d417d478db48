import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../../tools/testing/seeds.js";
import { needs } from "../../../../tools/testing/system-tools.js";
import { Folder } from "../command/support.js";
import { expectLikeGnuAs, GNU_AS, hexOf, meaningOf, objectOf } from "./support.js";

const LABELS = 12;
const label = fc.nat(LABELS - 1).map((n) => `.L${n}`);
const piece = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(fc.constantFrom("jmp", "jne"), label).map((parts) => parts.join(" ")) },
  { weight: 3, arbitrary: fc.nat(70).map((size) => `.skip ${size}`) },
  fc.tuple(fc.nat(5), fc.nat(15)).map(([power, most]) => `.p2align ${power},,${most}`),
  fc.nat(LABELS - 2).map((n) => `.uleb128 .L${LABELS - 1} - .L${n}`),
);
const program = fc.array(fc.array(piece, { maxLength: 6 }), { minLength: LABELS, maxLength: LABELS });

needs("as")("branches, alignment and LEB128 settle where they do with GNU as", () => {
  fc.assert(
    fc.property(program, fc.constantFrom(32, 64), (blocks, bits) => {
      const source = blocks.map((pieces, n) => `.L${n}: ${pieces.join("\n")}\n`).join("");
      const ours = meaningOf(objectOf(source, { dialect: "gnu", bits }));
      const folder = new Folder({ "a.s": source });
      // GNU as gives up on a few, where a number's size keeps changing.
      fc.pre(folder.run([...GNU_AS, `--${bits}`, "a.s", "-o", "a.o"]).status === 0);
      expect(ours).toEqual(meaningOf(folder.object().bytes));
    }),
    runs(150),
  );
});

/** Each jump grows only because the next one did. */
function dominoes(count: number) {
  const links = Array.from({ length: count - 1 }, (_, i) => `jmp .L${i + 1}\n.skip 62\n.L${i}: nop\n`);
  return `jmp .L0\n.skip 63\n${links.join("")}.skip 200\n.L${count - 1}:\n`;
}

needs("as")("a chain of growing jumps ends as it does with GNU as", () => expectLikeGnuAs(dominoes(1500), 64));

test("in a chain that is too long for one pass a jump, every jump grows", () => {
  const count = 20_000;
  expect(hexOf(dominoes(count)).length / 2).toBe(count * (5 + 63) + 200);
});
