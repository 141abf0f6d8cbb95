import type { Sliced } from "@slowvary/linalg";
import { PairwiseDescent, storageFor } from "./pairwise-descent.js";
import type { SubsetProblem } from "./subset-problem.js";

/** A bound on the sets that hold all of `on` and otherwise only `free` indices. */
export interface SubsetBound {
  readonly bound: number;
  /** By index: how much the bound rises if the index is put in (above 0) or kept out (below 0). */
  readonly reduced: Float64Array;
  readonly gamma: Float64Array;
  readonly work: number;
}

/** The solve ends once its own error is this share of the way to the threshold. */
const ACCURACY = 0.2;
/** Relative to the threshold, a smaller error is rounding. */
const LEAST_ERROR = 1e-13;
/** Rounds of bringing indices in, and exchanges an active index in each, before branching is better. */
const [MOST_ROUNDS, STEPS_AN_INDEX] = [12, 4];
/** A round brings in this many, and one for every so many active: a step costs their square. */
const [ENTRANTS, ACTIVE_AN_ENTRANT] = [8, 4];
/** A smaller unused part of the limit is rounding. */
const LEAST_ROOM = 1e-9;
/** What a bound costs for each index beside the matrix product, in multiplications. */
const INDEX_WORK = 20;
/** A step of fewer multiplications is not worth a yield. */
const LEAST_SLICE = 1e4;

/** Solves the continuous relaxation at the nodes of a subset search. */
export class SubsetRelaxation {
  private readonly storage: Float64Array;

  constructor(private readonly problem: SubsetProblem) {
    this.storage = new Float64Array(storageFor(problem.target.length));
  }

  /** Improves z in place, only as far as it takes to see whether the bound reaches `threshold`. */
  *solve(
    on: readonly number[],
    free: readonly number[],
    z: Float64Array,
    threshold: number,
  ): Sliced<SubsetBound> {
    const more = this.problem.limit - on.length;
    let entrants: number[] = [];
    let best: SubsetBound | undefined;
    let work = 0;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const active = [...on, ...free.filter((d) => z[d] > 0), ...entrants];
      const descent = new PairwiseDescent(this.problem, active, on.length, this.storage);
      const stepWork = active.length ** 2;
      const isLarge = stepWork > LEAST_SLICE;
      for (let i = 0; i < active.length; i++) {
        descent.raise(i, z[active[i]]);
        if (isLarge) yield stepWork;
      }
      const tolerance = (): number =>
        ACCURACY * Math.abs(threshold - descent.value) + LEAST_ERROR * Math.abs(threshold);
      let steps = 0;
      while (
        steps < STEPS_AN_INDEX * active.length &&
        descent.step(tolerance() / Math.sqrt(more))
      ) {
        steps++;
        if (isLarge) yield stepWork;
      }

      const gamma = new Float64Array(z.length);
      active.forEach((d, i) => {
        z[d] = descent.z[i];
        gamma[d] = descent.gamma(i);
      });
      const { slopes, ...relaxed } = this.boundAt(on, free, gamma);
      work += descent.work + relaxed.work;
      if (!best || relaxed.bound > best.bound) best = relaxed;
      if (best.bound >= threshold || descent.value - best.bound <= tolerance()) break;

      // An index is worth bringing in if its slope is below that of some z that could make room.
      let level = descent.z[active.length] > LEAST_ROOM ? 0 : -Infinity;
      for (const d of free) if (z[d] > 0) level = Math.max(level, slopes[d]);
      entrants = free.filter((d) => z[d] === 0 && slopes[d] < level);
      entrants = entrants
        .sort((a, b) => slopes[a] - slopes[b])
        .slice(0, ENTRANTS + active.length / ACTIVE_AN_ENTRANT);
      if (round > 0 && steps === 0) break;
    }
    return { ...best!, work };
  }

  /** For any γ, a set S costs at least −γᵀRγ + Σ_S (price − (target − Rγ)²/δ), with R = matrix − diag(δ). */
  private boundAt(
    on: readonly number[],
    free: readonly number[],
    gamma: Float64Array,
  ): SubsetBound & { slopes: Float64Array } {
    const { matrix, target, price, delta, limit } = this.problem;
    const n = target.length;
    const slopes = target.slice();
    let work = INDEX_WORK * n;
    for (let i = 0; i < n; i++) {
      const value = gamma[i];
      if (value === 0) continue;
      for (let j = 0, row = i * n; j < n; j++) slopes[j] -= matrix[row + j] * value;
      slopes[i] += delta[i] * value;
      work += n;
    }
    let bound = 0;
    for (let i = 0; i < n; i++) {
      bound -= gamma[i] * (target[i] - slopes[i]);
      slopes[i] = price[i] - (slopes[i] * slopes[i]) / delta[i];
    }
    for (const d of on) bound += slopes[d];

    // The `more` most negative slopes make the bound, and the next one is the first to stand in.
    const more = limit - on.length;
    const least = new Array<number>(more + 1).fill(0);
    for (const d of free) {
      if (Number.isNaN(slopes[d])) bound = NaN;
      let k = more;
      if (!(slopes[d] < least[k])) continue;
      for (; k > 0 && least[k - 1] > slopes[d]; k--) least[k] = least[k - 1];
      least[k] = slopes[d];
    }
    for (let k = 0; k < more; k++) bound += least[k];
    const reduced = new Float64Array(n);
    for (const d of free)
      reduced[d] = slopes[d] - (slopes[d] < least[more] ? least[more] : least[more - 1]);
    return { bound: Number.isNaN(bound) ? -Infinity : bound, reduced, gamma, slopes, work };
  }
}
