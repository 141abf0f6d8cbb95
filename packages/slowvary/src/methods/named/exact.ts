import { solveFamilyExact } from "@slowvary/families";
import { solveExact } from "@slowvary/exact";
import { fastStandsIn } from "./fast.js";
import { withinBudgets, type BudgetedMethod } from "../within-budgets.js";

export const method: BudgetedMethod = {
  ...withinBudgets(solveExact),
  solveFamily: solveFamilyExact,
  trial: fastStandsIn,
};
