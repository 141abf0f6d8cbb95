import type { Milestone } from "@slowvary/model";
import type { Fit, ScaledData } from "@slowvary/problem";
import { chosenOf, type Hyperparameters, type Refit } from "@slowvary/tuning";
import { refitFamily, solveFamily } from "../families/solve-family.js";
import type { Refitted } from "../methods/method.js";
import type { Prepared } from "../prepare/prepare.js";
import type { FitSettings } from "../settings.js";
import { stopwatch } from "../stopwatch.js";
import type { Choice } from "../tune/tune.js";
import { salvage, type Outcome } from "./backend-error.js";
import { History } from "./history.js";

export interface Solved extends Outcome {
  /** The ridge weight with which the support was re-estimated, or null. */
  readonly refit: number | null;
  readonly history: readonly Milestone[];
  readonly seconds: number;
}

/** Runs the method on all the rows, and then any refit. */
export async function solve(
  { scaled, family }: Prepared,
  choice: Choice,
  settings: FitSettings,
): Promise<Solved> {
  const elapsed = stopwatch();
  const { method } = settings;
  const history = new History(settings.onProgress);
  const signal = choice.failure ? AbortSignal.abort() : settings.signal;
  const start = signal?.aborted ? choice.folds[0]?.fit : undefined;
  const options = { ...settings, signal, start, onProgress: history.onProgress };
  const budgets = choice.chosen as Hyperparameters;
  const { solution, failure } = await (
    family
      ? solveFamily(method, family.scaled, budgets, options)
      : method.solve(scaled, choice.chosen, options)
  ).then((solution): Outcome => ({ solution, failure: choice.failure }), salvage);
  const seconds = elapsed();

  const refit = refitOf(choice, settings);
  const again =
    family && refit !== undefined
      ? refitFamily(family.scaled, budgets, solution, refit)
      : refitted(scaled, choice, solution, settings);
  return {
    // The objective and the bound stay those of the problem that chose the support.
    solution: { ...solution, coefficients: (again ?? solution).coefficients },
    refit: again?.ridge ?? null,
    failure,
    history: history.endingWith(solution, seconds),
    seconds,
  };
}

/** A fit's support under the refit's ridge weight, if there is one. */
export function refitted(
  scaled: ScaledData,
  choice: Choice,
  fit: Fit,
  settings: FitSettings,
): Refitted | undefined {
  const refit = refitOf(choice, settings);
  return refit === undefined
    ? undefined
    : settings.method.refit?.(scaled, choice.chosen, fit, refit);
}

function refitOf({ chosen }: Choice, settings: FitSettings): Refit | undefined {
  return settings.refit ?? chosenOf(chosen).refit;
}
