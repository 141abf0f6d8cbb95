import { emptyObjective } from "@slowvary/problem";
import type { Region } from "../region.js";
import { CHANGES, GLOBAL, type Coupling } from "./coupling.js";
import type { Bundle } from "./bundle.js";
import { BETA, MEANS, share, softMinimum, Z, type Means } from "./soft-minimum.js";

/**
 * The Lagrangian bound as a function of the prices, on one region, with each vertex's minimum taken
 * over its bundle. Above τ = 0 every minimum is soft, and the function is smooth and concave.
 */
export class Dual {
  work = 0;
  /** At the last evaluation: the value without the vertices' terms, which owes nothing to the bundles, */
  rest = 0;
  /** and each vertex's term. */
  readonly vertexValues: Float64Array;
  /** By column and slot, and by column and vertex. */
  readonly pieceMeans: Means;
  readonly vertexMeans: Means;
  /** The slope in the prices of `global` and `changes`, and in each column's and subgraph's offset. */
  readonly budgetSlopes = new Float64Array(2);
  readonly offsetSlopes: Float64Array;
  /** The variance of what each of these slopes counts. */
  readonly budgetSpread = new Float64Array(2);
  readonly offsetSpread: Float64Array;
  private readonly prices: Float64Array;
  private readonly views: { a: Float64Array; pi: Float64Array; means: Means }[][];

  constructor(
    readonly coupling: Coupling,
    private readonly region: Region,
    readonly bundles: Bundle[],
  ) {
    const { features, subgraphs, slots, firstSlot, problem } = coupling;
    this.vertexValues = new Float64Array(bundles.length);
    this.pieceMeans = new Float64Array(MEANS * features.length * slots);
    this.vertexMeans = new Float64Array(MEANS * features.length * bundles.length);
    this.offsetSlopes = new Float64Array(features.length * subgraphs.length);
    this.offsetSpread = new Float64Array(features.length * subgraphs.length);
    this.prices = new Float64Array(coupling.size);
    this.views = features.map((d, column) =>
      subgraphs.map(({ vertices }, p) => {
        coupling.pieces[column][p].restrict(
          Uint8Array.from(vertices, (t) => region.state[t * problem.features + d]),
        );
        const a = this.prices.subarray(coupling.block(column) + firstSlot[p]);
        return {
          a,
          pi: a.subarray(slots),
          means: this.pieceMeans.subarray(MEANS * (column * slots + firstSlot[p])),
        };
      }),
    );
  }

  /** At τ = 0, the budgets' prices must not be negative. */
  evaluate(prices: Float64Array, tau: number): number {
    const { coupling } = this;
    this.prices.set(prices);
    this.pieceMeans.fill(0);
    this.vertexMeans.fill(0);
    this.rest = emptyObjective(coupling.problem);
    this.addBudget(GLOBAL, coupling.limitsGlobal ? coupling.problem.global : 0, tau);
    this.addBudget(CHANGES, coupling.limitsChanges ? coupling.problem.changes : 0, tau);
    for (let column = 0; column < coupling.features.length; column++) this.addFeature(column, tau);
    let value = this.rest;
    for (let t = 0; t < this.bundles.length; t++)
      value += this.vertexValues[t] = this.vertex(t, tau);
    return value;
  }

  /**
   * Each unit of a budget is spent or left over. Leaving it keeps the soft price from going
   * negative.
   */
  private addBudget(which: number, budget: number, tau: number): void {
    const price = this.prices[which];
    const unit = softMinimum(0, price, tau);
    const left = tau > 0 ? share(price, unit, tau) : 0;
    this.rest += budget * (unit - price);
    this.budgetSlopes[which] = budget * (left - 1);
    this.budgetSpread[which] = budget * left * (1 - left);
  }

