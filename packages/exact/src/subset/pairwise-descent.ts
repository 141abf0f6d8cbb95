import type { SubsetProblem } from "./subset-problem.js";

/** A z this near to 0 or 1 is there but for rounding. */
const WHOLE = 1e-12;
/** Stands in for a curvature of zero, as a divisor. */
const TINY = 1e-300;
/** A length is found to this share of itself, since later exchanges correct it, */
const LENGTH_ACCURACY = 0.01;
/** or to the precision of a double. */
const MOST_BISECTIONS = 50;
/** What a move costs for each index beside the rank-one update, in multiplications. */
const INDEX_WORK = 10;
/** The vectors that lie before W in the storage. */
const VECTORS = 5;

/** The doubles that a descent on n indices works in. */
export function storageFor(n: number): number {
  return (n + 1) * (VECTORS + n + 1);
}

/**
 * The relaxed cost on a few active indices, minimised by moving z between two of them at a time.
 * With R = matrix − diag(δ), it keeps W = (R⁻¹ + diag(z/δ))⁻¹ and α, which each change of one z
 * alters by a rank-one term. The index after the last stands for the unused part of the limit.
 */
export class PairwiseDescent {
  /** c(z) + price · z. */
  value = 0;
  work = 0;
  readonly z: Float64Array;
  private readonly n: number;
  /** W's lower triangle. */
  private readonly w: Float64Array;
  private readonly alpha: Float64Array;
  private readonly price: Float64Array;
  private readonly inverse: Float64Array;
  private readonly column: Float64Array;

  /** It starts at z = 0. The first `fixed` of `active` stay where `raise` puts them. */
  constructor(
    problem: SubsetProblem,
    active: readonly number[],
    private readonly fixed: number,
    storage: Float64Array,
  ) {
    const size = problem.target.length;
    const n = (this.n = active.length);
    const vectors = storage.subarray(0, storageFor(n)).fill(0);
    const vector = (k: number): Float64Array => vectors.subarray(k * (n + 1), (k + 1) * (n + 1));
    [this.z, this.alpha, this.price, this.inverse, this.column] = Array.from(
      { length: VECTORS },
      (_, k) => vector(k),
    );
    const w = (this.w = vectors.subarray(VECTORS * (n + 1)));
    for (let i = 0; i < n; i++) {
      const d = active[i];
      for (let j = 0; j <= i; j++) w[i * n + j] = problem.matrix[d * size + active[j]];
      w[i * n + i] -= problem.delta[d];
      this.alpha[i] = problem.target[d];
      this.price[i] = problem.price[d];
      this.inverse[i] = 1 / problem.delta[d];
    }
    this.z[n] = problem.limit;
  }

  /** Gives the i-th active index its first z. */
  raise(i: number, z: number): void {
    if (z > 0) this.move(i, z);
    this.z[this.n] -= z;
  }

  /** The relaxed coefficient of the i-th active index. */
  gamma(i: number): number {
    return this.z[i] * this.alpha[i] * this.inverse[i];
  }

  /** One exchange, unless no two slopes differ by more than `tolerance`. */
  step(tolerance: number): boolean {
    const { n, z, alpha, price, inverse, w } = this;
    let up = n;
    let least = 0;
    for (let i = this.fixed; i < n; i++) {
      const slope = price[i] - alpha[i] * alpha[i] * inverse[i];
      if (z[i] < 1 && slope < least) {
        up = i;
        least = slope;
      }
    }
    // The partner is the one with the greatest gain to second order.
    const a = alpha[up] * inverse[up];
    let down = -1;
    for (let j = this.fixed, best = 0; j <= n; j++) {
      const excess = price[j] - alpha[j] * alpha[j] * inverse[j] - least;
      if (z[j] < WHOLE || excess <= tolerance) continue;
      const b = alpha[j] * inverse[j];
      const curvature =
        a * a * w[up * n + up] + b * b * w[j * n + j] - 2 * a * b * this.entry(up, j);
      const gain = excess * Math.min(z[j], excess / Math.max(2 * curvature, TINY));
      if (gain > best) {
        down = j;
        best = gain;
      }
    }
    if (down < 0) return false;
    const length = this.bestLength(up, down);
    if (up < n) this.move(up, length);
    else z[n] += length;
    if (down < n) this.move(down, -length);
    else z[n] -= length;
    return length > 0;
  }

  private entry(i: number, j: number): number {
    return i > j ? this.w[i * this.n + j] : this.w[j * this.n + i];
  }

  /** Where the slope along the exchange turns positive. It has poles nearby, which bisection ignores. */
  private bestLength(i: number, j: number): number {
    const { alpha, price, inverse, z } = this;
    const wii = this.entry(i, i);
    const wjj = this.entry(j, j);
    const wij = this.entry(i, j);
    const most = Math.min(i < this.n ? 1 - z[i] : Infinity, z[j]);
    let low = 0;
    let high = most;
    for (let step = 0, length = most; step < MOST_BISECTIONS; step++, length = (low + high) / 2) {
      const u = length * inverse[i];
      const v = -length * inverse[j];
      const determinant = (1 + u * wii) * (1 + v * wjj) - u * v * wij * wij;
      const ai = (1 + v * wjj) * alpha[i] - v * wij * alpha[j];
      const aj = (1 + u * wii) * alpha[j] - u * wij * alpha[i];
      const rise = (price[i] - price[j]) * determinant * determinant + aj * aj * inverse[j];
      if (rise <= ai * ai * inverse[i]) low = length;
      else high = length;
      if (high - low <= LENGTH_ACCURACY * Math.min(low, most - high)) break;
    }
    return low;
  }

  private move(i: number, change: number): void {
    const { n, w, alpha, column, z } = this;
    for (let j = 0; j < i; j++) column[j] = w[i * n + j];
    for (let j = i; j < n; j++) column[j] = w[j * n + i];
    const u = change * this.inverse[i];
    const factor = u / (1 + u * column[i]);
    const step = factor * alpha[i];
    this.value += change * this.price[i] - step * alpha[i];
    for (let j = 0; j < n; j++) {
      alpha[j] -= step * column[j];
      const weight = factor * column[j];
      for (let l = 0, row = j * n; l <= j; l++) w[row + l] -= weight * column[l];
    }
    z[i] += change;
    if (z[i] > 1 - WHOLE) z[i] = 1;
    if (z[i] < WHOLE) z[i] = 0;
    this.work += n * (n / 2 + INDEX_WORK);
  }
}
