import { components, gather, smoothOf, spread, type Problem } from "@slowvary/problem";
import { unchanged, type Surrogate } from "./surrogate.js";

/** A weight of less stiffness is raised to it, which moves no sum and keeps its products in range. */
const LEAST_STIFFNESS = 1e-100;
/** Differences shrunk by more than this are dropped: they gain nothing, and their rounding costs. */
const LEAST_SHRINKAGE = 1e-8;

/**
 * The problem with no feature's smoothing above `stiffness` times its balancing weight. The objective
 * rises with each weight, so a bound still holds.
 */
export function softened(problem: Problem, balancing: Float64Array, stiffness: number): Surrogate {
  const { features: D, graph, ridge } = problem;
  const smoothByFeature = balancing.map((balance, d) => {
    const weight = smoothOf(problem, d);
    // With no rows on any edge a feature's coefficients there are 0, under any weight.
    const unit = balance < Infinity ? balance : Math.max(ridge, 1);
    return weight && Math.min(Math.max(weight, LEAST_STIFFNESS * unit), stiffness * unit);
  });
  if (smoothByFeature.every((weight, d) => weight === smoothOf(problem, d)))
    return unchanged(problem);

  return {
    ...unchanged({ ...problem, smoothByFeature }),
    // Under a heavy weight, the departures from a constant are in proportion to its inverse.
    restore({ support, coefficients }) {
      const beta = spread(support, D, coefficients);
      const on = spread(support, D);
      for (const component of components(graph)) {
        for (const d of new Set(component.flatMap((t) => support[t]))) {
          const ratio = smoothByFeature[d] / smoothOf(problem, d);
          if (!(ratio < 1)) continue;
          const shrinkage = ratio < LEAST_SHRINKAGE ? 0 : ratio;
          const places = component.map((t) => t * D + d);
          const isEverywhere = places.every((i) => on[i]);
          const level = isEverywhere
            ? places.reduce((sum, i) => sum + beta[i], 0) / places.length
            : 0;
          for (const i of places) beta[i] = level + shrinkage * (beta[i] - level);
        }
      }
      return { support, coefficients: gather(support, D, beta) };
    },
  };
}
