import { createWarning, relativeGap, unscale } from "@slowvary/problem";
import type { Dataset, ScaledData, Solution } from "@slowvary/problem";
import type { Inputs } from "@slowvary/statistics";
import { MODEL_FORMAT, type ModelData } from "./result.js";
import { versionOf } from "./settings.js";
import { totalSquaresOf } from "./total-squares.js";
import type { Training } from "./training.js";
import { recordWarnings } from "./warnings.js";

/** All that went into a solve. */
export interface FitRecord extends Pick<
  ModelData,
  "settings" | "seconds" | "history" | "validation"
> {
  readonly dataset: Dataset;
  readonly scaled: ScaledData;
  readonly inputs: Inputs;
}

/** A solution of the scaled problem, as a result in the user's units. */
export function describeFit(solution: Solution, record: FitRecord): ModelData {
  const { dataset, scaled, settings, seconds, history, inputs, validation } = record;
  const { status, objective, bound, cuts } = solution;
  const { support, coefficients, intercepts, errors } = unscale(scaled, solution);
  const empty = coefficients.every((row) => row.every((value) => value === 0));
  const outcome = settings.intercept === "none" ? "0" : "from its intercepts alone";
  return {
    format: MODEL_FORMAT,
    version: versionOf(settings),
    status,
    objective,
    bound,
    gap: bound === null ? null : relativeGap(objective, bound),
    totalSquares: totalSquaresOf(dataset, scaled, settings.scale),
    ...(cuts && { cuts }),
    history,
    target: dataset.target,
    vertices: dataset.labels,
    edges: dataset.graph.edges,
    features: dataset.features,
    coefficients,
    intercepts,
    support,
    settings,
    rows: { used: sum(dataset.counts), dropped: dataset.droppedRows },
    training: trainingOf(errors, record),
    validation,
    seconds,
    warnings: recordWarnings([
      ...dataset.warnings,
      ...(empty
        ? [
            createWarning(`Every coefficient is zero, so the model predicts ${outcome}.`, {
              code: "empty-model",
            }),
          ]
        : []),
    ]),
    // Through JSON and back, so that a saved model equals the one in memory.
    inputs: JSON.parse(JSON.stringify(inputs)) as Inputs,
  };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function trainingOf(errors: readonly number[], { dataset, scaled }: FitRecord): Training {
  const weights = dataset.moments.map(({ rows }) => rows);
  const meanSquare = sum(errors) / sum(weights);
  const deviations = [...scaled.deviations];
  const variance = deviations.pop()! ** 2;
  return {
    r2: variance > 0 ? 1 - meanSquare / variance : null,
    rmse: Math.sqrt(meanSquare),
    rows: dataset.counts,
    vertexRmse: errors.map((error, t) => (weights[t] > 0 ? Math.sqrt(error / weights[t]) : null)),
    deviations,
  };
}
