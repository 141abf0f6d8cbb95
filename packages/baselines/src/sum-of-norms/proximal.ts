import {
  definiteFactor,
  definiteFactorInSlices,
  invertCholesky,
  multiplySquare,
  solveCholesky,
  type Sliced,
} from "@slowvary/linalg";
import type { Statistics } from "@slowvary/problem";

/** For one term f of the objective: x ← argmin f(x) + ρ/2 · ‖x − s‖². Both are in scaled units. */
export type Proximal = (s: Float64Array, x: Float64Array) => void;

/** An inverse is quicker to apply than a factor, but from this order on takes too long to make without a pause. */
const MOST_INVERTED = 1200;

/** For the squared errors: x = (2G + ρI)⁻¹(2μ + ρs) at each vertex. */
export function* leastSquares(
  vertices: readonly Statistics[],
  scales: Float64Array,
  rho: number,
): Sliced<Proximal> {
  const D = scales.length;
  const inverts = D < MOST_INVERTED;
  const solvers: Float64Array[] = [];
  for (const { gram } of vertices) {
    const matrix = shifted(gram, scales, rho);
    const factor = inverts ? definiteFactor(matrix, D) : yield* definiteFactorInSlices(matrix, D);
    if (inverts) invertCholesky(factor, D);
    solvers.push(factor);
    yield D ** 3;
  }
  const side = new Float64Array(vertices.length * D);
  return (s, x) =>
    vertices.forEach(({ xy }, t) => {
      const into = inverts ? side : x;
      for (let d = 0; d < D; d++) into[t * D + d] = (2 * xy[d]) / scales[d] + rho * s[t * D + d];
      if (inverts) multiplySquare(solvers[t], D, side, x, t * D);
      else solveCholesky(solvers[t], D, x, t * D);
    });
}

/** 2G + ρI, in scaled units. */
function shifted(gram: Float64Array, scales: Float64Array, rho: number): Float64Array {
  const D = scales.length;
  const matrix = new Float64Array(D * D);
  for (let i = 0; i < D; i++) {
    for (let j = 0; j < D; j++) matrix[i * D + j] = (2 * gram[i * D + j]) / (scales[i] * scales[j]);
    matrix[i * D + i] += rho;
  }
  return matrix;
}

/** For Σ weight_d · |x_d| in each row: soft thresholding, which gives exact zeros. */
export function absoluteValues(weights: Float64Array, rho: number): Proximal {
  const thresholds = weights.map((weight) => weight / rho);
  return (s, x) => {
    for (let at = 0; at < s.length; at += weights.length) {
      for (let d = 0; d < weights.length; d++) {
        const value = s[at + d];
        const excess = Math.abs(value) - thresholds[d];
        x[at + d] = excess <= 0 ? 0 : value > 0 ? excess : -excess;
      }
    }
  };
}

/** For ‖weights ∘ x‖₂ of each row. With κ = weights/ρ, x = s · r/(r + κ²), where r = ‖κ ∘ x‖. */
export function euclideanLengths(weights: Float64Array, rho: number): Proximal {
  const squares = weights.map((weight) => (weight / rho) ** 2);
  return (s, x) => {
    for (let at = 0; at < s.length; at += weights.length) {
      const r = shrunkLength(s, at, squares);
      for (let d = 0; d < weights.length; d++)
        x[at + d] = squares[d] === 0 ? s[at + d] : r && (s[at + d] * r) / (r + squares[d]);
    }
  };
}

/**
 * The root of φ(r) = Σ κ²s²/(r + κ²)² = 1, or 0 if φ(0) ≤ 1. Newton's method on φ^(−1/2), which is
 * concave, rises to it, and in one step when the weights are equal.
 */
function shrunkLength(s: Float64Array, at: number, squares: Float64Array): number {
  let r = 0;
  for (let step = 0; step < 50; step++) {
    let phi = 0;
    let slope = 0;
    for (let d = 0; d < squares.length; d++) {
      if (squares[d] === 0) continue;
      const reciprocal = 1 / (r + squares[d]);
      const term = squares[d] * (s[at + d] * reciprocal) * (s[at + d] * reciprocal);
      phi += term;
      slope += term * reciprocal;
    }
    if (!(phi > 1 + 1e-13)) break;
    r += ((Math.sqrt(phi) - 1) * phi) / slope;
  }
  return r;
}
