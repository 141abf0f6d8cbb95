import { smoothOf, spread, squaresOf, type Fit, type Problem } from "@slowvary/problem";
import type { Regression } from "@slowvary/problem";

/** A share of the largest sum of squares. With no lasso, so light a ridge keeps the matrix definite. */
const LEAST_RIDGE = 1e-9;

/**
 * For a sum of norms, the squared penalties that pull as hard on its fit as a whole. A norm grows in
 * proportion to what it measures and a square twice as fast, so each weight is penalty / (2 · squares).
 */
export function squaredStandIn(
  problem: Omit<Regression, "ridge"> & Pick<Problem, "required"> & { readonly lasso: number },
  norm: 1 | 2,
  { support, coefficients }: Fit,
): Regression {
  const { features: D, graph, vertices, intercept, lasso, required = [] } = problem;
  const beta = spread(support, D, coefficients);
  const weights = Float64Array.from({ length: D }, (_, d) => smoothOf(problem, d));
  const heaviest = weights.reduce((a, b) => Math.max(a, b), 0);
  const shares = weights.map((weight) => weight && weight / heaviest);

  let [norms, squares] = [0, 0];
  for (const [s, t] of graph.edges) {
    const steps = shares.map((share, d) => share * Math.abs(beta[s * D + d] - beta[t * D + d]));
    const own = steps.reduce((sum, step) => sum + step * step, 0);
    norms += norm === 1 ? steps.reduce((a, b) => a + b, 0) : Math.sqrt(own);
    squares += own;
  }
  const smooth = squares > 0 ? (heaviest * norms) / (2 * squares) : Infinity;

  let [sizes, sizesSquared, largest] = [0, 0, 0];
  support.forEach((selected, t) => {
    for (const d of selected) {
      if (d !== intercept) largest = Math.max(largest, squaresOf(vertices[t], d));
      if (required.includes(d)) continue;
      sizes += Math.abs(beta[t * D + d]);
      sizesSquared += beta[t * D + d] ** 2;
    }
  });
  const ridge = sizesSquared > 0 ? (lasso * sizes) / (2 * sizesSquared) : 0;
  return {
    ...problem,
    ridge: Math.max(ridge, LEAST_RIDGE * (largest || 1)),
    smoothByFeature: shares.map((share) => share && share * share * smooth),
  };
}
