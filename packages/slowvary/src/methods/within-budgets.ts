import { flagOf } from "@slowvary/options";
import { costOf } from "@slowvary/oracle/core";
import { counted, InputError } from "@slowvary/problem";
import type { Dataset, Problem, Solution } from "@slowvary/problem";
import { HYPERPARAMETERS, problemOf, refitRidge, tuneBudgets } from "@slowvary/tuning";
import type { Grid, Hyperparameters } from "@slowvary/tuning";
import { searchModerately } from "../precision/moderate-grid.js";
import { solveSoundly } from "../precision/solve-soundly.js";
import { fitTamed } from "../precision/tame.js";
import type { Method, SolveSettings } from "./method.js";

export type BudgetedMethod = Method<Hyperparameters, Problem>;

/** What the methods that choose a support within the budgets have in common. */
export function withinBudgets(
  /** Takes a tightened problem. */
  solver: (problem: Problem, settings: SolveSettings) => Promise<Solution>,
): Omit<BudgetedMethod, "trial"> {
  return {
    hyperparameters: [...HYPERPARAMETERS, "interceptSmooth"],
    options: [],
    check: checkIncluded,
    search: (folds, options) => searchModerately(tuneBudgets, folds, options),
    async solve(scaled, chosen, { start, ...settings }) {
      const problem = problemOf(scaled, chosen);
      if (!start) return solveSoundly(solver, problem, settings, scaled.offsets);
      const fit = fitTamed(problem, start.support);
      const objective = Math.max(0, costOf(problem, fit).objective);
      return { ...fit, objective, status: "cancelled", bound: null };
    },
    refit(scaled, chosen, { support }, refit) {
      const ridge = refitRidge(refit, chosen.ridge)!;
      const { coefficients } = fitTamed(problemOf(scaled, { ...chosen, ridge }), support);
      return { ridge, coefficients };
    },
  };
}

function checkIncluded({ included }: Dataset, grid: Grid): void {
  for (const option of ["local", "global"] as const) {
    const budget = Math.min(...(grid[option] ?? []));
    if (included.length <= budget) continue;
    throw new InputError(
      `--include names ${counted(included.length, "feature")}, which count toward the budgets, but ${flagOf(option)} is ${budget}.`,
      { code: "conflicting-options", option: "include" },
    );
  }
}
