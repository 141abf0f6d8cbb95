import { multiplyGrams, sumsOf } from "@slowvary/oracle/core";
import { smoothOf, type Regression } from "@slowvary/problem";

/**
 * Each feature less its ridge regression on the chosen ones, over all rows at once: x̃ = x − X·w.
 * Giving a feature the coefficients u, and taking u·w from the chosen ones, has the curvature
 * Σₜ uₜ²·‖x̃ₜ‖² and the penalties of all those features. The best adjustment can only have less.
 */
export class JointProjection {
  readonly chosen: number[] = [];
  /** For each chosen feature, its entry in every feature's w. */
  readonly loadings: Float64Array[] = [];
  /** ‖x̃ₜ‖² for each vertex and feature. */
  readonly squares: Float64Array;
  private readonly all: number[];

  constructor(private readonly regression: Regression) {
    this.squares = sumsOf(regression).squares.slice();
    this.all = [...Array(regression.features).keys()];
  }

  /** The weights that u bears, in the ridge and in the smoothing. */
  penaltiesOf(d: number): { ridge: number; smooth: number } {
    const { regression, chosen, loadings } = this;
    let ridge = d === regression.intercept ? 0 : regression.ridge;
    let smooth = smoothOf(regression, d);
    for (let i = 0; i < chosen.length; i++) {
      const square = loadings[i][d] ** 2;
      if (chosen[i] !== regression.intercept) ridge += regression.ridge * square;
      smooth += smoothOf(regression, chosen[i]) * square;
    }
    return { ridge, smooth };
  }

  /** One step of Gram–Schmidt. */
  choose(feature: number): void {
    const { regression, chosen, loadings, squares } = this;
    const D = regression.features;
    const T = regression.graph.size;
    const cross = this.crossProducts(feature);
    const slopes = new Float64Array(D);
    for (let at = 0; at < cross.length; at += D)
      for (let d = 0; d < D; d++) slopes[d] += cross[at + d];
    const pivot = Math.max(0, slopes[feature]) + T * this.penaltiesOf(feature).ridge;
    loadings.forEach((loading, i) => {
      const weight =
        chosen[i] === regression.intercept ? 0 : T * regression.ridge * loading[feature];
      for (let d = 0; d < D; d++) slopes[d] += weight * loading[d];
    });
    for (let d = 0; d < D; d++) slopes[d] = pivot > 0 ? slopes[d] / pivot : 0;
    for (const d of [...chosen, feature]) slopes[d] = 0;

    for (let at = 0; at < cross.length; at += D) {
      const own = cross[at + feature];
      for (let d = 0; d < D; d++)
        squares[at + d] += slopes[d] * (slopes[d] * own - 2 * cross[at + d]);
    }
    for (const loading of loadings) {
      for (let d = 0, weight = loading[feature]; d < D; d++) loading[d] -= slopes[d] * weight;
    }
    chosen.push(feature);
    loadings.push(slopes);
  }

  /** At each vertex, every feature's x̃ times this one's. */
  private crossProducts(feature: number): Float64Array {
    const { regression, chosen, loadings } = this;
    const D = regression.features;
    const k = chosen.length;
    const combination = [...loadings.map((loading) => -loading[feature]), 1];
    const repeated = new Float64Array(regression.graph.size * (k + 1));
    for (let at = 0; at < repeated.length; at += k + 1)
      for (let i = 0; i <= k; i++) repeated[at + i] = combination[i];
    const cross = multiplyGrams(regression, [...chosen, feature], repeated, this.all);
    const own = new Float64Array(k);
    for (let at = 0; at < cross.length; at += D) {
      for (let i = 0; i < k; i++) own[i] = cross[at + chosen[i]];
      for (let i = 0; i < k; i++) {
        const loading = loadings[i];
        const value = own[i];
        for (let d = 0; d < D; d++) cross[at + d] -= loading[d] * value;
      }
    }
    return cross;
  }
}