  private addFeature(column: number, tau: number): void {
    const { coupling, prices, budgetSlopes, budgetSpread } = this;
    const pieces = coupling.pieces[column];
    const charged = this.region.charged[coupling.features[column]] === 1;
    const offsets = coupling.block(column) + 2 * coupling.slots;
    const global = prices[GLOBAL];
    // s = 1 costs `global`, and earns back what each subgraph that may use the feature would pay.
    let ifUsed = global;
    for (let p = 0; p < pieces.length; p++) {
      let use = charged ? 0 : global;
      if (coupling.sharesGlobal) {
        use = global / pieces.length + prices[offsets + p];
        ifUsed += softMinimum(0, -use, tau);
      }
      const { a, pi, means } = this.views[column][p];
      this.rest += pieces[p].evaluate(a, pi, prices[CHANGES], use, tau, means);
      this.work += pieces[p].work;
      budgetSlopes[CHANGES] += pieces[p].changes;
      budgetSpread[CHANGES] += Math.min(pieces[p].changes, 1);
    }

    let s = charged ? 1 : pieces[0].used;
    if (coupling.sharesGlobal) {
      const value = charged ? ifUsed : softMinimum(0, ifUsed, tau);
      this.rest += value;
      s = tau > 0 ? share(ifUsed, value, tau) : 0;
      for (let p = 0; p < pieces.length && tau > 0; p++) {
        const use = global / pieces.length + prices[offsets + p];
        const allowed = s * share(-use, softMinimum(0, -use, tau), tau);
        const { used } = pieces[p];
        this.offsetSlopes[column * pieces.length + p] = used - allowed;
        this.offsetSpread[column * pieces.length + p] = used * (1 - used) + allowed * (1 - allowed);
        budgetSlopes[GLOBAL] += (used - allowed) / pieces.length;
      }
    } else if (charged) {
      this.rest += global;
    }
    budgetSlopes[GLOBAL] += s;
    budgetSpread[GLOBAL] += s * (1 - s);
  }

  private vertex(t: number, tau: number): number {
    const { coupling, vertexMeans } = this;
    const T = this.bundles.length;
    const bundle = this.bundles[t];
    coupling.vertexTerms(this.prices, t, bundle.features, bundle.target, bundle.price);
    const value = bundle.evaluate(tau);
    this.work += bundle.table.work;
    for (let i = 0; i < bundle.features.length; i++) {
      const column = coupling.column[bundle.features[i]];
      if (column < 0) this.budgetSlopes[GLOBAL] += bundle.means[MEANS * i + Z] / T;
      else
        for (let k = 0; k < MEANS; k++)
          vertexMeans[MEANS * (column * T + t) + k] = bundle.means[MEANS * i + k];
    }
    return value;
  }

  /** The gradient at the last soft evaluation: how far the copies of each β and z disagree. */
  gradient(): Float64Array {
    const { coupling, pieceMeans, vertexMeans } = this;
    const { slots, slotsAt, subgraphs } = coupling;
    const gradient = new Float64Array(coupling.size);
    if (coupling.limitsGlobal) gradient[GLOBAL] = this.budgetSlopes[GLOBAL];
    if (coupling.limitsChanges) gradient[CHANGES] = this.budgetSlopes[CHANGES];
    for (let column = 0; column < coupling.features.length; column++) {
      const block = coupling.block(column);
      for (let t = 0; t < slotsAt.length; t++) {
        const v = MEANS * (column * slotsAt.length + t);
        for (const slot of slotsAt[t]) {
          const p = MEANS * (column * slots + slot);
          gradient[block + slot] = 2 * (vertexMeans[v + BETA] - pieceMeans[p + BETA]);
          gradient[block + slots + slot] = pieceMeans[p + Z] - vertexMeans[v + Z];
        }
      }
      for (let p = 0; p < subgraphs.length && coupling.sharesGlobal; p++) {
        gradient[block + 2 * slots + p] = this.offsetSlopes[column * subgraphs.length + p];
      }
    }
    return gradient;
  }

  /** The vertices' mean z at the last soft evaluation. */
  meanSupport(): Float64Array {
    const D = this.coupling.problem.features;
    const z = new Float64Array(this.bundles.length * D);
    this.bundles.forEach(({ features, means }, t) =>
      features.forEach((d, i) => (z[t * D + d] = means[MEANS * i + Z])),
    );
    return z;
  }
}
