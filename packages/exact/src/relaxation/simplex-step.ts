import { cholesky, solveCholesky, submatrix } from "@slowvary/linalg";

/** Levenberg's damping, relative to the diagonal: from hardly any, up to where no step is left. */
const [LEAST_DAMPING, MOST_DAMPING, DAMPING_GROWTH] = [1e-9, 1e9, 100];
/** Keeps the damping above zero where the gradient is zero. */
const TINY = 1e-300;

/**
 * Lowers slope·p + ½ pᵀ·hessian·p over the steps p that keep `weights` on the simplex, and returns
 * the new weights. Newton on the free weights, dropping each that reaches zero on the way.
 */
export function simplexStep(
  weights: Float64Array,
  slope: Float64Array,
  hessian: Float64Array,
): Float64Array {
  const k = weights.length;
  const next = weights.slice();
  const gradient = slope.slice();
  const free = [...weights.keys()].filter((j) => weights[j] > 0 || slope[j] < 0);
  while (free.length > 1) {
    const step = newtonStep(
      submatrix(hessian, k, free),
      Float64Array.from(free, (j) => gradient[j]),
    );
    let length = 1;
    let blocking = -1;
    free.forEach((j, i) => {
      if (next[j] + length * step[i] < 0) [length, blocking] = [-next[j] / step[i], i];
    });
    free.forEach((j, i) => {
      next[j] = i === blocking ? 0 : Math.max(0, next[j] + length * step[i]);
      for (let l = 0; l < k; l++) gradient[l] += length * step[i] * hessian[j * k + l];
    });
    if (blocking < 0) break;
    free.splice(blocking, 1);
  }
  const total = next.reduce((sum, weight) => sum + weight, 0);
  return next.map((weight) => weight / total);
}

/** The minimiser of the quadratic among steps that sum to zero. */
function newtonStep(hessian: Float64Array, gradient: Float64Array): Float64Array {
  const n = gradient.length;
  // The Hessian is singular along the weights themselves, and indefinite by rounding.
  const size = gradient.reduce((sum, g) => sum + Math.abs(g), TINY);
  for (let damping = LEAST_DAMPING; damping < MOST_DAMPING; damping *= DAMPING_GROWTH) {
    const factor = hessian.slice();
    for (let i = 0; i < n; i++) factor[i * n + i] += damping * (Math.abs(factor[i * n + i]) + size);
    if (!cholesky(factor, n)) continue;
    const step = gradient.slice();
    const ones = new Float64Array(n).fill(1);
    solveCholesky(factor, n, step);
    solveCholesky(factor, n, ones);
    const multiplier = step.reduce((a, b) => a + b) / ones.reduce((a, b) => a + b);
    return step.map((value, i) => multiplier * ones[i] - value);
  }
  return new Float64Array(n);
}
