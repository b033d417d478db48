/** A user's program: it is checked against the installed types, and bundled for a browser. */
import { assemble, defineDirective, formatDiagnostic, type Extension } from "@tsas/cli";
import { EM, ObjectWriter, readObject } from "@tsas/elf";
import { binary, evaluate, floatBytes, integer } from "@tsas/expr";
import { encode, register } from "@tsas/isa";
import { P, parse, print } from "@tsas/syntax";

const ones: Extension = {
  directives: {
    ".ones": defineDirective({
      arguments: () => P.regexp(/\|+/).map((strokes) => strokes.length),
      run: (count, assembly) => assembly.bytes(new Array<number>(count).fill(1)),
    }),
  },
};

function textOf(object: Uint8Array | undefined): number[] {
  return [...readObject(object!).sections.find(({ name }) => name === ".text")!.data];
}

const push = encode({ mnemonic: "push", operands: [register("rbp")!] }, { bits: 64 });

export const results = {
  fromText: textOf(assemble("nop\n.ones ||\n", { extensions: [ones] }).object),
  fromBytes: textOf(assemble(Uint8Array.of(0x72, 0x65, 0x74), { dialect: "gnu", debug: { source: true } }).object),
  message: assemble("frob").diagnostics.map((diagnostic) => formatDiagnostic(diagnostic).slice(0, 18)),
  elf: readObject(new ObjectWriter({ bits: 32, machine: EM.I386 }).toBytes()).bits,
  expr: [evaluate(binary("+", integer(40), integer(2))), ...floatBytes("1.5", "single")!.bytes],
  isa: push.failure === undefined ? [...push.bytes] : push.failure.message,
  syntax: print(parse("nop   / rest").statements).trim(),
};

// @ts-expect-error The types are real: they know which dialects there are.
export const wrong = () => assemble("", { dialect: "nasm" });
