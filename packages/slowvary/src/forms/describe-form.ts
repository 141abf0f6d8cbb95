import type { ModelData } from "@slowvary/model";
import type { HeldRows } from "@slowvary/statistics";
import { sumTerms } from "../assess/sum-terms.js";
import type { Reading } from "../prepare/reading.js";
import { errorsOf, exponentiate, meanTarget, smearingOf, squaresAbout } from "./logarithm.js";

/** The model with its shapes, and after a logarithm with its way back to the target's own units. */
export function withForm(model: ModelData, { learned, sample }: Reading): ModelData {
  if (!learned || !sample) return model;
  const { form, forms, shapes } = learned;
  const shaped = {
    ...model,
    ...(shapes && { shapes }),
    validation: model.validation && { ...model.validation, ...(forms && { forms }) },
  };
  if (form.transform === "none") return shaped;

  const { rows, features } = sample;
  const sums = new Float64Array(rows.count);
  sumTerms(rows, features, model, sums);
  const smearing = smearingOf(rows, exponentiate(sums));
  const training = { ...model.training, ...scoresOf(rows, errorsOf(rows, sums, smearing)) };
  return { ...shaped, smearing, training };
}

function scoresOf(
  rows: HeldRows,
  errors: readonly number[],
): Pick<ModelData["training"], "r2" | "rmse" | "vertexRmse"> {
  const weightOf = (weights: Float64Array): number => weights.reduce((a, b) => a + b, 0);
  const error = errors.reduce((a, b) => a + b);
  const isConstant = rows.target.every((value) => value === rows.target[0]);
  return {
    r2: isConstant ? null : 1 - error / squaresAbout(rows, meanTarget(rows)),
    rmse: Math.sqrt(error / weightOf(rows.weight)),
    vertexRmse: errors.map((own, t) => {
      const weight = weightOf(rows.weight.subarray(rows.starts[t], rows.starts[t + 1]));
      return weight > 0 ? Math.sqrt(own / weight) : null;
    }),
  };
}
