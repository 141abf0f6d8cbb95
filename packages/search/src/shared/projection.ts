import { addRows } from "@slowvary/linalg";
import { multiplyGrams, sumsOf } from "@slowvary/oracle/core";
import { smoothOf, type Regression } from "@slowvary/problem";

/**
 * Each feature less its ridge regression on the chosen ones, over all rows at once: x̃ = x − X·w.
 * Giving a feature the coefficients u, and taking u·w from the chosen ones, has the curvature
 * Σₜ uₜ²·‖x̃ₜ‖² and the penalties of all those features. The best adjustment can only have less.
 */
export class JointProjection {
  readonly chosen: number[] = [];
  /** A row for each chosen feature: its entry in every feature's w. */
  loadings = new Float64Array(0);
  /** ‖x̃ₜ‖² for each vertex and feature. */
  readonly squares: Float64Array;

  constructor(private readonly regression: Regression) {
    this.squares = sumsOf(regression).squares.slice();
  }

  /** The weights that each feature's u bears, in the ridge and in the smoothing. */
  penalties(): { ridges: Float64Array; smooths: Float64Array } {
    const { regression, chosen, loadings } = this;
    const D = regression.features;
    const ridges = new Float64Array(D).map((_, d) => this.ridgeOf(d));
    const smooths = new Float64Array(D).map((_, d) => smoothOf(regression, d));
    for (let i = 0; i < chosen.length; i++) {
      const ridge = this.ridgeOf(chosen[i]);
      const smooth = smoothOf(regression, chosen[i]);
      for (let d = 0; d < D; d++) {
        const square = loadings[i * D + d] ** 2;
        ridges[d] += ridge * square;
        smooths[d] += smooth * square;
      }
    }
    return { ridges, smooths };
  }

  /** One step of Gram–Schmidt. */
  choose(feature: number): void {
    const { regression, chosen, squares } = this;
    const D = regression.features;
    const k = chosen.length;
    const own = Float64Array.from(chosen, (_, i) => this.loadings[i * D + feature]);
    const starts = Int32Array.from(chosen, (_, i) => i * D);
    const cross = this.crossProducts(feature, own, starts);
    const slopes = this.slopesOn(feature, cross, own, starts);
    for (let at = 0; at < cross.length; at += D) {
      const square = cross[at + feature];
      for (let d = 0; d < D; d++)
        squares[at + d] += slopes[d] * (slopes[d] * square - 2 * cross[at + d]);
    }
    if ((k + 1) * D > this.loadings.length) {
      const grown = new Float64Array(2 * (k + 4) * D);
      grown.set(this.loadings);
      this.loadings = grown;
    }
    const { loadings } = this;
    for (let i = 0; i < k; i++)
      for (let d = 0; d < D; d++) loadings[i * D + d] -= slopes[d] * own[i];
    loadings.set(slopes, k * D);
    chosen.push(feature);
  }

  private ridgeOf(d: number): number {
    return d === this.regression.intercept ? 0 : this.regression.ridge;
  }

  /** At each vertex, every feature's x̃ times this one's, whose w is `own`. */
  private crossProducts(feature: number, own: Float64Array, starts: Int32Array): Float64Array {
    const { regression, chosen, loadings } = this;
    const D = regression.features;
    const k = chosen.length;
    const repeated = new Float64Array(regression.graph.size * (k + 1)).fill(1);
    for (let at = 0; at < repeated.length; at += k + 1)
      for (let i = 0; i < k; i++) repeated[at + i] = -own[i];
    const cross = multiplyGrams(regression, [...chosen, feature], repeated);
    const weights = new Float64Array(k);
    for (let at = 0; at < cross.length; at += D) {
      for (let i = 0; i < k; i++) weights[i] = -cross[at + chosen[i]];
      addRows(loadings, starts, weights, k, D, cross, at);
    }
    return cross;
  }

  /** Each open feature's ridge regression on this one's x̃. */
  private slopesOn(
    feature: number,
    cross: Float64Array,
    own: Float64Array,
    starts: Int32Array,
  ): Float64Array {
    const { regression, chosen, loadings } = this;
    const D = regression.features;
    const T = regression.graph.size;
    const slopes = new Float64Array(D);
    for (let at = 0; at < cross.length; at += D)
      for (let d = 0; d < D; d++) slopes[d] += cross[at + d];
    const weights = own.map((loading, i) => T * this.ridgeOf(chosen[i]) * loading);
    addRows(loadings, starts, weights, chosen.length, D, slopes, 0);
    const pivot = slopes[feature] + T * this.ridgeOf(feature);
    for (let d = 0; d < D; d++) slopes[d] = pivot > 0 ? slopes[d] / pivot : 0;
    for (const d of [...chosen, feature]) slopes[d] = 0;
    return slopes;
  }
}
