import type { Shortlist } from "./shortlist.js";
import type { SubsetProblem } from "./subset-problem.js";

/** The free indices' part of the problem once some others are in the set. */
interface Level {
  readonly pivots: Float64Array;
  readonly residual: Float64Array;
  /** The Schur complement above its diagonal. */
  readonly upper: Float64Array;
}

/** Tries every set in part of a subset problem, at a few multiplications a set. */
export class Enumerator {
  private readonly levels: Level[] = [];
  private readonly path: number[] = [];
  private on: readonly number[] = [];
  private free: readonly number[] = [];
  private readonly price: Float64Array;

  constructor(
    private readonly problem: SubsetProblem,
    private readonly shortlist: Pick<Shortlist, "threshold" | "offer">,
  ) {
    this.price = new Float64Array(problem.target.length);
  }

  /** Offers `on` together with each choice of up to `more` of `free`. */
  run(on: readonly number[], free: readonly number[], more: number): void {
    this.on = on;
    this.free = more > 0 ? free : [];
    this.free.forEach((d, i) => (this.price[i] = this.problem.price[d]));
    const value = this.project(more > 1);
    this.offer(0, value);
    this.walk(0, 0, more, value);
  }

  private level(depth: number, entries: number): Level {
    const n = this.price.length;
    if (!(this.levels[depth]?.upper.length >= entries)) {
      const upper = new Float64Array(entries);
      this.levels[depth] = { pivots: new Float64Array(n), residual: new Float64Array(n), upper };
    }
    return this.levels[depth];
  }

  /** Eliminates `on`, leaving the first level, and returns the value of `on` alone. */
  private project(withUpper: boolean): number {
    const { matrix, target, price, delta } = this.problem;
    const n = target.length;
    const c = this.free.length;
    const order = [...this.free, ...this.on];
    const width = order.length;
    const { pivots, residual, upper } = this.level(0, withUpper ? c * c : 0);
    for (let i = 0; i < width; i++) {
      pivots[i] = matrix[order[i] * n + order[i]];
      residual[i] = target[order[i]];
      if (withUpper)
        for (let j = i + 1; j < c; j++) upper[i * c + j] = matrix[order[i] * n + order[j]];
    }
    let value = 0;
    const rows = new Float64Array((width - c) * width);
    for (let p = width - 1; p >= c; p--) {
      const at = (p - c) * width;
      // No pivot is below δ, except by rounding.
      const scale = 1 / Math.sqrt(Math.max(pivots[p], delta[order[p]]));
      const step = residual[p] * scale;
      value += price[order[p]] - step * step;
      for (let i = 0, row = order[p] * n; i < p; i++) rows[at + i] = matrix[row + order[i]];
      for (let earlier = at + width; earlier < rows.length; earlier += width) {
        for (let i = 0, weight = rows[earlier + p]; i < p; i++)
          rows[at + i] -= weight * rows[earlier + i];
      }
      for (let i = 0; i < p; i++) {
        const entry = (rows[at + i] *= scale);
        pivots[i] -= entry * entry;
        residual[i] -= entry * step;
      }
      for (let i = 0; withUpper && i < c; i++) {
        for (let j = i + 1, weight = rows[at + i]; j < c; j++)
          upper[i * c + j] -= weight * rows[at + j];
      }
    }
    return value;
  }

  private walk(depth: number, from: number, more: number, value: number): void {
    const { free, price, path, shortlist } = this;
    const { delta } = this.problem;
    const c = free.length;
    const { pivots, residual, upper } = this.levels[depth];
    for (let i = from; i < c; i++) {
      const inverse = 1 / Math.max(pivots[i], delta[free[i]]);
      const step = residual[i] * inverse;
      const withI = value + price[i] - residual[i] * step;
      path[depth] = i;
      if (withI < shortlist.threshold) this.offer(depth + 1, withI);
      if (more === 2) {
        // Most sets end here, so they are tested without a division and nothing is stored.
        const room = withI - shortlist.threshold;
        for (let j = i + 1, row = i * c; j < c; j++) {
          const entry = upper[row + j];
          const r = residual[j] - entry * step;
          const pivot = pivots[j] - entry * entry * inverse;
          if (r * r < (room + price[j]) * pivot && pivot > 0) continue;
          path[depth + 1] = j;
          this.offer(depth + 2, withI + price[j] - (r * r) / Math.max(pivot, delta[free[j]]));
        }
      } else if (more > 2 && i + 1 < c) {
        const next = this.level(depth + 1, c * c);
        const nextUpper = next.upper;
        for (let j = i + 1, row = i * c; j < c; j++) {
          const weight = upper[row + j] * inverse;
          next.pivots[j] = pivots[j] - upper[row + j] * weight;
          next.residual[j] = residual[j] - upper[row + j] * step;
          for (let l = j + 1, at = j * c; l < c; l++)
            nextUpper[at + l] = upper[at + l] - weight * upper[row + l];
        }
        this.walk(depth + 1, i + 1, more - 1, withI);
      }
    }
  }

  private offer(length: number, value: number): void {
    if (!(value < this.shortlist.threshold)) return;
    const indices = this.on.slice();
    for (let k = 0; k < length; k++) indices.push(this.free[this.path[k]]);
    this.shortlist.offer(indices, value);
  }
}
