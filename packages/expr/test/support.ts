import fc from "fast-check";

const nearEdge = fc
  .tuple(fc.constantFrom(7n, 8n, 15n, 16n, 31n, 32n, 52n, 53n, 63n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
  .map(([power, step, sign]) => BigInt.asIntN(64, sign * (1n << power) + step));

/** Signed 64-bit values, often small or beside a limit of some type. */
export const values = fc.oneof(fc.bigInt(-3n, 66n), nearEdge, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n));

/** The value as the package should give it. */
export function canonical(value: bigint): number | bigint {
  const wrapped = BigInt.asIntN(64, value);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
}
