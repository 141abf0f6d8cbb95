import { fitSupport } from "@slowvary/oracle/core";
import type { Problem, ScaledData } from "@slowvary/problem";
import { heldOutError, type Fold } from "./fold.js";
import { problemOf, refitRidge } from "./hyperparameters.js";
import type { Hyperparameters, Penalties, Refit } from "./hyperparameters.js";
import { featuresUsed, type Family, type FitMany } from "./trials.js";

/** Models within budgets. Their errors come from the supports alone, so other weights cost one solve. */
export function budgeted(
  folds: readonly Fold[],
  fitMany: FitMany<Problem>,
  refit: Refit | undefined,
): Family<Hyperparameters> {
  return {
    fit: (chosen, starts) =>
      fitMany(
        folds.map(({ training }, k) => ({
          problem: problemOf(training, chosen),
          start: starts?.[k],
        })),
      ),
    errors(fits, { ridge, smooth }) {
      const weights = { ridge: refitRidge(refit, ridge) ?? ridge, smooth };
      return folds.map((fold, k) =>
        heldOutError(
          fold,
          fitSupport({ ...fold.training.regression, ...weights }, fits[k].support),
        ),
      );
    },
    size: (_, { local, global, changes }) => [local, global, changes],
  };
}

export type PenalisedProblem = ScaledData["regression"] & Penalties;

/** Sum-of-norms models, whose size is known only once they are fitted. */
export function penalised(
  folds: readonly Fold[],
  fitMany: FitMany<PenalisedProblem>,
): Family<Penalties> {
  return {
    fit: (chosen, starts) =>
      fitMany(
        folds.map(({ training }, k) => ({
          problem: { ...training.regression, ...chosen },
          start: starts?.[k],
        })),
      ),
    errors: (fits) => folds.map((fold, k) => heldOutError(fold, fits[k])),
    size: (fits) => [featuresUsed(fits, folds).meanFeatures],
  };
}
