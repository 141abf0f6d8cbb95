import { addScaled } from "@slowvary/linalg";
import { createGraph } from "./graph.js";
import { gramOf } from "./moments.js";
import type { Regression } from "./problem.js";
import type { Fit } from "./solution.js";

/** The same rows at one vertex. */
export function mergeVertices<Data extends Pick<Regression, "features" | "graph" | "vertices">>(
  data: Data,
): Data {
  const D = data.features;
  const factors = data.vertices.flatMap(({ factor }) => (factor ? [factor] : []));
  const rows = new Float64Array(factors.reduce((length, factor) => length + factor.length, 0));
  let at = 0;
  for (const factor of factors) {
    rows.set(factor, at);
    at += factor.length;
  }
  const sum = { gram: gramOf(rows, D), xy: new Float64Array(D), yy: 0 };
  for (const vertex of data.vertices) {
    if (!vertex.factor) addScaled(sum.gram, 1, vertex.gram);
    addScaled(sum.xy, 1, vertex.xy);
    sum.yy += vertex.yy;
  }
  return { ...data, graph: createGraph(1, []), vertices: [sum] };
}

/** One vertex's fit, at each of so many. */
export function repeatFit<Result extends Fit>(fit: Result, vertices: number): Result {
  const size = fit.coefficients.length;
  const coefficients = new Float64Array(vertices * size);
  for (let k = 0; k < coefficients.length; k++) coefficients[k] = fit.coefficients[k % size];
  return { ...fit, support: new Array(vertices).fill(fit.support[0]), coefficients };
}
