import { solveSparseRegression } from "@slowvary/baselines";
import { fitSupport } from "@slowvary/oracle/core";
import { poolVertices, repeatFit, type Fit, type Problem, type Support } from "@slowvary/problem";
import { poolFold, tuneBudgets, type Grid } from "@slowvary/tuning";
import { fastStandsIn } from "./fast.js";
import { withinBudgets, type BudgetedMethod } from "./within-budgets.js";

/** One sparse model for all rows. */
export const sparseRegression: BudgetedMethod = {
  ...withinBudgets(solveSparseRegression, fitPooled),
  // All rows must be centred and divided alike, as a smoothed intercept has them.
  scaling: ({ scale, intercept }) => ({
    scale: scale === "none" ? scale : "global",
    intercept: intercept === "none" ? intercept : "smooth",
  }),
  reshape: (grid) => ({ grid: pooledGrid(grid), shape: { single: true, edgeless: true } }),
  search: (folds, options) => tuneBudgets(folds.map(poolFold), options),
  trial: fastStandsIn,
};

function fitPooled(problem: Problem, [selected]: Support): Fit {
  return repeatFit(fitSupport(poolVertices(problem), [selected]), problem.graph.size);
}

/** It has one budget, the lesser of `local` and `global`, and nothing to smooth. */
function pooledGrid({ local, global, ridge }: Grid): Grid {
  const budgets =
    local && global ? local.flatMap((a) => global.map((b) => Math.min(a, b))) : (local ?? global);
  return { ...(budgets && { local: [...new Set(budgets)] }), ...(ridge && { ridge }) };
}
