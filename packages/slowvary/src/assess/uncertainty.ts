import type { ModelData } from "@slowvary/model";
import { stabilityOf, twinsOf } from "@slowvary/uncertainty";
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
  const estimate = estimateErrors(model, evidence);
  const intervals = estimate && calibrationOf(model, evidence, estimate);
  return {
    ...model,
    ...estimate?.errors,
    ...(intervals && { intervals }),
    stability: supports.length > 0 ? stabilityOf(supports, D) : null,
    twins: twinsOf(prepared.scaled.regression, [model.support, ...supports], D),
    seconds: { ...model.seconds, uncertainty: elapsed() },
  };
}
