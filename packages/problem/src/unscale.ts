import type { ScaledData } from "./scaling.js";
import type { Fit } from "./solution.js";
import type { Statistics } from "./vertex-statistics.js";

/** One linear model a vertex, in the user's units. */
export interface LinearModels {
  readonly support: number[][];
  /** [vertex][feature]. */
  readonly coefficients: number[][];
  readonly intercepts: number[];
  /** Each vertex's sum of squared errors on its own rows. */
  readonly errors: number[];
}

/** Undoes the scaling, and folds a smoothed intercept's column into the intercepts. */
export function unscale({ regression, centres, divisors }: ScaledData, fit: Fit): LinearModels {
  const models: LinearModels = { support: [], coefficients: [], intercepts: [], errors: [] };
  let at = 0;
  fit.support.forEach((selected, t) => {
    const beta = fit.coefficients.subarray(at, (at += selected.length));
    const D = centres[t].length - 1;
    const unit = divisors[t][D];
    const coefficients = new Array<number>(D).fill(0);
    let intercept = centres[t][D];
    selected.forEach((d, k) => {
      if (d === regression.intercept) {
        intercept += unit * beta[k];
      } else {
        // JSON has no −0, and a saved model must equal the one in memory.
        coefficients[d] = (unit * beta[k]) / divisors[t][d] + 0;
        intercept -= coefficients[d] * centres[t][d];
      }
    });
    models.support.push(selected.filter((d) => d !== regression.intercept));
    models.coefficients.push(coefficients);
    models.intercepts.push(intercept);
    models.errors.push(unit ** 2 * squaredError(regression.vertices[t], selected, beta));
  });
  return models;
}

function squaredError(vertex: Statistics, selected: readonly number[], beta: Float64Array): number {
  const { factor, xy, yy } = vertex;
  const D = xy.length;
  const timesBeta = (matrix: Float64Array, at: number): number =>
    selected.reduce((sum, d, k) => sum + matrix[at + d] * beta[k], 0);
  let error = yy;
  if (factor) {
    error -= 2 * timesBeta(xy, 0);
    for (let at = 0; at < factor.length; at += D) error += timesBeta(factor, at) ** 2;
  } else {
    selected.forEach((d, k) => (error += beta[k] * (timesBeta(vertex.gram, d * D) - 2 * xy[d])));
  }
  return Math.max(0, error);
}
