/** How one vertex's rows enter the objective: ‖y − Xβ‖² = yy − 2·xyᵀβ + βᵀ·gram·β. */
export interface Statistics {
  /** XᵀX, row-major. */
  readonly gram: Float64Array;
  /** Xᵀy. */
  readonly xy: Float64Array;
  /** yᵀy. */
  readonly yy: number;
  /**
   * For a vertex of few rows: some F, row-major, with FᵀF = XᵀX. Then `gram` may be built only when
   * it is read, so code that serves large graphs uses this instead.
   */
  readonly factor?: Float64Array;
}

/** One column's sum of squares: an entry of the Gram matrix's diagonal. */
export function squaresOf(statistics: Statistics, d: number): number {
  const { factor, xy } = statistics;
  if (!factor) return statistics.gram[d * xy.length + d];
  let sum = 0;
  for (let at = d; at < factor.length; at += xy.length) sum += factor[at] ** 2;
  return sum;
}
