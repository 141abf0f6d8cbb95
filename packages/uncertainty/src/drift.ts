import type { ModelData } from "@slowvary/model";
import type { Dataset, Edge, ScaledData } from "@slowvary/problem";
import { gramOn, quadraticForm } from "./covariance.js";

type Models = Pick<ModelData, "coefficients" | "intercepts" | "support">;

/** So many pairs of vertices are enough to measure a lag. */
const MOST_PAIRS = 100;
/** The smoothing hides small changes, so a step drifts by at least this share of the noise, */
const LEAST_DRIFT = 0.15;
/** and twice as many steps by this much more. */
const LEAST_GROWTH = 1.02;

/**
 * The typical difference between the predictions of vertices 1, 2, 4, … steps apart. Only a chain
 * has more than the first. `noise` is a typical row's standard deviation.
 */
export function driftOf(
  models: Models,
  scaled: ScaledData,
  dataset: Dataset,
  noise: number,
): number[] {
  const { graph, graphKind, counts, moments } = dataset;
  const measure = (pairs: readonly Edge[]): number => {
    const stride = Math.ceil(pairs.length / MOST_PAIRS);
    const some = pairs.filter((_, k) => k % stride === 0);
    const squares = some.map(([s, t]) => squaredDifference(models, scaled, s, t, moments[t].rows));
    const meanOf = (values: number[]): number =>
      values.reduce((sum, x) => sum + x / some.length, 0);
    // For normal differences the two agree, and a few wild pairs move the second far less.
    return Math.min(
      Math.sqrt(meanOf(squares)),
      Math.sqrt(Math.PI / 2) * meanOf(squares.map(Math.sqrt)),
    );
  };
  const drift: number[] = [];
  const add = (pairs: readonly Edge[]): number =>
    drift.push(Math.max(measure(pairs), LEAST_GROWTH * (drift.at(-1) ?? 0), LEAST_DRIFT * noise));

  if (graphKind !== "chain") {
    // A vertex of one row was new to the fit that held the row out, so its drift is in the errors already.
    add(graph.edges.filter((edge) => edge.every((t) => counts[t] > 1)));
    return drift;
  }
  const withRows = [...counts.keys()].filter((t) => counts[t] > 0);
  for (let lag = 1; lag === 1 || 2 * lag <= graph.size; lag *= 2)
    add(withRows.filter((t) => t >= lag).map((t) => [t - lag, t]));
  return drift;
}

/** The mean, over t's rows, of the squared difference between the predictions of s and t. */
function squaredDifference(
  { coefficients, intercepts, support }: Models,
  { regression, centres, divisors }: ScaledData,
  s: number,
  t: number,
  weight: number,
): number {
  const features = [...new Set([...support[s], ...support[t]])];
  const steps = features.map((d) => coefficients[s][d] - coefficients[t][d]);
  const slopes = features.map((d, i) => steps[i] * divisors[t][d]);
  const atCentre = features.reduce(
    (sum, d, i) => sum + steps[i] * centres[t][d],
    intercepts[s] - intercepts[t],
  );
  // Without a column of ones, either the rows are centred or there is no intercept.
  if (regression.intercept === undefined)
    return atCentre ** 2 + quadraticForm(gramOn(regression, t, features), slopes) / weight;
  const gram = gramOn(regression, t, [...features, regression.intercept]);
  return quadraticForm(gram, [...slopes, atCentre]) / weight;
}
