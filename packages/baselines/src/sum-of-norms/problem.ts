import { dot, multiplySquare } from "@slowvary/linalg";
import { smoothOf, type Problem } from "@slowvary/problem";

/**
 * The objective Σₜ ‖yᵗ − Xᵗβᵗ‖² + smooth · Σ₍s,t₎ ‖βˢ − βᵗ‖ + lasso · Σₜ ‖βᵗ‖₁, where the norm on the
 * edges is not squared. The lasso spares the required features. In a norm, a smoothed intercept's
 * difference has `interceptSmooth` in place of `smooth`.
 */
export interface SumOfNorms extends Pick<
  Problem,
  "features" | "graph" | "vertices" | "required" | "smooth" | "intercept" | "interceptSmooth"
> {
  readonly norm: 1 | 2;
  readonly lasso: number;
}

/** Each feature's weight in the lasso. */
export function lassoWeights({ features, required = [], lasso }: SumOfNorms): Float64Array {
  const weights = new Float64Array(features).fill(lasso);
  for (const d of required) weights[d] = 0;
  return weights;
}

export function objectiveOf(problem: SumOfNorms, beta: Float64Array): number {
  const { features: D, vertices, graph, norm } = problem;
  const weights = lassoWeights(problem);
  const fitted = new Float64Array(D);
  let objective = 0;
  vertices.forEach(({ gram, xy, yy }, t) => {
    const own = beta.subarray(t * D, (t + 1) * D);
    multiplySquare(gram, D, own, fitted);
    objective += Math.max(0, yy - 2 * dot(xy, own) + dot(own, fitted));
    for (let d = 0; d < D; d++) objective += weights[d] * Math.abs(own[d]);
  });
  const terms = new Float64Array(D);
  for (const [s, t] of graph.edges) {
    let [sum, largest] = [0, 0];
    for (let d = 0; d < D; d++) {
      sum += terms[d] = smoothOf(problem, d) * Math.abs(beta[s * D + d] - beta[t * D + d]);
      largest = Math.max(largest, terms[d]);
    }
    objective += norm === 1 || sum === 0 || sum === Infinity ? sum : lengthOf(terms, largest);
  }
  return objective;
}

/** Dividing by the largest entry keeps the squares in range. */
function lengthOf(vector: Float64Array, largest: number): number {
  let sum = 0;
  for (let d = 0; d < vector.length; d++) sum += (vector[d] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/**
 * Each feature's root sum of squares at an average vertex. The solver works on coefficients times
 * these, so that the columns' units do not slow it.
 */
export function featureScales({ features: D, vertices }: SumOfNorms): Float64Array {
  const scales = Float64Array.from({ length: D }, (_, d) =>
    Math.sqrt(vertices.reduce((sum, { gram }) => sum + gram[d * D + d], 0) / vertices.length),
  );
  const largest = Math.max(...scales) || 1;
  return scales.map((scale) => scale || largest);
}
