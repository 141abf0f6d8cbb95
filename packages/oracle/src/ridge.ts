import { smoothOf, squaresOf, type Regression } from "@slowvary/problem";

/**
 * An intercept that no row reaches needs some ridge to be determined at all, and every cut needs
 * δ > 0. Relative to the other weights, this much pins it to 0 and moves nothing else but by rounding.
 */
const PIN = 1e-12;
/** A smoothing above this many times a vertex's rows would make that share felt, */
const HEAVY = 100;
/** so then it falls, to no less than survives being added to the smoothing. */
const LEAST_PIN = 1e-15;

const meanRows = new WeakMap<Regression["vertices"], number>();

/** The weight of a coefficient's own square in the objective. */
export function ridgeAt(regression: Regression, t: number, d: number): number {
  if (d !== regression.intercept) return regression.ridge;
  return squaresOf(regression.vertices[t], d) > 0 ? 0 : pinOf(regression, d);
}

function pinOf(regression: Regression, intercept: number): number {
  const { vertices } = regression;
  const smooth = smoothOf(regression, intercept);
  if (smooth === 0) return PIN;
  let rows = meanRows.get(vertices);
  if (rows === undefined) {
    rows = vertices.reduce((sum, own) => sum + squaresOf(own, intercept), 0) / vertices.length;
    meanRows.set(vertices, rows);
  }
  return Math.max(PIN * Math.min(smooth, HEAVY * rows), LEAST_PIN * smooth);
}

/** A δ that needs no factorisation: Gₜ + diag(ridges − δ) is positive semidefinite. */
export function plainDelta(regression: Regression): Float64Array {
  const { features: D, vertices, ridge, intercept } = regression;
  const delta = new Float64Array(vertices.length * D).fill(ridge);
  if (intercept === undefined) return delta;
  // The intercept has no ridge to give. With half of the others' left in the matrix, though,
  // n·(b + x̄ᵀβ)² + (ridge/2)·‖β‖² ≥ b² / (1/n + 2‖x̄‖²/ridge).
  delta.fill(ridge / 2);
  vertices.forEach(({ gram }, t) => {
    const sums = gram.subarray(intercept * D, (intercept + 1) * D);
    const n = sums[intercept];
    const spread = sums.reduce(
      (total, sum, d) => (d === intercept ? total : total + (sum / n) ** 2),
      0,
    );
    delta[t * D + intercept] =
      0.9 * (n > 0 ? 1 / (1 / n + (2 * spread) / ridge) : ridgeAt(regression, t, intercept));
  });
  return delta;
}
