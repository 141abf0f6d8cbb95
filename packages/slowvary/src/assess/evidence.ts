import type { ModelData } from "@slowvary/model";
import { repeatFit, unscale, type LinearModels } from "@slowvary/problem";
import { thinned, type Feature, type HeldRows } from "@slowvary/statistics";
import { CAPACITY } from "../forms/form.js";
import type { Prepared } from "../prepare/prepare.js";
import type { FitSettings } from "../settings.js";
import { refitted, type Solved } from "../solve/solve.js";
import type { Choice } from "../tune/tune.js";
import { sumTerms } from "./sum-terms.js";

/** Held rows, each with the sum of its vertex's intercept and terms. `expectedTarget` makes that a prediction. */
export interface SummedRows {
  readonly rows: HeldRows;
  readonly features: readonly Feature[];
  /** By the model. */
  readonly fitted: Float64Array;
  /** If it was tuned: by the fit of the fold that held the row out, or NaN if none did. */
  readonly heldOut?: Float64Array;
}

/** All that is known of a finished fit, beside its model. */
export interface Evidence {
  readonly prepared: Prepared;
  readonly choice: Choice;
  readonly solved: Solved;
  /** The chosen settings' model of each fold's training rows, in the user's units. */
  readonly foldModels: readonly LinearModels[];
  /** Saved statistics have no rows. */
  readonly sample?: SummedRows;
}

export function gatherEvidence(
  model: ModelData,
  prepared: Prepared,
  choice: Choice,
  solved: Solved,
  settings: FitSettings,
): Evidence {
  const T = model.vertices.length;
  const foldModels = choice.folds.map(({ training, fit }) => {
    const whole = fit.support.length < T ? repeatFit(fit, T) : fit;
    // The folds of a deviance come refitted.
    const { coefficients } = prepared.family
      ? whole
      : (refitted(training, choice, whole, settings) ?? whole);
    return unscale(training, { ...whole, coefficients });
  });
  const evidence = { prepared, choice, solved, foldModels };
  if (!prepared.sample) return evidence;

  const { features, featuresIn } = prepared.sample;
  const rows = thinned(prepared.sample.rows, CAPACITY.rows);
  const fitted = new Float64Array(rows.count);
  sumTerms(rows, features, model, fitted);
  if (foldModels.length === 0) return { ...evidence, sample: { rows, features, fitted } };
  const heldOut = new Float64Array(rows.count).fill(NaN);
  choice.folds.forEach(({ fold }, k) =>
    sumTerms(rows, featuresIn(fold), foldModels[k], heldOut, fold),
  );
  return { ...evidence, sample: { rows, features, fitted, heldOut } };
}
