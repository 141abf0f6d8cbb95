import { solveShared, type SharedFit } from "@slowvary/oracle/core";
import type { Problem } from "@slowvary/problem";
import { cutAt, perspectiveMatrix, type SharedCut } from "./perspective.js";
import { ascending, lowestOf, type Subsets } from "./subsets.js";

/** A z below this is 0, which keeps its feature out of the solve, */
const LEAST_Z = 0.002;
/** and a feature comes back with this z. */
const ENTERING_Z = 0.01;
/** A step multiplies each z by its gain to this power. A half always descends; more is quicker, and above 1 it swings. */
const STEP_POWER = 0.8;
/** In units of T · K³, for K features: the dearest solve, unless that leaves less than twice `local`. */
const MOST_SOLVE_WORK = 2e9;
/** About so many passes over the coefficients go into a cut, beside one for each feature in the solve. */
const CUT_PASSES = 10;

/** The z in [0, 1] with this total that are in proportion to `sizes`, but for those held at 1. */
export function waterFill(sizes: readonly number[], total: number): number[] {
  const ranked = sizes.toSorted((a, b) => b - a);
  const rests = [0];
  for (const size of ranked.toReversed()) rests.unshift(rests[0] + size);
  let full = 0;
  while (full < total - 1 && ranked[full] > rests[full] / (total - full)) full++;
  const level = Math.max(rests[full] / (total - full), Number.MIN_VALUE);
  return sizes.map((size) => Math.min(1, size / level));
}

/** One node's perspective relaxation, in which each feature has a z from 0 to 1 for all vertices. */
export class SharedRelaxation {
  readonly z: Float64Array;
  /** The last solve. Its objective is the relaxation's at z, so no cut can rise above it. */
  fit: SharedFit | undefined;
  direct = true;
  /** The best cut so far, and its least value on the node. */
  cut: SharedCut | undefined;
  bound = -Infinity;
  private sizes: number[];

  constructor(
    private readonly problem: Problem,
    private readonly node: Subsets,
    /** A feature enters once its gain is above this share of the marginal one. Below 1, features that tie do. */
    private readonly entry = 1,
  ) {
    this.z = node.z.slice();
    for (const d of node.forced) this.z[d] = 1;
    this.sizes = node.free.map((d) => node.z[d]);
  }

  /** Solves at the next z, and takes the cut there. Returns roughly the multiplications. */
  step(tolerance: number): number {
    const { problem, z } = this;
    const { forced, free, shift } = this.node;
    const slots = problem.local - forced.length;
    this.place(slots);
    const live = ascending([...forced, ...free]);
    const active = live.filter((d) => z[d] > 0);
    const own = active.map((d) => z[d]);
    const effort = { start: this.fit ?? this.node.start, tolerance };
    const { fit, solver } = solveShared(
      problem,
      active,
      effort,
      perspectiveMatrix(problem, shift, active, own),
    );
    [this.fit, this.direct] = [fit, solver.direct];

    const cut = cutAt(problem, shift, live, fit, own);
    const bound = lowestOf(cut, forced, free, slots);
    if (bound >= this.bound) [this.cut, this.bound] = [cut, bound];
    // At the optimum, every fractional z has the same gain, and no z of 0 has more.
    const ranked = free.map((d) => cut.gains[d]).sort((a, b) => b - a);
    const level = Math.max(ranked[slots], 1e-12 * ranked[0]);
    this.sizes = free.map((d) => {
      const ratio = cut.gains[d] / level;
      return Number.isFinite(ratio)
        ? (z[d] || (ratio > this.entry ? ENTERING_Z : 0)) * ratio ** STEP_POWER
        : z[d];
    });
    return solver.work + 4 * problem.graph.size * live.length * (active.length + CUT_PASSES);
  }

  private place(slots: number): void {
    const { graph, local } = this.problem;
    const { forced, free } = this.node;
    const room =
      Math.max(2 * local, Math.floor(Math.cbrt(MOST_SOLVE_WORK / graph.size))) - forced.length;
    const filled = waterFill(this.sizes, slots);
    const ranked = [...free.keys()].sort((a, b) => filled[b] - filled[a]);
    ranked.forEach(
      (j, rank) => (this.z[free[j]] = rank < room && filled[j] >= LEAST_Z ? filled[j] : 0),
    );
  }
}
