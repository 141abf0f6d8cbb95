import { ridgeAt } from "@slowvary/oracle/core";
import { bindingBudgets, smoothOf, type Problem } from "@slowvary/problem";
import { ComponentPiece, listSets, type ComponentSets } from "./component-piece.js";
import type { Subgraph } from "./cover.js";
import type { LikelyCoefficients } from "./likely.js";
import type { Piece } from "./piece.js";
import { TrailPiece } from "./trail-piece.js";

/** Where the prices of `global` and `changes` stand among all the prices. */
export const [GLOBAL, CHANGES] = [0, 1];

/**
 * How the objective is divided between the vertices and the features' pieces, and where each price
 * stands. After the two budgets' prices comes a block for each feature that has pieces: a for each
 * slot, π for each slot, and, if there are several subgraphs, each subgraph's offset from an even
 * share of the price of `global`. Features are only ever appended, so older prices stay meaningful.
 *
 * Any other feature is left whole to the vertices, which drop its smoothing and changes and pay
 * `global` in equal shares.
 */
export class Coupling {
  readonly features: number[] = [];
  /** For each of `features`, a piece a subgraph. */
  readonly pieces: Piece[][] = [];
  /** Each feature's place in `features`, or −1. */
  readonly column: Int32Array;
  readonly slots: number;
  readonly firstSlot: number[] = [];
  readonly slotsAt: number[][];
  readonly limitsGlobal: boolean;
  readonly limitsChanges: boolean;
  /** Whether the subgraphs need prices of their own for using a feature. */
  readonly sharesGlobal: boolean;
  readonly blockSize: number;
  private readonly sets: (ComponentSets | undefined)[];

  constructor(
    readonly problem: Problem,
    readonly subgraphs: readonly Subgraph[],
    /** The diagonal that each coefficient's pieces take from its vertex. */
    private readonly taken: Float64Array,
  ) {
    const { graph, features, changes } = problem;
    this.column = new Int32Array(features).fill(-1);
    this.slotsAt = graph.neighbours.map(() => []);
    let slots = 0;
    for (const { vertices } of subgraphs) {
      this.firstSlot.push(slots);
      for (const t of vertices) this.slotsAt[t].push(slots++);
    }
    this.slots = slots;
    const { limitsGlobal, limitsChanges } = bindingBudgets(problem, features);
    this.limitsGlobal = limitsGlobal;
    this.limitsChanges = limitsChanges;
    this.sharesGlobal = this.limitsGlobal && subgraphs.length > 1;
    this.blockSize = 2 * slots + (this.sharesGlobal ? subgraphs.length : 0);
    this.sets = subgraphs.map((subgraph) =>
      subgraph.isTrail ? undefined : listSets(subgraph, changes),
    );
  }

  /** The number of prices. */
  get size(): number {
    return this.block(this.features.length);
  }

  block(column: number): number {
    return 2 + column * this.blockSize;
  }

  add(feature: number): void {
    if (this.column[feature] >= 0) return;
    this.column[feature] = this.features.push(feature) - 1;
    this.pieces.push(
      this.subgraphs.map((subgraph, p) => {
        const delta = Float64Array.from(subgraph.vertices, (t) => this.slotDelta(t, feature));
        const sets = this.sets[p];
        const smooth = smoothOf(this.problem, feature);
        return sets ? new ComponentPiece(sets, delta, smooth) : new TrailPiece(delta, smooth);
      }),
    );
  }

  /** What the pieces have taken of a coefficient's diagonal. */
  takenAt(t: number, d: number): number {
    return this.column[d] < 0 ? 0 : this.taken[t * this.problem.features + d];
  }

  slotDelta(t: number, d: number): number {
    return this.takenAt(t, d) / this.slotsAt[t].length;
  }

  /** An entry of the vertex's matrix Rₜ = Gₜ + ridge · I − what the pieces have taken. */
  entry(t: number, d: number, e: number): number {
    const { vertices, features } = this.problem;
    const gram = vertices[t].gram[d * features + e];
    return d === e ? gram + ridgeAt(this.problem, t, d) - this.takenAt(t, d) : gram;
  }

  /** The vertex's target m and prices q for some of its features. */
  vertexTerms(
    prices: Float64Array,
    t: number,
    features: readonly number[],
    target: Float64Array,
    price: Float64Array,
  ): void {
    const { xy } = this.problem.vertices[t];
    const slots = this.slotsAt[t];
    for (let i = 0; i < features.length; i++) {
      const column = this.column[features[i]];
      let m = xy[features[i]];
      let q = column < 0 ? prices[GLOBAL] / this.slotsAt.length : 0;
      for (let k = 0, block = this.block(column); k < slots.length && column >= 0; k++) {
        m -= prices[block + slots[k]];
        q -= prices[block + this.slots + slots[k]];
      }
      target[i] = m;
      price[i] = q;
    }
  }

  /**
   * Prices for all of `features`: those given, and a start for the rest that changes little. The
   * smoothing becomes its tangent at β, and each δ·x² its tangent at the value that the
   * coefficient would have if it were on.
   */
  extend(prices: Float64Array, likely: LikelyCoefficients): Float64Array {
    const D = this.problem.features;
    const { beta } = likely;
    const all = new Float64Array(this.size);
    all.set(prices);
    this.features.forEach((d, column) => {
      if (this.block(column) < prices.length) return;
      const smooth = smoothOf(this.problem, d);
      this.subgraphs.forEach(({ vertices, edges }, p) => {
        const a = all.subarray(this.block(column) + this.firstSlot[p]);
        vertices.forEach((t, i) => {
          a[i] = this.slotDelta(t, d) * likely.ifOn(t, d);
          a[i + this.slots] = a[i] * likely.ifOn(t, d);
        });
        for (const [i, j] of edges) {
          const pull = smooth * (beta[vertices[i] * D + d] - beta[vertices[j] * D + d]);
          a[i] += pull;
          a[j] -= pull;
        }
      });
    });
    return all;
  }
}
