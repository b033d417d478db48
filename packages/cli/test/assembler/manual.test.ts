/** Tries each mnemonic of the manual with many operands, in the Solaris dialect and in GNU's spelling with GNU as. */
import { expect } from "vitest";
import { needs } from "../../../../tools/testing/system-tools.js";
import { askGnuAs } from "../../../isa/test/support/gnu-as.js";
import { assemble } from "../../src/index.js";
import { MANUAL_MNEMONICS } from "./manual-mnemonics.js";

/** `M` is memory, and `R` a register as wide as an address. */
const OPERANDS = `
  |.|$3|M|*M|%cl|%cx|%ecx|R|%st(2)|%st(2),%st|$3,$1|$3,%al|%al,$3|$3,M|$3,R|%ecx,%edx|%cx,%dx|R,R|M,%edx|%edx,M|R,M|M,R
  |%cl,%edx|%cx,%edx|%cx,R|$3,%ecx,%edx|0x1234,%eax|%eax,%ecx|%mm1,%mm2|$3,%mm2|%mm1,M|%mm1,%ecx|$3,%mm1,%ecx|$3,%mm1,%mm2
  |%xmm1,%xmm2|M,%xmm2|%xmm1,M|$3,%xmm2|$3,%xmm1,%xmm2|%xmm1,%ecx|%ecx,%xmm1|%xmm1,%mm2|%mm1,%xmm2|R,%xmm1|$3,%ecx,%mm1`
  .split("|")
  .map((operands) => operands.trim());

const OTHER_SPELLINGS = { cqtd: "cqto", smov: "movs" };
/** These have GNU's meaning only with some operands. */
const PARTIAL_SPELLINGS = {
  movdq: ["movq", "R,%xmm1"],
  movabsA: ["movabsl", "0x1234,%eax", "movabslA"],
  xchgA: ["xchgl", "%eax,%ecx", "xchglA"],
};
// prettier-ignore
const ONLY_32 = "aaa aad aam aas arpl bound daa das into jcxz lds les popa popal popaw pusha pushal pushaw".split(" ");

function linesFor(bits: 32 | 64) {
  return MANUAL_MNEMONICS.flatMap((mnemonic) => {
    const [gnu = OTHER_SPELLINGS[mnemonic] ?? mnemonic.replace(".", ""), only, ours = mnemonic] =
      PARTIAL_SPELLINGS[mnemonic] ?? [];
    return (only ? [only] : OPERANDS).map((pattern) => {
      const operands = pattern.replaceAll("M", "8(R)").replaceAll("R", bits === 64 ? "%rbx" : "%ebx");
      return {
        mnemonic,
        ours: `${ours} ${operands}`,
        gnu: `${bits === 32 ? gnu.replace("movabsl", "movl") : gnu} ${operands}`,
      };
    });
  });
}

for (const bits of [32, 64] as const) {
  needs("as")(`every mnemonic of the manual gives GNU's bytes in ${bits}-bit mode`, () => {
    const all = linesFor(bits);
    const verdicts = askGnuAs(
      all.map(({ gnu }) => gnu),
      bits,
    );
    const valid = all.map((line, i) => ({ ...line, hex: verdicts[i].hex })).filter(({ hex }) => hex !== undefined);
    const { listing, diagnostics } = assemble(valid.map(({ ours }) => ours).join("\n"), { bits, listing: true });
    expect(diagnostics.filter(({ severity }) => severity === "error").map(({ excerpt }) => excerpt)).toEqual([]);
    const ours = listing!.map(({ text, bytes }) => `${text}: ${Buffer.from(bytes).toString("hex")}`);
    expect(ours).toEqual(valid.map((line) => `${line.ours.trim()}: ${line.hex}`));

    const covered = new Set(valid.map(({ mnemonic }) => mnemonic));
    const absent = MANUAL_MNEMONICS.filter((mnemonic) => !covered.has(mnemonic));
    if (bits === 64) expect(absent).toEqual(ONLY_32);
    else expect(absent.filter((mnemonic) => !/q$|^(cqt[do]|movabs)$/.test(mnemonic))).toEqual([]);
  });
}
