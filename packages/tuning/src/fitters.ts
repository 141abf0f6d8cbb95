import { asFit, fitSupport, sharedFeatures, solveShared } from "@slowvary/oracle/core";
import type { Fit, Problem, Regression, ScaledData } from "@slowvary/problem";
import { SEARCH_TOLERANCE } from "@slowvary/search";
import { heldOutError, type Fold } from "./fold.js";
import { problemOf, refitRidge } from "./hyperparameters.js";
import type { Hyperparameters, Penalties, Refit } from "./hyperparameters.js";
import { totalled, type FitMany, type Fitter } from "./trials.js";

/** Models within budgets. Their errors come from the supports alone, so other weights cost one solve. */
export function budgeted(
  folds: readonly Fold[],
  fitMany: FitMany<Problem>,
  refit: Refit | undefined,
): Fitter<Hyperparameters> {
  return {
    fit: (chosen, starts) =>
      fitMany(
        folds.map(({ training }, k) => ({
          problem: problemOf(training, chosen),
          start: starts?.[k],
        })),
      ),
    errors(fits, chosen) {
      const ridge = chosen.refit ?? refitRidge(refit, chosen.ridge) ?? chosen.ridge;
      const errorOf = (fold: Fold, k: number): number =>
        heldOutError(fold, reestimate(problemOf(fold.training, { ...chosen, ridge }), fits[k]));
      return totalled(folds.map(errorOf));
    },
  };
}

/** A fit's support under other weights. On a large graph, the solve starts from its coefficients. */
function reestimate(regression: Regression, fit: Fit): Fit {
  const features = sharedFeatures(fit.support);
  if (!features) return fitSupport(regression, fit.support);
  const effort = { start: { ...fit, features }, tolerance: SEARCH_TOLERANCE };
  return asFit(solveShared(regression, features, effort).fit, fit.support.length);
}

export type PenalisedProblem = ScaledData["regression"] & Penalties;

/** Sum-of-norms models, whose size is known only once they are fitted. */
export function penalised(
  folds: readonly Fold[],
  fitMany: FitMany<PenalisedProblem>,
): Fitter<Penalties> {
  return {
    fit: (chosen, starts) =>
      fitMany(
        folds.map(({ training }, k) => ({
          problem: { ...training.regression, ...chosen },
          start: starts?.[k],
        })),
      ),
    errors: (fits) => totalled(folds.map((fold, k) => heldOutError(fold, fits[k]))),
  };
}
