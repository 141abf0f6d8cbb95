import type { ModelData } from "@slowvary/model";
import { expectedTarget, linkOf, type Calibration } from "@slowvary/model/core";
import { calibrate, driftOf, normalQuantiles, type Misses } from "@slowvary/uncertainty";
import type { Evidence, SummedRows } from "./evidence.js";
import type { Estimate } from "./standard-errors.js";

/** Fewer rows do not show how errors are distributed. */
const LEAST_ROWS = 20;
/** So many rows pin a 90% interval's coverage to a third of a point. Many vertices need more. */
const [AMPLE_ROWS, AMPLE_ROWS_A_VERTEX] = [8000, 50];
/** A row of more leverage is fitted whatever its target, so its residual says nothing. */
const MOST_LEVERAGE = 0.9;
/** Errors this many times the folds' are no accident of the sample. */
const CLEARLY_WORSE = 1.05;

/** What prediction intervals need, from the best evidence that there is. Undefined if it overflows. */
export function calibrationOf(
  model: ModelData,
  evidence: Evidence,
  estimate: Estimate,
): Calibration | undefined {
  const { dataset, scaled } = evidence.prepared;
  const { deviations, leverages } = estimate;
  const typical = deviations.reduce((sum, deviation) => sum + deviation / deviations.length, 0);
  // Saved folds have no rows, but their sums give the size of the held-out errors.
  const heldOutError = evidence.sample ? undefined : model.validation?.rmse;
  const calibration: Calibration = {
    ...(measured(model, evidence, leverages) ??
      assumed(model, estimate, dataset.counts, heldOutError)),
    drift: driftOf(model, scaled, dataset, typical),
  };
  const { sizes, quantiles, spreads, drift } = calibration;
  const isSound = [sizes, spreads, drift, ...quantiles].every((all) => all.every(Number.isFinite));
  return isSound ? calibration : undefined;
}

export function measured(
  model: ModelData,
  { sample, prepared }: Evidence,
  leverages: readonly number[],
): Omit<Calibration, "drift"> | undefined {
  if (!sample) return undefined;
  const { graph } = prepared.dataset;
  const sums = foldsStandFor(model, sample) ? sample.heldOut : undefined;
  const heldOut = sums && missesOf(model, sample, sums, () => 1);
  if (heldOut) return { source: "held-out", ...calibrate(graph, heldOut) };
  // Had a row been left out, its residual would have been larger by this factor.
  const training = missesOf(model, sample, sample.fitted, (t) =>
    leverages[t] > MOST_LEVERAGE ? NaN : 1 / (1 - leverages[t]),
  );
  return training && { source: "training", ...calibrate(graph, training) };
}

/** A solve that was stopped early can leave a model that fits its own rows worse than the folds predict them. */
function foldsStandFor(model: ModelData, { rows, fitted, heldOut }: SummedRows): boolean {
  if (!heldOut || (model.status !== "time-limit" && model.status !== "cancelled")) return true;
  const link = linkOf(model);
  let [ofFolds, ofModel] = [0, 0];
  model.vertices.forEach((_, t) => {
    for (let r = rows.starts[t]; r < rows.starts[t + 1]; r++) {
      if (Number.isNaN(heldOut[r])) continue;
      const missOf = (sum: number): number =>
        Math.abs(link.to(rows.target[r]) - link.to(expectedTarget(model, sum, t)));
      ofFolds += missOf(heldOut[r]);
      ofModel += missOf(fitted[r]);
    }
  });
  return ofModel <= CLEARLY_WORSE * ofFolds;
}

/** Of the rows for which there is both a sum and a factor, or of evenly spaced ones among them. */
function missesOf(
  model: ModelData,
  { rows: { starts, target, count } }: SummedRows,
  sums: Float64Array,
  factorAt: (vertex: number) => number,
): Misses | undefined {
  const link = linkOf(model);
  const vertices = new Int32Array(count);
  const [sizes, errors] = [new Float64Array(count), new Float64Array(count)];
  const ample = Math.max(AMPLE_ROWS, AMPLE_ROWS_A_VERTEX * model.vertices.length);
  let summed = 0;
  for (let r = 0; r < count; r++) if (!Number.isNaN(sums[r])) summed++;
  let [n, seen] = [0, 0];
  for (let t = 0; t < model.vertices.length; t++) {
    for (let r = starts[t]; r < starts[t + 1]; r++) {
      if (Number.isNaN(sums[r]) || ++seen * ample < (n + 1) * summed) continue;
      vertices[n] = t;
      sizes[n] = link.to(expectedTarget(model, sums[r], t));
      // After a logarithm, the fit aimed at the sum and not at the prediction.
      const aim = model.smearing ? sums[r] : sizes[n];
      errors[n] = aim + factorAt(t) * (link.to(target[r]) - aim) - sizes[n];
      if (Number.isFinite(errors[n])) n++;
    }
  }
  if (n < LEAST_ROWS) return undefined;
  return { vertices, sizes: sizes.subarray(0, n), errors: errors.subarray(0, n) };
}

/** Normal errors, with the coefficients' own added, and on the whole no smaller than the held-out ones. */
function assumed(
  model: ModelData,
  { deviations, leverages }: Estimate,
  counts: readonly number[],
  heldOutError?: number,
): Omit<Calibration, "drift"> {
  const fitted = deviations.map((deviation, t) => deviation * Math.sqrt(1 + leverages[t]));
  const rows = counts.reduce((a, b) => a + b);
  const typical = Math.sqrt(fitted.reduce((sum, own, t) => sum + (counts[t] / rows) * own ** 2, 0));
  const widening = typical > 0 ? Math.max(1, (heldOutError ?? 0) / typical) : 1;
  const spreads = fitted.map((spread) => widening * spread);
  // They centre on the sum of the terms, which a link may leave apart from the prediction.
  const link = linkOf(model);
  const offset = spreads.reduce(
    (sum, spread, t) => sum + (spread && link.to(expectedTarget(model, 0, t)) / spread),
    0,
  );
  const quantiles = normalQuantiles().map((z) => z - offset / spreads.length);
  return { source: "normal", sizes: [0], quantiles: [quantiles], spreads };
}
