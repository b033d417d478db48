/**
 * When each branch grows only because its neighbour did, passes over the whole section take quadratic time. But a
 * short branch spans at most 128 bytes, so only the few branches that near to one that grows need another look.
 */
import type { Fragment } from "../sections/section.js";
import { Branch, isInShortReach, SHORT_SIZE } from "./branch.js";
import { Alignment } from "./padding.js";

const REACH = 130;

/**
 * Grows every branch that must. Padding counts at its present size; with `assumeWorst` it counts at its largest, so
 * that no branch can be pushed out of reach afterwards.
 */
export function growChain(fragments: readonly Fragment[], assumeWorst: boolean): void {
  const shortBranchAt = (index: number): Branch | undefined => {
    const { tail } = fragments[index];
    return tail instanceof Branch && tail.size === SHORT_SIZE ? tail : undefined;
  };
  const branches = fragments.map((_, i) => i).filter(shortBranchAt);
  const addresses = new Addresses(
    fragments.map(({ size, tail }) => {
      return (
        size + (assumeWorst && tail instanceof Alignment ? Math.min(tail.boundary - 1, tail.most) : (tail?.size ?? 0))
      );
    }),
  );
  const startOf = (index: number): number => addresses.before(index) + fragments[index].size;

  const pending = branches.map((_, position) => position);
  for (let position = pending.pop(); position !== undefined; position = pending.pop()) {
    const index = branches[position];
    const branch = shortBranchAt(index);
    if (branch === undefined) continue;
    const start = startOf(index);
    if (isInShortReach(addresses.before(branch.target!.index) + branch.targetOffset - start)) continue;
    for (const step of [-1, 1]) {
      for (let near = position + step; near >= 0 && near < branches.length; near += step) {
        if (Math.abs(startOf(branches[near]) - start) > REACH) break;
        if (shortBranchAt(branches[near])) pending.push(near);
      }
    }
    branch.size = branch.longSize;
    addresses.grow(index, branch.size - SHORT_SIZE);
  }
}

/** Sums of sizes that stay quick to find as single sizes change: a Fenwick tree. */
class Addresses {
  private readonly sums: Float64Array;

  constructor(sizes: readonly number[]) {
    this.sums = new Float64Array(sizes.length + 1);
    sizes.forEach((size, index) => this.grow(index, size));
  }

  grow(index: number, bytes: number): void {
    for (let i = index + 1; i < this.sums.length; i += i & -i) this.sums[i] += bytes;
  }

  before(index: number): number {
    let sum = 0;
    for (let i = index; i > 0; i -= i & -i) sum += this.sums[i];
    return sum;
  }
}
