import { stiffened, supple } from "@slowvary/oracle/core";
import { relativeGap, type Solution } from "@slowvary/problem";
import type { RunOptions } from "@slowvary/search";
import type { FamilyProblem } from "./problem.js";

/** The lighter problem gets this share of the gap, and the way back the rest. */
const GAP_SHARE = 0.9;

/** Solves a problem whose smoothing would swamp its rows under a lighter one, whose bound holds for it too. */
export async function solveSupple<Options extends RunOptions & { readonly gap?: number }>(
  problem: FamilyProblem,
  options: Options,
  solve: (problem: FamilyProblem, options: Options) => Promise<Solution>,
): Promise<Solution> {
  const lighter = supple(problem);
  if (lighter === problem) return solve(problem, options);
  const { gap = 0 } = options;
  const solution = await solve(lighter, { ...options, gap: GAP_SHARE * gap });
  const fit = stiffened(problem, lighter, solution);
  const bound = solution.bound === null ? null : Math.min(solution.bound, fit.objective);
  const isLost = solution.status === "optimal" && relativeGap(fit.objective, bound!) > gap;
  return { ...solution, ...fit, bound, status: isLost ? "heuristic" : solution.status };
}
