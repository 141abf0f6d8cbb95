import { solveHeuristic } from "@slowvary/heuristic";
import { withinBudgets, type BudgetedMethod } from "../within-budgets.js";

/** The paper's Algorithm 2. Its supports can be far from the swap search's, so nothing stands in. */
export const method: BudgetedMethod = {
  ...withinBudgets(solveHeuristic),
  trial: {
    usesBackend: true,
    fit: ({ problem }, { backend, signal }) =>
      solveHeuristic(problem, { backend: backend!, signal }),
  },
};
