import { withStatistics, type FamilyRegression } from "@slowvary/oracle/core";
import { tighten, type Budgets, type Problem } from "@slowvary/problem";
import type { ScaledRows } from "./scaling.js";

/** A `Problem` whose objective is deviance + ridge · Σₜ ‖βᵗ‖² + smooth · Σ₍s,t₎ ‖βˢ − βᵗ‖². */
export interface FamilyProblem extends FamilyRegression, Budgets, Pick<Problem, "required"> {}

/** The user's budgets, which do not count the intercept, and the weights. */
export type FamilySettings = Budgets & Pick<Problem, "ridge" | "smooth" | "interceptSmooth">;

/** The tightened problem, which is what the solvers take. */
export function familyProblemOf({ regression }: ScaledRows, chosen: FamilySettings): FamilyProblem {
  const { ridge, smooth } = chosen;
  const free = regression.intercept === undefined ? 0 : 1;
  const interceptSmooth = regression.interceptSmooth ?? chosen.interceptSmooth;
  return tightenFamily({
    ...regression,
    local: chosen.local + free,
    global: chosen.global + free,
    changes: chosen.changes,
    ridge,
    smooth,
    ...(free > 0 && interceptSmooth !== undefined && { interceptSmooth }),
  });
}

export function tightenFamily(problem: FamilyProblem): FamilyProblem {
  const { local, global, changes } = tighten(withoutRows(problem));
  return { ...problem, local, global, changes };
}

/** For the code that reads only a problem's sizes, budgets and graph. */
export function withoutRows(problem: FamilyProblem): Problem {
  const { features: D, graph } = problem;
  const factor = new Float64Array(0);
  const empty = { gram: new Float64Array(D * D), xy: new Float64Array(D), yy: 0, factor };
  return withStatistics(problem, new Array(graph.size).fill(empty));
}
