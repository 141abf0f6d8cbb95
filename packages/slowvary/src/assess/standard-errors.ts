import type { ModelData } from "@slowvary/model";
import { overallSpread, unscale, type Dataset } from "@slowvary/problem";
import { noiseOf, pooledSensitivity, sensitivityOf } from "@slowvary/uncertainty";
import { squaredStandIn, unscaleErrors, type Sensitivity } from "@slowvary/uncertainty";
import type { Evidence } from "./evidence.js";

export interface Estimate {
  readonly errors: Pick<ModelData, "standardErrors" | "interceptErrors" | "approximateErrors">;
  /** At each vertex, the noise's standard deviation in a typical row, in the fitted target's units. */
  readonly deviations: readonly number[];
  /** The mean leverage of each vertex's rows. */
  readonly leverages: readonly number[];
}

/** Undefined if the numbers or the memory do not allow it, since a model without errors is still a model. */
export function estimateErrors(model: ModelData, evidence: Evidence): Estimate | undefined {
  try {
    const estimate = estimateWith(lastSolve(model, evidence), evidence);
    const { standardErrors = [], interceptErrors = [] } = estimate.errors;
    const lists = [...standardErrors, interceptErrors, estimate.deviations];
    return lists.every((list) => list.every(Number.isFinite)) ? estimate : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Under the weights that gave the coefficients. */
function lastSolve({ settings }: ModelData, { prepared, solved }: Evidence): Sensitivity {
  const { smooth, interceptSmooth, lasso = 0, method } = settings;
  const { solution } = solved;
  const smoothed = { ...prepared.scaled.regression, smooth, interceptSmooth };
  const ridge = settings.refit ?? settings.ridge;
  if (ridge === null) {
    const norm = method === "sum-of-norms-l1" ? 1 : 2;
    return sensitivityOf(squaredStandIn({ ...smoothed, lasso }, norm, solution), solution.support);
  }
  const find = method === "sparse-regression" ? pooledSensitivity : sensitivityOf;
  return find({ ...smoothed, ridge }, solution.support);
}

function estimateWith(sensitivity: Sensitivity, { prepared, solved }: Evidence): Estimate {
  const { scaled, dataset, scaling } = prepared;
  const { counts, moments, graph } = dataset;
  const D = dataset.features.length;
  const units = scaled.divisors.map((divisors) => divisors[D]);
  const hasOwnMeans = scaling.intercept === "vertex";

  const rows = rowsOf(dataset);
  const spent = sensitivity.freedom().map((own, t) => own + +(hasOwnMeans && counts[t] > 0));
  const residuals = unscale(scaled, solved.solution).errors.map((squares, t) => {
    return { squares: squares / units[t] / units[t], rows: rows[t], spent: spent[t] };
  });
  const noise = noiseOf(graph, residuals) ?? wholeVariance(dataset, rows, units);

  const step = hasOwnMeans ? (stepBetweenMeans(dataset) ?? scaled.deviations[D]) : 0;
  const meanVariance = (t: number): number =>
    hasOwnMeans && counts[t] > 0 ? noise[t] / moments[t].rows : (step / units[t]) ** 2;
  const typicalWeight = sum(moments.map((own) => own.rows)) / sum(rows);
  const covariance = sensitivity.covariance(noise);
  return {
    errors: {
      ...unscaleErrors(scaled, solved.solution.support, covariance, meanVariance),
      ...(!sensitivity.isExact && { approximateErrors: true }),
    },
    deviations: units.map((unit, t) => unit * Math.sqrt(noise[t] / typicalWeight)),
    leverages: counts.map((count, t) => count && Math.min(1, Math.max(0, spent[t] / count))),
  };
}

function sum(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

/** Whole weights count as repeated rows. Any others say only how precise each row is. */
function rowsOf({ moments, counts }: Dataset): readonly number[] {
  const weights = moments.map(({ rows }) => rows);
  const repeat = weights.every((weight, t) => Number.isInteger(weight) && weight >= counts[t]);
  return repeat ? weights : counts;
}

/** Where the fit leaves no rows to spare, all of the target's variance may be noise. */
function wholeVariance(
  { moments }: Dataset,
  rows: readonly number[],
  units: readonly number[],
): number[] {
  const variance = overallSpread(moments).squares.at(-1)! / sum(rows);
  return units.map((unit) => variance / unit / unit);
}

/** How far apart neighbours' mean targets lie, which is how unsure that of a vertex without rows is. */
function stepBetweenMeans({ graph, moments }: Dataset): number | undefined {
  const steps = graph.edges
    .filter((edge) => edge.every((t) => moments[t].rows > 0))
    .map(([s, t]) => moments[s].mean.at(-1)! - moments[t].mean.at(-1)!);
  if (steps.length === 0) return undefined;
  return Math.sqrt(sum(steps.map((step) => step ** 2 / steps.length)));
}
