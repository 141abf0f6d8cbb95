import { solveFast, solveNear } from "@slowvary/search";
import { withinBudgets, type BudgetedMethod } from "./within-budgets.js";

export const fast: BudgetedMethod = {
  ...withinBudgets(solveFast),
  trial: {
    fit: ({ problem, start }, { signal }) =>
      start ? solveNear(problem, start, { signal }) : solveFast(problem, { signal }),
  },
};

/** For a method that finds the optimum: the swap search finds it or comes close, far sooner. */
export const fastStandsIn: BudgetedMethod["trial"] = { ...fast.trial, standIn: "fast" };
