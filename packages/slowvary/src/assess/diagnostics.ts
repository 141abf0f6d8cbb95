import type { ModelData } from "@slowvary/model";
import { overallSpread, usedFeatures } from "@slowvary/problem";
import type { Evidence } from "./evidence.js";
import { residualsOf } from "./residuals.js";

/** Adds what the summary and the report need to know of the rows, which a model does not hold. */
export function withDiagnostics(model: ModelData, { prepared, sample }: Evidence): ModelData {
  const { mean } = overallSpread(prepared.dataset.moments);
  const means = model.features.map((_, d) => mean[d] + 0);
  const isYesOrNo = (d: number): boolean => {
    if (!sample) return variesAsZeroOrOne(means[d], model.training.deviations[d]);
    const { kind, values } = sample.rows.columns[sample.features[d].column];
    if (kind === "text") return !model.shapes;
    return values.includes(1) && values.every((x) => x === 0 || x === 1 || Number.isNaN(x));
  };
  const yesOrNo = usedFeatures(model.support).filter(isYesOrNo);
  const residuals = sample && residualsOf(model, sample, prepared.family?.scaled.regression.family);
  return {
    ...model,
    training: { ...model.training, means, yesOrNo, ...(residuals && { residuals }) },
  };
}

/** Zeros and ones with the mean m have the variance m(1 − m), which other numbers hit only by design. */
function variesAsZeroOrOne(mean: number, deviation: number): boolean {
  return Math.abs(mean * (1 - mean) - deviation ** 2) < 1e-9 * deviation ** 2;
}
