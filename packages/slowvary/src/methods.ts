import { solveSparseRegression, solveSumOfNorms } from "@slowvary/baselines";
import { solveCutplane } from "@slowvary/cutplane";
import { solveExact } from "@slowvary/exact";
import { solveHeuristic } from "@slowvary/heuristic";
import { solveFast } from "@slowvary/search";
import { fitSupport } from "@slowvary/oracle/core";
import { poolVertices, repeatFit } from "@slowvary/problem";
import type { Fit, Problem, ScaledData, Solution } from "@slowvary/problem";
import { problemOf, type Hyperparameters, type Penalties } from "@slowvary/tuning";
import type { SolveSettings } from "./solve-options.js";

/** Each takes a tightened problem. */
const WITHIN_BUDGETS = {
  exact: solveExact,
  fast: solveFast,
  cutplane: solveCutplane,
  heuristic: solveHeuristic,
  "sparse-regression": solveSparseRegression,
};
const NORMS = { "sum-of-norms-l1": 1, "sum-of-norms-l2": 2 } as const;

export type Method =
  | "exact"
  | "fast"
  | "cutplane"
  | "heuristic"
  | "sparse-regression"
  | "sum-of-norms-l1"
  | "sum-of-norms-l2";
export const METHODS = Object.keys({ ...WITHIN_BUDGETS, ...NORMS }) as Method[];

/** The norm on the edges, for a sum-of-norms method. */
export function normOf(method: Method): 1 | 2 | undefined {
  return NORMS[method as keyof typeof NORMS];
}

/** Whether the method fits one model, with one intercept and one scale, to all rows. */
export function isPooled(method: Method): boolean {
  return method === "sparse-regression";
}

export interface MethodSettings extends SolveSettings {
  readonly method: Method;
  readonly threads: number;
  readonly maxIterations: number;
  /** From the tuning. If that was cancelled, it is better than a solve that stops at once. */
  readonly tuned: Fit | undefined;
}

export async function solve(
  scaled: ScaledData,
  chosen: Hyperparameters | Penalties,
  { method, tuned, ...settings }: MethodSettings,
): Promise<Solution> {
  const start = settings.signal?.aborted ? tuned : undefined;
  if ("lasso" in chosen) {
    const problem = { ...scaled.regression, ...chosen, norm: normOf(method)! };
    return solveSumOfNorms(problem, { ...settings, start });
  }
  const problem = problemOf(scaled, chosen);
  if (start) return { ...estimate(method, problem, start), status: "cancelled", bound: null };
  return WITHIN_BUDGETS[method as keyof typeof WITHIN_BUDGETS](problem, settings);
}

/** The method's best coefficients on a fit's support. */
export function estimate(method: Method, problem: Problem, { support }: Fit): Fit {
  if (!isPooled(method)) return fitSupport(problem, support);
  return repeatFit(fitSupport(poolVertices(problem), [support[0]]), problem.graph.size);
}
