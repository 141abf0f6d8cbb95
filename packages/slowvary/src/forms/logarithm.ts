import type { ScaledData } from "@slowvary/problem";
import { valuesOf, type Feature, type HeldRows } from "@slowvary/statistics";
import type { Fold, Scorer } from "@slowvary/tuning";

/** A vertex's factor is drawn toward the overall one as if by so many rows. */
const POOLING = 100;
/** While tuning, so many training rows give the factors. */
const MOST_ROWS = 10_000;
/** Beyond this, an exponential is infinite. */
const LARGEST = 700;

/**
 * Each vertex's factor on the exponential of a fitted logarithm, which alone would be too low for a
 * mean. With them, the predictions for these rows add up to their targets.
 */
export function smearingOf(
  { starts, target, weight }: Pick<HeldRows, "starts" | "target" | "weight">,
  exponentials: Float64Array,
): number[] {
  const sums = Array.from(starts.subarray(1), (end, t) => {
    let [actual, predicted] = [0, 0];
    for (let r = starts[t]; r < end; r++) {
      actual += weight[r] * target[r];
      predicted += weight[r] * exponentials[r];
    }
    return { actual, predicted, count: end - starts[t] };
  });
  const total = (of: (own: (typeof sums)[number], t: number) => number): number =>
    sums.reduce((sum, own, t) => sum + of(own, t), 0);
  const actual = total((own) => own.actual);
  const overall = actual / total((own) => own.predicted);
  const factors = sums.map((own) => {
    const share = own.count / (own.count + POOLING);
    return own.predicted > 0 ? overall + share * (own.actual / own.predicted - overall) : overall;
  });
  const scale = actual / total((own, t) => factors[t] * own.predicted);
  return factors.map((factor) => scale * factor);
}

export function exponentiate(sums: Float64Array): Float64Array {
  for (let r = 0; r < sums.length; r++) sums[r] = Math.exp(Math.min(LARGEST, sums[r]));
  return sums;
}

/** Each vertex's sum of squared errors. */
export function errorsOf(
  { starts, target, weight }: Pick<HeldRows, "starts" | "target" | "weight">,
  exponentials: Float64Array,
  smearing: readonly number[],
): number[] {
  return smearing.map((factor, t) => {
    let error = 0;
    for (let r = starts[t]; r < starts[t + 1]; r++)
      error += weight[r] * (target[r] - factor * exponentials[r]) ** 2;
    return error;
  });
}

/** The squared error about a value. */
export function squaresAbout({ target, weight }: HeldRows, centre: number): number {
  return target.reduce((sum, value, r) => sum + weight[r] * (value - centre) ** 2, 0);
}

export function meanTarget({ target, weight }: HeldRows): number {
  return (
    target.reduce((sum, value, r) => sum + weight[r] * value, 0) / weight.reduce((a, b) => a + b)
  );
}

/** A fold of logarithms, with its errors measured in the target's own units. `centre` is the mean of all folds' targets. */
export function inOwnUnits(
  fold: Fold,
  rows: HeldRows,
  number: number,
  features: readonly Feature[],
  centre: number,
): Fold {
  const stride = Math.ceil(rows.count / MOST_ROWS);
  let seen = 0;
  const [training, sample, heldOut] = [
    someRows(rows, (r) => rows.fold[r] !== number, false),
    someRows(rows, (r) => rows.fold[r] !== number && seen++ % stride === 0),
    someRows(rows, (r) => rows.fold[r] === number),
  ];
  const [predictSample, predictHeldOut] = [sample, heldOut].map((own) =>
    predictor(own, features, fold.training),
  );
  const mean = meanTarget(training);
  const means = Array.from(rows.starts.subarray(1), (_, t) => {
    const [start, end] = [training.starts[t], training.starts[t + 1]];
    const own = {
      ...training,
      target: training.target.subarray(start, end),
      weight: training.weight.subarray(start, end),
    };
    return end > start ? meanTarget(own) : mean;
  });
  const total = (errors: number[]): number => errors.reduce((a, b) => a + b);
  const scorer: Scorer = {
    error: (fit) =>
      total(errorsOf(heldOut, predictHeldOut(fit), smearingOf(sample, predictSample(fit)))),
    total: squaresAbout(heldOut, centre),
    meanError: squaresAbout(heldOut, mean),
  };
  return {
    ...fold,
    scorer,
    meansError: total(
      errorsOf(
        heldOut,
        heldOut.target.map(() => 1),
        means,
      ),
    ),
  };
}

/** The rows that pass a test, which sees them in order. */
export function someRows(
  rows: HeldRows,
  test: (r: number) => boolean,
  withColumns = true,
): HeldRows {
  const kept: number[] = [];
  const starts = rows.starts.map((end, t) => {
    for (let r = rows.starts[t - 1] ?? 0; r < end; r++) if (test(r)) kept.push(r);
    return kept.length;
  });
  function take(values: Float64Array): Float64Array {
    const taken = new Float64Array(kept.length);
    for (let k = 0; k < taken.length; k++) taken[k] = values[kept[k]];
    return taken;
  }
  return {
    count: kept.length,
    isWhole: false,
    starts,
    target: take(rows.target),
    weight: take(rows.weight),
    fold: Int8Array.from(kept, (r) => rows.fold[r]),
    columns: withColumns
      ? rows.columns.map((column) => ({ ...column, values: take(column.values) }))
      : [],
    locate: (r) => rows.locate(kept[r]),
  };
}

/** A function from a fit of the scaled problem to its exponentials for some rows. It reuses its result. */
function predictor(
  rows: HeldRows,
  features: readonly Feature[],
  { centres, divisors }: ScaledData,
): (fit: Parameters<Scorer["error"]>[0]) => Float64Array {
  const D = features.length;
  const known = new Array<Float64Array | undefined>(D);
  const sums = new Float64Array(rows.count);
  return ({ support, coefficients }) => {
    for (let t = 0, at = 0; t < centres.length; t++) {
      if (support.length === 1) at = 0;
      const [start, end] = [rows.starts[t], rows.starts[t + 1]];
      const selected = support[support.length === 1 ? 0 : t];
      sums.fill(centres[t][D], start, end);
      for (let k = 0; k < selected.length && start < end; k++) {
        const d = selected[k];
        const term = divisors[t][D] * coefficients[at + k];
        if (d === D) {
          for (let r = start; r < end; r++) sums[r] += term;
          continue;
        }
        const values = (known[d] ??= valuesOf(rows, features[d]));
        const [slope, centre] = [term / divisors[t][d], centres[t][d]];
        for (let r = start; r < end; r++) sums[r] += slope * (values[r] - centre);
      }
      at += selected.length;
    }
    return exponentiate(sums);
  };
}
