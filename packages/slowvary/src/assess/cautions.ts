import { codesAsNumbers, fillsIn, leak, outliers, splitPeriods } from "@slowvary/cautions";
import { weakFeatures, type PredictedSample } from "@slowvary/cautions";
import { devianceAt, vertexLevels } from "@slowvary/families";
import type { ModelData } from "@slowvary/model";
import { expectedTarget, recallWarnings, recordWarnings } from "@slowvary/model/core";
import { usedFeatures } from "@slowvary/problem";
import { targetsOf } from "../families/samples.js";
import type { Evidence, SummedRows } from "./evidence.js";

/** The model with warnings of what could mislead its reader. */
export function withCautions(model: ModelData, evidence: Evidence): ModelData {
  const sample = evidence.sample && {
    ...predicted(model, evidence.sample),
    meansDeviance: meansDeviance(model, evidence),
  };
  const leaks = sample ? leak(model.target, sample) : [];
  // What a leak leaves of the error means nothing, and wild rows hide what the features add.
  // Large counts and rare outcomes have large squared errors by nature.
  const wild =
    sample && leaks.length === 0 && !evidence.prepared.family ? outliers(model, sample) : [];
  const cautions = [
    ...leaks,
    ...(sample ? codesAsNumbers(sample) : []),
    ...(wild.length > 0 ? wild : weakFeatures(model, sample)),
    ...splitPeriods(model),
    ...fillsIn(model),
  ];
  return { ...model, warnings: recordWarnings([...recallWarnings(model.warnings), ...cautions]) };
}

/** Over all the rows, as the training score is. A tuned model has a held-out figure for this. */
function meansDeviance({ validation }: ModelData, { prepared }: Evidence): number | undefined {
  if (validation || !prepared.family || !prepared.sample) return undefined;
  const { family } = prepared.family.scaled.regression;
  const targets = targetsOf(prepared.sample.rows);
  const levels = vertexLevels(family, targets);
  return devianceAt(family, targets, (t) => levels[t]);
}

function predicted(model: ModelData, sample: SummedRows): PredictedSample {
  const { rows, features, fitted, heldOut } = sample;
  const expected = (sums: Float64Array): Float64Array => {
    const values = new Float64Array(sums.length);
    for (let t = 0, r = 0; t < model.vertices.length; t++)
      for (; r < rows.starts[t + 1]; r++) values[r] = expectedTarget(model, sums[r], t);
    return values;
  };
  const used = new Set(usedFeatures(model.support).map((d) => features[d].column));
  return {
    rows,
    used: rows.columns.filter((_, c) => used.has(c)),
    fitted: expected(fitted),
    heldOut: heldOut && expected(heldOut),
  };
}
