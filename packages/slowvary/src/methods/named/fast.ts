import { solveFamilyFast } from "@slowvary/families";
import { solveFast, solveNear } from "@slowvary/search";
import { withinBudgets, type BudgetedMethod } from "../within-budgets.js";

export const method: BudgetedMethod = {
  ...withinBudgets(solveFast),
  solveFamily: solveFamilyFast,
  trial: {
    byPaths: true,
    fit: ({ problem, start }, { signal }) =>
      start ? solveNear(problem, start, { signal }) : solveFast(problem, { signal }),
  },
};

/** For a method that finds the optimum: the swap search finds it or comes close, far sooner. */
export const fastStandsIn: BudgetedMethod["trial"] = { ...method.trial, standIn: "fast" };
