import { cappedVertices, fittedBy } from "@slowvary/oracle/core";
import { unscale, type Fit } from "@slowvary/problem";
import { withoutRows, type FamilyProblem } from "./problem.js";
import type { ScaledRows } from "./scaling.js";

/** One model a vertex, in the user's units: η = log exposure + intercept + Σ coefficient · x. */
export interface FamilyModels extends ReturnType<typeof unscale> {
  /** Each vertex's deviance on its own rows. */
  readonly errors: number[];
  /** The vertices whose intercepts nothing holds, and that stop at the cap. */
  readonly capped: number[];
}

/** Undoes the scaling of a fit of `problem`, which was made from `scaled`. */
export function unscaleFamily(scaled: ScaledRows, problem: FamilyProblem, fit: Fit): FamilyModels {
  return {
    ...unscale({ ...scaled, regression: withoutRows(problem) }, fit),
    errors: [...fittedBy(problem.family, problem.rows, fit).deviances],
    capped: cappedVertices(problem),
  };
}
