import { ascending } from "../subset/shortlist.js";
import { MEANS, type Means } from "./soft-minimum.js";
import { compareSets, SubsetTable } from "./subset-table.js";

export type Supports = readonly (readonly number[])[];

/** Some of one vertex's supports. Its minimum is a bound only if no other support can matter. */
export class Bundle {
  readonly supports: Supports;
  /** The features that occur. `target`, `price` and `means` are in this order. */
  readonly features: number[] = [];
  readonly target: Float64Array;
  readonly price: Float64Array;
  readonly means: Means;
  readonly table: SubsetTable;

  /** `entry` gives the vertex's matrix. */
  constructor(supports: Supports, D: number, entry: (d: number, e: number) => number) {
    // With the commonest features first, the supports share the longest prefixes.
    const counts = new Int32Array(D);
    const { features } = this;
    for (const support of supports)
      for (const d of support) if (counts[d]++ === 0) features.push(d);
    features.sort((a, b) => counts[b] - counts[a] || a - b);
    const place = new Int32Array(D);
    features.forEach((d, i) => (place[d] = i));
    const sorted = supports
      .map((support) => ({ support, set: ascending(support.map((d) => place[d])) }))
      .sort((a, b) => compareSets(a.set, b.set))
      .filter(({ set }, k, all) => k === 0 || compareSets(set, all[k - 1].set) !== 0);
    this.supports = sorted.map(({ support }) => support);
    this.table = new SubsetTable(
      sorted.map(({ set }) => set),
      (i, j) => entry(features[i], features[j]),
    );
    this.target = new Float64Array(features.length);
    this.price = new Float64Array(features.length);
    this.means = new Float64Array(MEANS * features.length);
  }

  evaluate(tau: number): number {
    return this.table.evaluate(this.target, this.price, tau, this.means.fill(0));
  }

  /** At the last evaluation, the `count` best supports that are within `slack` of the best. */
  best(count: number, slack = Infinity): Supports {
    const { values } = this.table;
    const order = [...values.keys()].sort((a, b) => values[a] - values[b]).slice(0, count);
    return order.filter((s) => values[s] <= values[order[0]] + slack).map((s) => this.supports[s]);
  }
}
