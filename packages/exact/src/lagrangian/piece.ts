import type { Means } from "./soft-minimum.js";

/**
 * One feature on one subgraph. With Q = diag(δ) + smooth · (the subgraph's Laplacian), a set U
 * of slots costs  Σ_U π − a_Uᵀ (Q_UU)⁻¹ a_U + change · (edges that leave U) + (use, if U is not empty).
 */
export interface Piece {
  /** Multiplications an evaluation, roughly. */
  readonly work: number;
  /** After an evaluation above τ = 0: the expected edges that leave U, and whether U has a slot. */
  readonly changes: number;
  readonly used: number;
  /** Admits only the sets that agree with each slot's FREE, ON or OFF. */
  restrict(state: Uint8Array): void;
  /** The soft minimum over U. Above τ = 0, it adds to `means`. */
  evaluate(
    a: Float64Array,
    pi: Float64Array,
    change: number,
    use: number,
    tau: number,
    means: Means,
  ): number;
}
