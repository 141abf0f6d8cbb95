import type { ModelData } from "@slowvary/model";
import { sumTerms } from "../assess/sum-terms.js";
import type { Reading } from "../prepare/reading.js";
import { errorsOf, exponentiate, meanTarget, smearingOf, squaresAbout } from "./logarithm.js";
import { vertexScores } from "./scores.js";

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
  const varies = rows.target.some((value) => value !== rows.target[0]);
  const total = varies ? squaresAbout(rows, meanTarget(rows)) : 0;
  const training = {
    ...model.training,
    ...vertexScores(rows, errorsOf(rows, sums, smearing), total),
  };
  return { ...shaped, smearing, training };
}
