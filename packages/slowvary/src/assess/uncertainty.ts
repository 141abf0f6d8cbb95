import type { ModelData } from "@slowvary/model";
import { stabilityOf, twinsOf } from "@slowvary/uncertainty";
import type { Evidence } from "./evidence.js";
import { estimateErrors } from "./standard-errors.js";

/** The model with its standard errors and its features' stability. */
export function withUncertainty(model: ModelData, evidence: Evidence): ModelData {
  const { foldModels, prepared } = evidence;
  const D = model.features.length;
  const supports = foldModels.map(({ support }) => support);
  return {
    ...model,
    ...estimateErrors(model, evidence)?.errors,
    stability: supports.length > 0 ? stabilityOf(supports, D) : null,
    twins: twinsOf(prepared.scaled.regression, [model.support, ...supports], D),
  };
}
