import type { ModelData } from "@slowvary/model";
import { stabilityOf, twinsOf } from "@slowvary/uncertainty";
import { familyUncertainty } from "../families/uncertainty.js";
import { stopwatch } from "../stopwatch.js";
import type { Evidence } from "./evidence.js";
import { calibrationOf } from "./intervals.js";
import { estimateErrors } from "./standard-errors.js";

/** The model with its standard errors, what its intervals need, and its features' stability. */
export function withUncertainty(model: ModelData, evidence: Evidence): ModelData {
  const elapsed = stopwatch();
  const { foldModels, prepared } = evidence;
  const D = model.features.length;
  const supports = foldModels.map(({ support }) => support);
  const { working = prepared.scaled.regression, ...errors } = prepared.family
    ? familyUncertainty(model, evidence, prepared.family.scaled)
    : gaussianUncertainty(model, evidence);
  return {
    ...model,
    ...errors,
    stability: supports.length > 0 ? stabilityOf(supports, D) : null,
    twins: twinsOf(working, [model.support, ...supports], D),
    seconds: { ...model.seconds, uncertainty: elapsed() },
  };
}

function gaussianUncertainty(
  model: ModelData,
  evidence: Evidence,
): Partial<ModelData> & { working?: undefined } {
  const estimate = estimateErrors(model, evidence);
  const intervals = estimate && calibrationOf(model, evidence, estimate);
  return { ...estimate?.errors, ...(intervals && { intervals }) };
}
