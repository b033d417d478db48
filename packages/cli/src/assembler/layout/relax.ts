/**
 * Relaxation: gives every fragment its address.
 *
 * Each tail starts small, and passes over the section resize them until nothing changes. Branches only grow, but
 * padding also shrinks, so the order of the steps shows in the result: it is the order in which GNU as takes them.
 * Passes that go on too long are a chain reaction of branches, which `growChain` finishes in one step.
 */
import type { Operation } from "@tsas/expr";
import { quote } from "@tsas/syntax/internal";
import type { Reporter } from "../reporter.js";
import type { Fragment, Section } from "../sections/section.js";
import { laidOutDistance, Resolver } from "../symbols/resolver.js";
import { Branch } from "./branch.js";
import { growChain } from "./chain-reaction.js";
import { ComputedTail, type Pass } from "./tail.js";

/** A section gets this many passes before each drastic step, or as many as visit `VISITS` fragments, if that is more. */
const PASSES = 32;
const VISITS = 1_000_000;
const MOST_PASSES = 2_000;
/** Sections can size each other, but real ones settle in a round or two. */
const MOST_ROUNDS = 64;

type Operators = ReadonlyMap<string, Operation>;

export function layOut(sections: readonly Section[], operators: Operators, reporter: Reporter): void {
  for (const section of sections) gather(section);
  const resolver = new Resolver(laidOutDistance, operators);
  const layouts = sections.map((section) => new SectionLayout(section, operators, reporter, resolver));
  for (const layout of layouts) if (!layout.isComputed) layout.settle();
  const computed = layouts.filter((layout) => layout.isComputed);
  for (let round = 0; !reporter.isHalted; round++) {
    const changed = computed.filter((layout) => layout.settle());
    if (changed.length === 0) break;
    if (round === MOST_ROUNDS) changed[0].giveUp();
  }
}

/** Joins the subsections. */
function gather(section: Section): void {
  const { subsections } = section;
  for (const { fragment, size } of subsections) fragment.size = size - fragment.start;
  section.fragments =
    subsections.length === 1 ? subsections[0].fragments : subsections.flatMap((part) => part.fragments);
}

const NO_REGIONS = new Int32Array(2);

class SectionLayout {
  isComputed = false;
  private hasBranches = false;
  private isFirstRound = true;
  private readonly fragments: readonly Fragment[];
  private readonly regions: Int32Array;
  private lastChanged: Fragment | undefined = undefined;

  constructor(
    private readonly section: Section,
    private readonly operators: Operators,
    private readonly reporter: Reporter,
    private readonly resolver: Resolver,
  ) {
    const fragments = (this.fragments = section.fragments);
    this.regions = fragments.length === 1 ? NO_REGIONS : new Int32Array(fragments.length + 1);
    let address = 0;
    for (let i = 0; i < fragments.length; i++) {
      const fragment = fragments[i];
      const { tail } = fragment;
      fragment.index = i;
      fragment.address = address;
      address += fragment.size;
      this.regions[i + 1] = this.regions[i] + (tail?.absorbs ? 1 : 0);
      if (tail === undefined) continue;
      address += tail.size = tail.estimate(address, fragment, resolver);
      this.isComputed ||= tail.isComputed;
      this.hasBranches ||= tail instanceof Branch;
    }
    section.size = address;
  }

  /** Whether anything changed. */
  settle(): boolean {
    if (!this.isComputed || !this.hasBranches) return this.converge();
    // A size that spans itself can have two solutions. Like GNU as, each round starts small again, but for branches.
    const before = this.fragments.map(({ tail }) => tail?.size);
    const isFirst = this.isFirstRound;
    this.isFirstRound = false;
    if (!isFirst) this.place({ startSmall: true });
    this.converge();
    return isFirst || this.fragments.some(({ tail }, i) => tail?.size !== before[i]);
  }

  /** Whether anything changed. */
  private converge(): boolean {
    if (this.fragments.length === 1 || !this.pass()) return false;
    const budget = Math.min(Math.max(PASSES, VISITS / this.fragments.length), MOST_PASSES);
    for (const assumeWorst of [false, true, undefined]) {
      for (let i = 0; i < budget; i++) if (!this.pass()) return true;
      if (assumeWorst === undefined) break;
      growChain(this.fragments, assumeWorst);
      this.place({ startSmall: false });
    }
    this.giveUp();
    return false;
  }

  giveUp(): void {
    const tail = this.lastChanged?.tail;
    const computed =
      tail instanceof ComputedTail
        ? tail
        : this.fragments.map((each) => each.tail).find((each) => each instanceof ComputedTail);
    this.reporter.errorAt(computed ?? this.section.symbol.span, {
      code: "limit",
      message: `the size of section ${quote(this.section.name)} does not settle`,
      help: "a size here may depend on itself",
    });
  }

  private pass(): boolean {
    const { fragments } = this;
    const resolver = new Resolver(laidOutDistance, this.operators);
    const pass: Pass = { resolver, stretch: 0, regions: this.regions, isBouncing: false };
    let changed = false;
    for (let i = 0; i < fragments.length; i++) {
      const fragment = fragments[i];
      const { tail } = fragment;
      fragment.address += pass.stretch;
      if (tail === undefined) continue;
      const wasBouncing = pass.isBouncing;
      const size = tail.measure(fragment.address + fragment.size, fragment, pass);
      if (size === tail.size) continue;
      if (wasBouncing) pass.isBouncing = false;
      pass.stretch += size - tail.size;
      tail.size = size;
      changed = true;
      this.lastChanged = fragment;
    }
    this.section.size += pass.stretch;
    return changed;
  }

  /** Works the addresses out anew. With `startSmall`, each tail but a branch first goes back to its estimate. */
  private place({ startSmall }: { startSmall: boolean }): void {
    let address = 0;
    for (const fragment of this.fragments) {
      const { tail } = fragment;
      fragment.address = address;
      address += fragment.size;
      if (tail === undefined) continue;
      if (startSmall && !(tail instanceof Branch)) tail.size = tail.estimate(address, fragment, this.resolver);
      address += tail.size;
    }
    this.section.size = address;
  }
}
