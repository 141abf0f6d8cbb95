import { solveHeuristic } from "@slowvary/heuristic";
import { tuneBudgets } from "@slowvary/tuning";
import { withinBudgets, type BudgetedMethod } from "./within-budgets.js";

/** The paper's Algorithm 2. Its supports can be far from the swap search's, so nothing stands in. */
export const heuristic: BudgetedMethod = {
  ...withinBudgets(solveHeuristic),
  search: (folds, options) => tuneBudgets(folds, { ...options, ownTrials: true }),
  trial: {
    usesBackend: true,
    fit: ({ problem }, { backend, signal }) =>
      solveHeuristic(problem, { backend: backend!, signal }),
  },
};
