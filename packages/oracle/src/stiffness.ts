import { components, smoothOf, squaresOf, type Regression } from "@slowvary/problem";

/** Up to this stiffness, the rounding that smoothing causes is negligible. */
export const SUPPLE = 1e6;

/**
 * For each feature, the weight at which its smoothing is as large as the rest of its diagonal, on the
 * component where that comes first. Infinity if no edge meets its rows.
 */
export function balancingWeights(regression: Regression): Float64Array {
  const { features: D, vertices, graph, ridge, intercept } = regression;
  const weights = new Float64Array(D).fill(Infinity);
  for (const component of components(graph)) {
    const degrees = component.reduce((sum, t) => sum + graph.neighbours[t].length, 0);
    for (let d = 0; d < D && degrees > 0; d++) {
      let squares = 0;
      for (const t of component) squares += squaresOf(vertices[t], d);
      const diagonal = squares + (d === intercept ? 0 : ridge * component.length);
      if (squares > 0) weights[d] = Math.min(weights[d], diagonal / degrees);
    }
  }
  return weights;
}

/** How many times the smoothing outweighs the rest of a diagonal, which loses as many digits in the sum. */
export function stiffnessOf(
  regression: Regression,
  balancing = balancingWeights(regression),
): number {
  return balancing.reduce((most, weight, d) => Math.max(most, smoothOf(regression, d) / weight), 0);
}
