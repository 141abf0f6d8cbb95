import { solveFamilyCutplane } from "@slowvary/families";
import { solveCutplane } from "@slowvary/cutplane";
import { fastStandsIn } from "./fast.js";
import { withinBudgets, type BudgetedMethod } from "../within-budgets.js";

/** The paper's Algorithm 1. */
export const method: BudgetedMethod = {
  ...withinBudgets(solveCutplane),
  solveFamily: solveFamilyCutplane,
  options: ["mu"],
  trial: fastStandsIn,
};
