/** Lines of one shape: the same text, with other registers of the same kinds and with numbers at the edges. */

export interface Chance {
  pick<T>(items: readonly T[]): T;
  below(n: number): number;
}

const numbered = (stem: string, numbers: number[], suffix = "") => numbers.map((n) => `${stem}${n}${suffix}`);
const HIGH = [8, 9, 12, 13, 15, 16];
const VECTORS = [0, 1, 4, 5, 7, 8, 12, 15, 16, 31];

const KINDS = [
  ["al", "cl", "dl", "bl", "ah", "bh", "spl", "sil", "axl", ...numbered("r", HIGH, "b")],
  ["ax", "cx", "dx", "bx", "sp", "bp", "si", ...numbered("r", HIGH, "w")],
  ["eax", "ecx", "edx", "ebx", "esp", "ebp", "esi", "edi", ...numbered("r", HIGH, "d")],
  ["rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi", ...numbered("r", HIGH)],
  ...["xmm", "ymm", "zmm"].map((stem) => numbered(stem, VECTORS)),
  ...["mm", "k", "tmm"].map((stem) => numbered(stem, [0, 1, 2, 7])),
  numbered("cr", [0, 3, 8]),
  ["es", "cs", "ss", "ds", "fs", "gs"],
];
const KIND_OF = new Map(KINDS.flatMap((kind) => kind.map((name) => [name, kind])));

const SMALL = [0, 1, 2, 3, 4, 8, 15, 16, 64, 127, -1, -128].map(BigInt);
const POWERS = [7n, 8n, 13n, 15n, 16n, 31n, 32n, 53n, 63n].map((n) => 1n << n);
const EDGES = POWERS.flatMap((n) => [n - 129n, n - 128n, n - 1n, n, -n, -n - 1n]);

export function edgeNumber(chance: Chance) {
  const value = chance.pick(chance.below(2) === 0 ? SMALL : EDGES);
  if (chance.below(3) > 0) return String(value);
  return `0x${BigInt.asUintN(chance.pick([32, 64]), value).toString(16)}`;
}

/** The same words and signs, with blanks put between some of them and taken from between others. */
export function respaced(line: string, chance: Chance) {
  return line.replace(/\s*([-+*:,()[\]{}@$%=])\s*/g, (text, sign) =>
    chance.below(3) > 0 ? text : chance.pick([sign, ` ${sign}`, `${sign} `, `\t${sign} `]),
  );
}

/** Each register and number is changed with a chance of one in two. */
export function variantOf(line: string, chance: Chance) {
  return line.replace(/(?<=\W)(?:[a-z]\w*|-?(?:0x[\da-f]+|\d+)\b)/g, (token) => {
    if (chance.below(2) === 0) return token;
    return /^[a-z]/.test(token) ? chance.pick(KIND_OF.get(token) ?? [token]) : edgeNumber(chance);
  });
}
