import { solveSparseRegression } from "@slowvary/baselines";
import { mergeVertices, repeatFit, type ScaledData } from "@slowvary/problem";
import { mergeFold, type Grid } from "@slowvary/tuning";
import { fastStandsIn } from "./fast.js";
import { withinBudgets, type BudgetedMethod } from "../within-budgets.js";

const onOneVertex = withinBudgets(solveSparseRegression);

/** One sparse model for all rows. */
export const method: BudgetedMethod = {
  ...onOneVertex,
  // All rows must be centred and divided alike, as a smoothed intercept has them.
  scaling: ({ scale, intercept }) => ({
    scale: scale === "none" ? scale : "global",
    intercept: intercept === "none" ? intercept : "smooth",
  }),
  reshape: (grid) => ({ grid: pooledGrid(grid), shape: { single: true, edgeless: true } }),
  search: (folds, options) => onOneVertex.search(folds.map(mergeFold), options),
  async solve(scaled, chosen, settings) {
    const solution = await onOneVertex.solve(pooled(scaled), chosen, settings);
    return repeatFit(solution, scaled.regression.graph.size);
  },
  refit(scaled, chosen, fit, refit) {
    const single = { ...fit, support: fit.support.slice(0, 1) };
    const refitted = onOneVertex.refit!(pooled(scaled), chosen, single, refit);
    return repeatFit({ ...single, ...refitted }, scaled.regression.graph.size);
  },
  trial: fastStandsIn,
};

function pooled(scaled: ScaledData): ScaledData {
  return { ...scaled, regression: mergeVertices(scaled.regression) };
}

/** It has one budget, the lesser of `local` and `global`, and nothing to smooth. */
function pooledGrid({ local, global, ridge }: Grid): Grid {
  const budgets =
    local && global ? local.flatMap((a) => global.map((b) => Math.min(a, b))) : (local ?? global);
  return { ...(budgets && { local: [...new Set(budgets)] }), ...(ridge && { ridge }) };
}
