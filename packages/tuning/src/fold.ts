import { emptyMoments, mergeMoments, poolVertices, scaleDataset } from "@slowvary/problem";
import type { Fit, Intercept, Moments, Scale, ScaledData, SplitData } from "@slowvary/problem";

/** Some rows to fit, scaled by themselves, and others to predict. */
export interface Fold {
  readonly training: ScaledData;
  /** Their number, or total weight. */
  readonly trainingRows: number;
  /** Each vertex's held-out rows in the user's units, with the gaps filled as in `training`. */
  readonly heldOut: readonly Moments[];
  /** How many they are, whatever their weights. */
  readonly count: number;
  /** The squared error of predicting each vertex's training mean. */
  readonly meansError: number;
}

/** Spends `training`. */
export function createFold(
  { training, heldOut, count }: SplitData,
  scale: Scale,
  intercept: Intercept,
): Fold {
  const y = training.features.length;
  const total = (value: (moments: Moments) => number): number =>
    training.moments.reduce((sum, own) => sum + value(own), 0);
  const trainingRows = total(({ rows }) => rows);
  const overall = total(({ rows, mean }) => rows * mean[y]) / trainingRows;
  const meansError = heldOut.reduce((sum, { rows, mean, scatter }, t) => {
    const guess = training.moments[t].rows > 0 ? training.moments[t].mean[y] : overall;
    return sum + scatter[scatter.length - 1] + rows * (mean[y] - guess) ** 2;
  }, 0);
  return {
    training: scaleDataset(training, scale, intercept),
    trainingRows,
    heldOut,
    count,
    meansError,
  };
}

/** The same rows at one vertex. All vertices must have been centred and divided alike. */
export function poolFold(fold: Fold): Fold {
  const all = emptyMoments(fold.heldOut[0].mean.length);
  for (const moments of fold.heldOut) mergeMoments(all, moments);
  const training = { ...fold.training, regression: poolVertices(fold.training.regression) };
  // The empty model now predicts one mean, and gains are measured from it.
  const meansError =
    all.scatter.at(-1)! + all.rows * (all.mean.at(-1)! - training.centres[0].at(-1)!) ** 2;
  return { ...fold, training, heldOut: [all], meansError };
}

/** A fit's sum of squared errors on the held-out rows, in the user's units. */
export function heldOutError(
  { training, heldOut }: Fold,
  fit: Pick<Fit, "support" | "coefficients">,
): number {
  const { centres, divisors, regression } = training;
  let error = 0;
  let at = 0;
  fit.support.forEach((selected, t) => {
    const { rows, mean, scatter } = heldOut[t];
    const y = mean.length - 1;
    // The residual is Σ weights · (column − centre) − shift, with the target as one more column.
    const [columns, weights] = [[y], [1]];
    let shift = 0;
    for (const d of selected) {
      const beta = divisors[t][y] * fit.coefficients[at++];
      if (d === regression.intercept) {
        shift = beta;
      } else {
        columns.push(d);
        weights.push(-beta / divisors[t][d]);
      }
    }
    let bias = -shift;
    columns.forEach((i, k) => {
      bias += weights[k] * (mean[i] - centres[t][i]);
      for (let l = 0; l < columns.length; l++)
        error += weights[k] * weights[l] * scatter[i * (y + 1) + columns[l]];
    });
    error += rows * bias * bias;
  });
  return Math.max(0, error);
}

export function heldOutRows({ heldOut }: Fold): number {
  return heldOut.reduce((sum, { rows }) => sum + rows, 0);
}

/** The held-out targets' sum of squares about their own mean, over all folds. */
export function totalSquares(folds: readonly Fold[]): number {
  const parts = folds.flatMap(({ heldOut }) => heldOut).filter(({ rows }) => rows > 0);
  const origin = parts[0].mean.at(-1)!;
  const offset = ({ mean }: Moments): number => mean.at(-1)! - origin;
  const rows = parts.reduce((sum, part) => sum + part.rows, 0);
  const centre = parts.reduce((sum, part) => sum + part.rows * offset(part), 0) / rows;
  return parts.reduce(
    (sum, part) => sum + part.scatter.at(-1)! + part.rows * (offset(part) - centre) ** 2,
    0,
  );
}
