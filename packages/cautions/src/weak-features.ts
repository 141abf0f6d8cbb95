import type { ModelData } from "@slowvary/model";
import { createWarning, quote, type Warning } from "@slowvary/problem";
import { squaresOf, type PredictedSample } from "./sample.js";

/** The share of the means' squared error, or deviance, that the features must take away. */
const LEAST_GAIN = 0.03;
/** With fewer rows at a vertex, its mean fits them too well to compare with. */
const LEAST_ROWS = 20;

/** The model predicts little better than it would with no features. An empty one has its own warning. */
export function weakFeatures(model: ModelData, sample: PredictedSample | undefined): Warning[] {
  if (model.support.every(({ length }) => length === 0)) return [];
  const isDeviance = (model.settings.family ?? "gaussian") !== "gaussian";
  const ratio = model.validation
    ? heldOutRatio(model.validation)
    : sample && (isDeviance ? devianceRatio(model, sample) : fittedRatio(sample));
  if (ratio === undefined || !(1 - ratio < LEAST_GAIN)) return [];
  const means = model.vertices.length > 1 ? "each vertex's mean" : "the mean";
  const error = `the ${model.validation ? "held-out" : "training"} ${isDeviance ? "deviance" : "error"}`;
  const cut = (100 * (1 - (isDeviance ? ratio : Math.sqrt(ratio)))).toFixed(1);
  const gain = +cut > 0 ? `they cut ${error} by ${cut}%` : `they do not cut ${error}`;
  const text =
    `The features add almost nothing to ${means} (${gain}), so read little into their ` +
    `coefficients, and look for columns that say more about ${quote(model.target)}.`;
  return [createWarning(text, { code: "weak-features", option: "features" })];
}

/** Where vertices have few rows or none, a trial with only intercepts beats their plain means. */
function heldOutRatio({ rmse, vertexMeans, search }: NonNullable<ModelData["validation"]>): number {
  const bare = search.filter(({ totalFeatures }) => totalFeatures === 0);
  return (rmse / Math.min(vertexMeans.rmse, ...bare.map(({ rmse }) => rmse))) ** 2;
}

function devianceRatio(
  { training, totalSquares, vertices, rows }: ModelData,
  { meansDeviance }: PredictedSample,
): number | undefined {
  if (rows.used < LEAST_ROWS * vertices.length || training.r2 === null) return undefined;
  if (!meansDeviance || !totalSquares) return undefined;
  return (
    ((1 - training.r2) * totalSquares) / rows.used / (meansDeviance / (rows.used - vertices.length))
  );
}

function fittedRatio({ rows, fitted }: PredictedSample): number | undefined {
  const { starts, target, weight, count } = rows;
  const vertices = starts.length - 1;
  if (count < LEAST_ROWS * vertices || weight.some((own) => own !== weight[0])) return undefined;
  let means = 0;
  for (let t = 0; t < vertices; t++) means += squaresOf(target.subarray(starts[t], starts[t + 1]));
  const model = target.reduce((sum, value, r) => sum + (value - fitted[r]) ** 2, 0);
  return model / count / (means / (count - vertices));
}
