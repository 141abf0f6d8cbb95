import { smoothOf, spread, squaresOf } from "@slowvary/problem";
import type { Fit, Regression, Statistics } from "@slowvary/problem";

/** The rounding error of a sum of products, as a share of their sizes. Few reach a tenth of it. */
export const ROUNDING = 1e-15;
/** As a share of the target's sum of squares, an estimated error that needs no allowance, */
export const NEGLIGIBLE = 1e-9;
/** and one that a perfect fit may have. Others may also have this share of their objective. */
export const [OF_TARGET, OF_OBJECTIVE] = [1e-7, 1e-5];

/** An objective, with the sizes of the terms that cancel in it. */
export interface Cost {
  readonly objective: number;
  /** yᵀy + Σ (Gₜ + ridge)_dd · β². */
  readonly size: number;
  /** Σ smooth · degree · β², which cancels too where a solver adds the Laplacian to a matrix. */
  readonly smoothingSize: number;
}

/** The objective of any coefficients. Differences come first, so that no weight magnifies rounding. */
export function costOf(regression: Regression, fit: Pick<Fit, "support" | "coefficients">): Cost {
  const { features: D, vertices, graph, ridge, intercept } = regression;
  const beta = spread(fit.support, D, fit.coefficients);
  let [objective, size, smoothingSize] = [0, 0, 0];
  fit.support.forEach((selected, t) => {
    const own = beta.subarray(t * D, (t + 1) * D);
    objective += squaredError(vertices[t], selected, own);
    size += vertices[t].yy;
    for (const d of selected) {
      const shrinkage = d === intercept ? 0 : ridge * own[d] * own[d];
      const smooth = smoothOf(regression, d);
      objective += shrinkage;
      size += shrinkage + squaresOf(vertices[t], d) * own[d] * own[d];
      for (const s of graph.neighbours[t]) {
        // The ends of an edge that are not 0 share its cost.
        const difference = own[d] - beta[s * D + d];
        const share = beta[s * D + d] === 0 ? 1 : own[d] === 0 ? 0 : 0.5;
        objective += share * smooth * difference * difference;
        smoothingSize += smooth * own[d] * own[d];
      }
    }
  });
  return { objective, size, smoothingSize };
}

function squaredError(vertex: Statistics, selected: readonly number[], beta: Float64Array): number {
  const { factor, xy, yy } = vertex;
  const rowTimesBeta = (matrix: Float64Array, at: number): number =>
    selected.reduce((sum, d) => sum + matrix[at + d] * beta[d], 0);
  let error = yy - 2 * rowTimesBeta(xy, 0);
  if (factor)
    for (let at = 0; at < factor.length; at += xy.length) error += rowTimesBeta(factor, at) ** 2;
  else for (const d of selected) error += beta[d] * rowTimesBeta(vertex.gram, d * xy.length);
  return error;
}
