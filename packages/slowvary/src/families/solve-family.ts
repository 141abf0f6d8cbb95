import { familyProblemOf, fitFamily, type ScaledRows } from "@slowvary/families";
import type { Fit, Solution } from "@slowvary/problem";
import { refitRidge, type Hyperparameters, type Refit } from "@slowvary/tuning";
import type { Method, Refitted, SolveSettings } from "../methods/method.js";

export async function solveFamily(
  method: Method,
  scaled: ScaledRows,
  chosen: Hyperparameters,
  { start, ...settings }: SolveSettings,
): Promise<Solution> {
  const problem = familyProblemOf(scaled, chosen);
  if (!start) return method.solveFamily!(problem, settings);
  return { ...fitFamily(problem, start.support), status: "cancelled", bound: null };
}

export function refitFamily(
  scaled: ScaledRows,
  chosen: Hyperparameters,
  fit: Fit,
  refit: Refit,
): Refitted {
  const ridge = refitRidge(refit, chosen.ridge)!;
  const problem = familyProblemOf(scaled, { ...chosen, ridge });
  return { ridge, coefficients: fitFamily(problem, fit.support, { start: fit }).coefficients };
}
