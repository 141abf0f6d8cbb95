// What the words for a yes-or-no or count target rest on.
import type { Score } from "@slowvary/problem";
import type { ModelData } from "../result.js";
import { mention, spokenNumber } from "../text.js";

/** Whether the model minimises a deviance, so that its `r2` is the share of that explained. */
export function hasDeviance({ settings: { family = "gaussian" } }: ModelData): boolean {
  return family !== "gaussian";
}

/** Such as "Churn is Yes". */
export function yesWords({ target, outcomes }: ModelData): string {
  return `${mention(target)} is ${mention(outcomes!.yes)}`;
}

/** What a prediction is: "price", "the chance that Churn is Yes and not No", "the count of deaths". */
export function predictedWords(model: ModelData): string {
  const { target, outcomes, inputs } = model;
  if (outcomes) return `the chance that ${yesWords(model)} rather than ${mention(outcomes.no)}`;
  if (!hasDeviance(model)) return mention(target);
  const exposure = inputs.exposure && `, in proportion to ${mention(inputs.exposure)}`;
  return `the count of ${mention(target)}${exposure ?? ""}`;
}

/** Such as "26.5%". */
export function formatShare(share: number): string {
  return `${(100 * share).toFixed(1).replace("-0.0", "0.0").replace("-", "−")}%`;
}

/** Such as "26.5% of the deviance explained". */
export function devianceWords({ r2, rmse }: Score): string {
  return r2 === null
    ? `a mean deviance of ${spokenNumber(rmse ** 2)}`
    : `${formatShare(r2)} of the deviance explained`;
}

/** The deviance explained and any AUC, of held-out rows if there were some. */
export function devianceScore({ validation, training }: ModelData): string {
  const { auc, heldOut } = training.residuals ?? {};
  const isAlike = auc !== undefined && heldOut === (validation !== null);
  return (
    devianceWords(validation ?? training) + (isAlike ? ` and an AUC of ${auc.toFixed(3)}` : "")
  );
}

/** A dispersion below this changes an error by about a tenth at most. */
const OVERDISPERSED = 1.25;

/** The factor on the saved standard errors that allows for counts that vary more than Poisson's do. */
export function wideningOf({ dispersion = 1 }: ModelData): number {
  return dispersion < OVERDISPERSED ? 1 : Math.sqrt(dispersion);
}

/** A sentence to go with widened errors. */
export function wideningWords(model: ModelData): string | undefined {
  const factor = wideningOf(model);
  if (factor === 1) return undefined;
  return `The counts are overdispersed, so the errors here are already widened ${spokenNumber(factor, 2)} times.`;
}

/** A vertex's linear model at the average row. Older models have no means, and give their intercepts. */
export function averageSum(model: ModelData, t: number): number {
  const { support, coefficients, intercepts, training } = model;
  const term = (d: number): number => coefficients[t][d] * (training.means?.[d] ?? 0);
  return support[t].reduce((sum, d) => sum + term(d), intercepts[t]);
}

/** A cap is 30 from 0, less any exposure's logarithm, and leaves a mean deviance of about 1e-13. */
const [FAR_OUT, NO_DEVIANCE] = [20, 1e-5];

/** Whether nothing held a vertex's intercept. Its rows then say nothing of its coefficients either. */
export function isCapped(model: ModelData, t: number): boolean {
  if (!hasDeviance(model) || (model.training.vertexRmse[t] ?? 1) > NO_DEVIANCE) return false;
  const sum = averageSum(model, t);
  return (model.outcomes ? Math.abs(sum) : -sum) > FAR_OUT;
}
