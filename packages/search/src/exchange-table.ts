import { definiteFactor, invertCholesky, submatrix, type Sliced } from "@slowvary/linalg";

/** In place of a feature or its position: nothing leaves, or nothing enters. */
export const NONE = -1;
/** Relative to what it was before an elimination, a smaller pivot is rounding. */
export const LEAST_PIVOT = 1e-14;
/** A row of fewer multiplications is not worth a yield. */
const LEAST_SLICE = 1e4;

/**
 * What each add, drop and swap at one vertex does to a quadratic with the matrix
 * Q = gram + diag(weights), once the vertex's other coefficients have adjusted. Each costs O(1).
 */
export class ExchangeTable {
  /** The diagonal of H = (Q_SS)⁻¹. */
  private readonly inverse: Float64Array;
  /** H·Q_S, by rows. */
  private readonly projection: Float64Array;
  /** Q_dd − Q_dS·H·Q_Sd. */
  private readonly pivots: Float64Array;

  private constructor(
    private readonly features: number,
    readonly selected: readonly number[],
  ) {
    this.inverse = new Float64Array(selected.length);
    this.projection = new Float64Array(selected.length * features);
    this.pivots = new Float64Array(features);
  }

  static *build(
    gram: Float64Array,
    D: number,
    weightOf: (feature: number) => number,
    selected: readonly number[],
  ): Sliced<ExchangeTable> {
    const k = selected.length;
    const block = submatrix(gram, D, selected);
    for (let i = 0; i < k; i++) block[i * k + i] += weightOf(selected[i]);
    const h = definiteFactor(block, k);
    invertCholesky(h, k);

    const table = new ExchangeTable(D, selected);
    const { pivots } = table;
    for (let d = 0; d < D; d++) pivots[d] = gram[d * D + d];
    const isLarge = k * D > LEAST_SLICE;
    for (let i = 0; i < k; i++) {
      table.project(gram, h, i);
      if (isLarge) yield k * D;
    }
    for (let d = 0; d < D; d++)
      pivots[d] = Math.max(pivots[d], LEAST_PIVOT * gram[d * D + d]) + weightOf(d);
    if (!isLarge) yield k * k * D;
    return table;
  }

  /** Takes the i-th row of H into the table. */
  private project(gram: Float64Array, h: Float64Array, i: number): void {
    const { features: D, selected, projection, pivots } = this;
    const k = selected.length;
    this.inverse[i] = h[i * k + i];
    let j = 0;
    // Four rows a pass quarter the traffic through `projection`.
    for (; j + 4 <= k; j += 4) {
      const a = h[i * k + j];
      const b = h[i * k + j + 1];
      const c = h[i * k + j + 2];
      const e = h[i * k + j + 3];
      const p = selected[j] * D;
      const q = selected[j + 1] * D;
      const r = selected[j + 2] * D;
      const s = selected[j + 3] * D;
      for (let d = 0, at = i * D; d < D; d++) {
        projection[at + d] += a * gram[p + d] + b * gram[q + d] + c * gram[r + d] + e * gram[s + d];
      }
    }
    for (; j < k; j++) {
      const factor = h[i * k + j];
      for (let d = 0, row = selected[j] * D; d < D; d++)
        projection[i * D + d] += factor * gram[row + d];
    }
    const row = selected[i] * D;
    for (let d = 0; d < D; d++) pivots[d] -= projection[i * D + d] * gram[row + d];
  }

  /**
   * The change in the objective when the feature at `position`, whose coefficient is `beta`, leaves,
   * and `entering`, whose residual correlation is `residual`, comes in.
   */
  change(position: number, beta: number, entering: number, residual: number): number {
    if (position === NONE) return (-residual * residual) / this.pivots[entering];
    const h = this.inverse[position];
    if (entering === NONE) return (beta * beta) / h;
    const p = this.projection[position * this.features + entering];
    const freed = residual * h + p * beta;
    return (beta * beta - (freed * freed) / (this.pivots[entering] * h + p * p)) / h;
  }

  /** The coefficient that a feature gets if it enters: beside the others, or in its best swap. */
  entering(beta: readonly number[], feature: number, residual: number, hasRoom: boolean): number {
    let coefficient = residual / this.pivots[feature];
    for (let i = 0, least = Infinity; i < beta.length && !hasRoom; i++) {
      const change = this.change(i, beta[i], feature, residual);
      if (!(change < least)) continue;
      const [h, p] = [this.inverse[i], this.projection[i * this.features + feature]];
      coefficient = (residual * h + p * beta[i]) / (this.pivots[feature] * h + p * p);
      least = change;
    }
    return coefficient;
  }
}
