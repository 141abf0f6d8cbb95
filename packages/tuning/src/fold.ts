import { centredSquares, mergeVertices, scaleDataset, unionOf } from "@slowvary/problem";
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
  /** Takes the place of the squared error of `heldOut`. `meansError` is then in its units. */
  readonly scorer?: Scorer;
  /** Whether each feature is a whole column, so that a model of many is still readable. */
  readonly hasColumns?: boolean;
}

/** Measures fits on a fold's held-out rows, where their sums cannot. */
export interface Scorer {
  /** The fit has a support for each vertex, or one that all of them share. */
  error(fit: Pick<Fit, "support" | "coefficients">): number;
  /** The error of predicting one mean, that of the held-out rows of all folds. */
  readonly total: number;
  /** The error of predicting the training rows' mean. */
  readonly meanError: number;
}

/** The folds and the whole share the limit on memory. This many cover the usual five folds. */
const COPIES = 6;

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
  const meansError = heldOut.reduce((sum, own, t) => {
    const guess = training.moments[t].rows > 0 ? training.moments[t].mean[y] : overall;
    return sum + targetSquares(own, guess);
  }, 0);
  return {
    training: scaleDataset(training, scale, intercept, COPIES),
    trainingRows,
    heldOut,
    count,
    meansError,
  };
}

/** Σ (target − centre)². */
function targetSquares(moments: Moments, centre: number): number {
  const y = moments.mean.length - 1;
  return centredSquares(moments, y) + moments.rows * (moments.mean[y] - centre) ** 2;
}

/** The same rows at one vertex. All vertices must have been centred and divided alike. */
export function mergeFold(fold: Fold): Fold {
  const all = unionOf(fold.heldOut);
  const training = { ...fold.training, regression: mergeVertices(fold.training.regression) };
  // The empty model now predicts one mean, and gains are measured from it.
  const meansError = fold.scorer?.meanError ?? targetSquares(all, training.centres[0].at(-1)!);
  return { ...fold, training, heldOut: [all], meansError };
}

/**
 * Held-out rows as a fit's own coefficients meet them, so that a residual in the user's units is the
 * row's last entry less Σ row[d] · β[d]. A vertex has one row for its mean, and those of its factor.
 */
interface ScaledRows {
  readonly values: Float64Array;
  /** Where each vertex's rows begin, and where the last end. */
  readonly starts: Int32Array;
  /** Whether each vertex has a scatter matrix too. */
  readonly summed: Uint8Array;
}

const scaledRows = new WeakMap<Fold, ScaledRows>();

function scaleRows({ training, heldOut }: Fold): ScaledRows {
  const { features: D, intercept } = training.regression;
  const y = heldOut[0].mean.length - 1;
  const starts = new Int32Array(heldOut.length + 1);
  heldOut.forEach(({ rows, factor }, t) => {
    starts[t + 1] = starts[t] + (rows > 0 ? (1 + factor.length / (y + 1)) * (D + 1) : 0);
  });
  const values = new Float64Array(starts[heldOut.length]);
  heldOut.forEach(({ rows, mean, factor }, t) => {
    if (rows === 0) return;
    const [centre, divisor, root] = [training.centres[t], training.divisors[t], Math.sqrt(rows)];
    let at = starts[t];
    for (let d = 0; d < y; d++)
      values[at + d] = root * divisor[y] * ((mean[d] - centre[d]) / divisor[d]);
    if (intercept !== undefined) values[at + intercept] = root * divisor[y];
    values[at + D] = root * (mean[y] - centre[y]);
    for (let from = 0; from < factor.length; from += y + 1) {
      at += D + 1;
      for (let d = 0; d < y; d++) values[at + d] = divisor[y] * (factor[from + d] / divisor[d]);
      values[at + D] = factor[from + y];
    }
  });
  return { values, starts, summed: Uint8Array.from(heldOut, ({ scatter }) => (scatter ? 1 : 0)) };
}

/** A fit's sum of squared errors on the held-out rows, in the user's units. */
export function heldOutError(
  fold: Fold,
  { support, coefficients }: Pick<Fit, "support" | "coefficients">,
): number {
  if (fold.scorer) return fold.scorer.error({ support, coefficients });
  if (!scaledRows.has(fold)) scaledRows.set(fold, scaleRows(fold));
  const { values, starts, summed } = scaledRows.get(fold)!;
  const D = fold.training.regression.features;
  let error = 0;
  for (let t = 0, at = 0; t < support.length; t++) {
    const selected = support[t];
    const size = selected.length;
    for (let row = starts[t], end = starts[t + 1]; row < end; row += D + 1) {
      let residual = values[row + D];
      for (let k = 0; k < size; k++) residual -= values[row + selected[k]] * coefficients[at + k];
      error += residual * residual;
    }
    if (summed[t]) error += scatterError(fold, t, selected, coefficients, at);
    at += size;
  }
  return Math.max(0, error);
}

/** Reused, since `scatterError` runs for each vertex of each trial. */
let slopes = new Float64Array(0);

/** The scatter of one vertex's residuals, whose coefficients begin at `at`. */
function scatterError(
  { training, heldOut }: Fold,
  t: number,
  selected: readonly number[],
  coefficients: Float64Array,
  at: number,
): number {
  const scatter = heldOut[t].scatter!;
  const divisor = training.divisors[t];
  const n = divisor.length;
  if (slopes.length < n) slopes = new Float64Array(n);
  const slope = slopes;
  let error = scatter[n * n - 1];
  for (let k = 0; k < selected.length; k++) {
    const d = selected[k];
    // A column of ones has no scatter.
    const isOnes = d === training.regression.intercept;
    slope[k] = isOnes ? 0 : (divisor[n - 1] * coefficients[at + k]) / divisor[d];
    let cross = -scatter[d * n + n - 1];
    for (let l = 0; l < k; l++) cross += slope[l] * scatter[d * n + selected[l]];
    error += slope[k] * (2 * cross + slope[k] * scatter[d * n + d]);
  }
  return error;
}

export function heldOutRows({ heldOut }: Fold): number {
  return heldOut.reduce((sum, { rows }) => sum + rows, 0);
}

/** The held-out targets' sum of squares about their own mean, over all folds. */
export function totalSquares(folds: readonly Fold[]): number {
  if (folds[0].scorer) return folds.reduce((sum, { scorer }) => sum + scorer!.total, 0);
  const parts = folds.flatMap(({ heldOut }) => heldOut).filter(({ rows }) => rows > 0);
  const origin = parts[0].mean.at(-1)!;
  const offset = ({ mean }: Moments): number => mean.at(-1)! - origin;
  const rows = parts.reduce((sum, part) => sum + part.rows, 0);
  const centre = parts.reduce((sum, part) => sum + part.rows * offset(part), 0) / rows;
  return parts.reduce(
    (sum, part) =>
      sum + centredSquares(part, part.mean.length - 1) + part.rows * (offset(part) - centre) ** 2,
    0,
  );
}
