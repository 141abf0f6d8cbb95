import { cholesky, dot, solveCholesky } from "@slowvary/linalg";

const POWER_STEPS = 12;
/** Below this least eigenvalue, a correlation matrix counts as singular. */
const SINGULAR = 1e-9;

/** Scaled to a unit diagonal. A zero column stands apart, with a 1 of its own. */
function correlation(gram: Float64Array, n: number): Float64Array {
  const scale = Float64Array.from({ length: n }, (_, d) => 1 / Math.sqrt(gram[d * n + d] || 1));
  const c = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) c[i * n + j] = gram[i * n + j] * scale[i] * scale[j];
    c[i * n + i] = 1;
  }
  return c;
}

/**
 * e = θ · diag(G), with θ a little below the least eigenvalue of G's correlation matrix. A Cholesky
 * factorisation proves that G − diag(e) is positive semidefinite. Zero for a singular G.
 */
export function evenShift(gram: Float64Array, n: number): Float64Array {
  const c = correlation(gram, n);
  const factor = c.slice();
  let theta = cholesky(factor, n) ? 0.98 * leastEigenvalue(factor, n) : 0;
  for (; theta > SINGULAR; theta *= 0.85) {
    factor.set(c);
    // Testing a larger θ than is returned leaves room for the factorisation's rounding.
    for (let d = 0; d < n; d++) factor[d * n + d] -= 1.001 * theta + 1e-15 * n * n;
    if (cholesky(factor, n))
      return Float64Array.from({ length: n }, (_, d) => theta * gram[d * n + d]);
  }
  return new Float64Array(n);
}

/** An estimate from above, by inverse iteration. */
function leastEigenvalue(factor: Float64Array, n: number): number {
  const x = Float64Array.from({ length: n }, (_, d) => Math.cos(d * d + 1));
  let length = Math.sqrt(dot(x, x));
  for (let step = 0; step < POWER_STEPS; step++) {
    for (let d = 0; d < n; d++) x[d] /= length;
    solveCholesky(factor, n, x);
    length = Math.sqrt(dot(x, x));
  }
  return 1 / length;
}

/** Whether A − diag(e) is positive semidefinite, to within rounding. */
export function isSemidefinite(a: Float64Array, n: number, e?: Float64Array): boolean {
  const factor = a.slice();
  for (let d = 0; d < n; d++) {
    const size = Math.abs(a[d * n + d]) + Math.abs(e?.[d] ?? 0);
    factor[d * n + d] += (1e-13 * n * size || 1e-300) - (e?.[d] ?? 0);
  }
  return cholesky(factor, n);
}
