// A smoothed intercept has no ridge, so its residual needs a bound of its own.
import { multiplyGrams, ridgeAt, sumsOf, type SharedFit } from "@slowvary/oracle/core";
import { forestOf, smoothOf, type Regression } from "@slowvary/problem";

/** Moves the intercept on each component until its residual sums to 0 there. Unsmoothed, each vertex is one. */
export function balanceIntercept(regression: Regression, fit: SharedFit): SharedFit {
  const { intercept, graph, features: D } = regression;
  if (intercept === undefined) return fit;
  const { xy, squares } = sumsOf(regression);
  const [k, place] = [fit.features.length, fit.features.indexOf(intercept)];
  const fitted = multiplyGrams(regression, fit.features, fit.coefficients, [intercept]);
  const coefficients = fit.coefficients.slice();
  const groups =
    smoothOf(regression, intercept) > 0
      ? forestOf(graph).trees
      : graph.neighbours.map((_, t) => [t]);
  for (const group of groups) {
    let residual = 0;
    let curvature = 0;
    for (const t of group) {
      const rows = squares[t * D + intercept];
      const pin = rows > 0 ? 0 : ridgeAt(regression, t, intercept);
      residual += xy[t * D + intercept] - fitted[t] - pin * coefficients[t * k + place];
      curvature += rows + pin;
    }
    for (const t of group) coefficients[t * k + place] += residual / curvature;
  }
  return { ...fit, coefficients };
}
