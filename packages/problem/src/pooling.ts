import { addScaled } from "@slowvary/linalg";
import { createGraph } from "./graph.js";
import type { Regression } from "./problem.js";
import type { Fit } from "./solution.js";

/** The same rows at one vertex. */
export function poolVertices<Data extends Pick<Regression, "features" | "graph" | "vertices">>(
  data: Data,
): Data {
  const D = data.features;
  const sum = { gram: new Float64Array(D * D), xy: new Float64Array(D), yy: 0 };
  for (const { gram, xy, yy } of data.vertices) {
    addScaled(sum.gram, 1, gram);
    addScaled(sum.xy, 1, xy);
    sum.yy += yy;
  }
  return { ...data, graph: createGraph(1, []), vertices: [sum] };
}

/** One vertex's fit, at each of so many. */
export function repeatFit<Result extends Fit>(fit: Result, vertices: number): Result {
  const size = fit.coefficients.length;
  const coefficients = Float64Array.from(
    { length: vertices * size },
    (_, k) => fit.coefficients[k % size],
  );
  return { ...fit, support: new Array(vertices).fill(fit.support[0]), coefficients };
}
