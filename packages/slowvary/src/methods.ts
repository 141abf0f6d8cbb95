import { solveCutplane, solveExact } from "@slowvary/cutplane";
import { solveFast, solveHeuristic } from "@slowvary/heuristic";
import type { Problem, Solution } from "@slowvary/problem";
import type { SolveSettings } from "./solve-options.js";

export const METHODS = ["exact", "fast", "cutplane", "heuristic"] as const;
export type Method = (typeof METHODS)[number];

type Solver = (
  problem: Problem,
  settings: SolveSettings & { readonly threads: number },
) => Promise<Solution>;

/** Each takes a tightened problem. */
export const solvers: Record<Method, Solver> = {
  exact: solveExact,
  fast: solveFast,
  cutplane: solveCutplane,
  heuristic: solveHeuristic,
};
