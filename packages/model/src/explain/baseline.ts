// What each vertex predicts for a row whose features are all average.
import { expectedTarget } from "../forms.js";
import { Intervals } from "../intervals.js";
import { ownPlacement } from "../placer.js";
import type { ModelData } from "../result.js";
import { mention } from "../text.js";
import { REACH } from "./effects.js";
import { averageSum, hasDeviance, isCapped, wideningOf, yesWords } from "./family.js";

/** The intercept's error serves if it must be within this share of the baseline's. */
const CLOSE = 0.05;

/** Such as "predicted price", or "expected deaths for each unit of population". */
export function baselineWords(model: ModelData): string {
  const { target, outcomes, inputs } = model;
  if (outcomes) return `chance that ${yesWords(model)}`;
  if (!hasDeviance(model)) return `predicted ${mention(target)}`;
  const exposure = inputs.exposure && ` for each unit of ${mention(inputs.exposure)}`;
  return `expected ${mention(target)}${exposure ?? ""}`;
}

function sumsOf(model: ModelData): number[] | undefined {
  return model.training.means && model.vertices.map((_, t) => averageSum(model, t));
}

/** By vertex. A capped intercept gives its limit, which is 0 or 1. Older models cannot tell. */
export function baselineOf(model: ModelData): number[] | undefined {
  return sumsOf(model)?.map((sum, t) =>
    isCapped(model, t) ? Number(sum > 0) : expectedTarget(model, sum, t),
  );
}

/** Each baseline's 95% interval, or null at a cap. Nothing unless the model holds its error. */
export function baselineBand(model: ModelData): ([number, number] | null)[] | undefined {
  const sums = sumsOf(model);
  if (sums && model.intervals?.factors) return chanceBand(model, sums);
  const errors = sums?.map((_, t) => (isCapped(model, t) ? null : errorAt(model, t)));
  if (!sums || !errors || errors.includes(undefined)) return undefined;
  return errors.map((error, t) => {
    if (error === null) return null;
    const reach = REACH * wideningOf(model) * error!;
    return [expectedTarget(model, sums[t] - reach, t), expectedTarget(model, sums[t] + reach, t)];
  });
}

/** A yes-or-no model can bound the probability of any row. */
function chanceBand(model: ModelData, sums: readonly number[]): ([number, number] | null)[] {
  const intervals = new Intervals(model, 0.95);
  return sums.map((sum, t) => {
    const chance = expectedTarget(model, sum, t);
    const ends = intervals.around(chance, ownPlacement(model, t), model.training.means!);
    return isCapped(model, t) ? null : [ends.lower, ends.upper];
  });
}

/**
 * An intercept's error is that of a row of zeros. The average row's differs from it by at most
 * Σ |mean| · standard error, so it serves only where the features are centred, as shapes are.
 */
function errorAt(model: ModelData, t: number): number | undefined {
  const { support, standardErrors, interceptErrors, training } = model;
  const means = training.means!;
  if (!standardErrors || !interceptErrors) return undefined;
  const most = support[t].reduce((sum, d) => sum + Math.abs(means[d]) * standardErrors[t][d], 0);
  return most <= CLOSE * interceptErrors[t] ? interceptErrors[t] : undefined;
}
