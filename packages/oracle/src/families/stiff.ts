// A smoothing that dwarfs the rows would swamp them in every matrix. So a lighter one is solved. The
// objective rises with each weight, and its bounds therefore hold for the heavier one too.
import { forestOf, gather, smoothOf, spread, type Fit } from "@slowvary/problem";
import type { FamilyRegression } from "./rows.js";

/** A weight is cut to this many times its features' largest mean curvature at a vertex, */
const STIFFEST = 1e10;
/** unless it is below this, which spares ordinary problems a pass over the rows. */
const ORDINARY = 1e6;

/** The same with no smoothing beyond what doubles can add to the rows. It is the argument itself if that has none. */
export function supple<Given extends FamilyRegression>(regression: Given): Given {
  const { family, rows, graph, smooth, intercept, interceptSmooth = smooth } = regression;
  if (Math.max(smooth, interceptSmooth) <= ORDINARY) return regression;
  const working = rows.weights.map((w, i) => w * family.variance(family.mean(rows.offsets[i])));
  const limits = rows.columns.map((column) => {
    const curvature = column.reduce((sum, x, i) => sum + working[i] * x * x, 0);
    return Math.max(ORDINARY, (STIFFEST * curvature) / graph.size);
  });
  const most = Math.max(ORDINARY, ...limits.filter((_, d) => d !== intercept));
  const mostOwn = intercept === undefined ? Infinity : limits[intercept];
  if (smooth <= most && interceptSmooth <= mostOwn) return regression;
  return {
    ...regression,
    smooth: Math.min(smooth, most),
    interceptSmooth: Math.min(interceptSmooth, mostOwn),
  };
}

/**
 * Coefficients for `stiff`, from a fit under its lighter weights. A feature whose weight was cut takes
 * one value on each component: its mean, or 0 if some vertex there lacks it.
 */
export function levelled(
  stiff: FamilyRegression,
  lighter: FamilyRegression,
  fit: Fit,
): Float64Array {
  const { features: D, graph } = stiff;
  const beta = spread(fit.support, D, fit.coefficients);
  for (let d = 0; d < D; d++) {
    if (smoothOf(stiff, d) === smoothOf(lighter, d)) continue;
    for (const component of forestOf(graph).trees) {
      const isWhole = component.every((t) => fit.support[t].includes(d));
      const sum = isWhole ? component.reduce((sum, t) => sum + beta[t * D + d], 0) : 0;
      for (const t of component) beta[t * D + d] = sum / component.length;
    }
  }
  return gather(fit.support, D, beta);
}
