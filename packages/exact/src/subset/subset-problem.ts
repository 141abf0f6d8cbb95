/** Over sets S of at most `limit` indices: minimise Σ_S price − target_Sᵀ (matrix_SS)⁻¹ target_S. */
export interface SubsetProblem {
  readonly matrix: Float64Array;
  readonly target: Float64Array;
  readonly price: Float64Array;
  /** Above 0, with matrix − diag(δ) positive semidefinite. The larger, the faster the search. */
  readonly delta: Float64Array;
  readonly limit: number;
  /** Indices that every set holds. */
  readonly forced: readonly number[];
}

/** How many sets of at most k can be drawn from n. */
export function countSubsets(n: number, k: number): number {
  let count = 1;
  for (let size = 1, term = 1; size <= Math.min(n, k); size++)
    count += term *= (n - size + 1) / size;
  return count;
}
