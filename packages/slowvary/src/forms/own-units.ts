import type { ScaledData } from "@slowvary/problem";
import { someRows, thinned, valuesOf, type Feature, type HeldRows } from "@slowvary/statistics";
import type { Fold, Scorer } from "@slowvary/tuning";
import { errorsOf, exponentiate, meanTarget, smearingOf, squaresAbout } from "./logarithm.js";

/** While tuning, so many training rows give the factors on the exponentials. */
const MOST_ROWS = 6000;

/** A fold of logarithms, with its errors measured in the target's own units. `centre` is the mean of all folds' targets. */
export function inOwnUnits(
  fold: Fold,
  rows: HeldRows,
  number: number,
  features: readonly Feature[],
  centre: number,
): Fold {
  const [training, sample, heldOut] = [
    someRows(rows, (r) => rows.fold[r] !== number, false),
    thinned(
      someRows(rows, (r) => rows.fold[r] !== number),
      MOST_ROWS,
    ),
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
