import { InputError } from "./input-error.js";
import { KeptRows } from "./kept-rows.js";
import { centredSquares, HANDFUL, type Moments } from "./moments.js";
import { smallArray } from "./small-array.js";
import type { Statistics } from "./vertex-statistics.js";

export const SCALES = ["global", "vertex", "none"] as const;
export type Scale = (typeof SCALES)[number];

export const INTERCEPTS = ["vertex", "smooth", "none"] as const;
export type Intercept = (typeof INTERCEPTS)[number];

/** The mean and the centred sum of squares of each column, over all vertices' rows. */
export function overallSpread(all: readonly Moments[]): {
  mean: Float64Array;
  squares: Float64Array;
} {
  const n = all[0].mean.length;
  const mean = new Float64Array(n);
  const squares = new Float64Array(n);
  let rows = 0;
  for (const moments of all) {
    if (moments.rows === 0) continue;
    const share = moments.rows / (rows + moments.rows);
    for (let j = 0; j < n; j++) {
      const offset = moments.mean[j] - mean[j];
      squares[j] += centredSquares(moments, j) + rows * share * offset * offset;
      mean[j] += share * offset;
    }
    rows += moments.rows;
  }
  return { mean, squares };
}

/** The population standard deviation, or 1 for a column that is constant but for rounding. */
function divisorOf(squares: number, rows: number, mean: number): number {
  const deviation = Math.sqrt(squares / rows);
  return deviation > 1e-14 * Math.abs(mean) ? deviation : 1;
}

/** What each column of each vertex is divided by. A vertex without rows takes the overall scale. */
export function divisorsOf(all: readonly Moments[], scale: Scale): Float64Array[] {
  const rows = all.reduce((sum, moments) => sum + moments.rows, 0);
  const { mean, squares } = overallSpread(all);
  const overall = squares.map((sum, j) => (scale === "none" ? 1 : divisorOf(sum, rows, mean[j])));
  return all.map((own) =>
    scale === "vertex" && own.rows > 0
      ? own.mean.map((centre, j) => divisorOf(centredSquares(own, j), own.rows, centre))
      : overall,
  );
}

/** What to do with more than a handful of kept rows, with which a Gram matrix is the quicker. */
export interface Storage {
  /** Whether memory is short, so that they stay rows. */
  readonly lean?: boolean;
  /** Called before any rows that stayed give their Gram matrix after all. It may throw. */
  readonly beforeGram?: () => void;
}

/**
 * The factor's rows, divided. With a centre, one more row holds the mean's offset from it, and is
 * the only one in which a column of ones is not zero.
 */
function statisticsOfFactor(
  { rows, mean, factor }: Moments,
  divisors: Float64Array,
  centre: Float64Array | undefined,
  ones: boolean,
  { lean = false, beforeGram }: Storage,
): Statistics {
  const D = mean.length - 1;
  const width = ones ? D + 1 : D;
  const height = factor.length / (D + 1);
  const hasOffset = centre !== undefined && rows > 0;
  const kept = smallArray((hasOffset ? height + 1 : height) * width);
  const targets: number[] = [];
  for (let r = 0; r < height; r++) {
    for (let d = 0; d < D; d++) kept[r * width + d] = factor[r * (D + 1) + d] / divisors[d];
    targets.push(factor[r * (D + 1) + D] / divisors[D]);
  }
  if (hasOffset) {
    const root = Math.sqrt(rows);
    for (let d = 0; d < D; d++)
      kept[height * width + d] = (root * (mean[d] - centre[d])) / divisors[d];
    if (ones) kept[height * width + D] = root;
    targets.push((root * (mean[D] - centre[D])) / divisors[D]);
  }
  const rowsKept = new KeptRows(kept, width, targets, beforeGram);
  if (lean || height < HANDFUL) return rowsKept;
  return { gram: rowsKept.gram, xy: rowsKept.xy, yy: rowsKept.yy };
}

/**
 * The statistics of the divided columns, centred or not. The Gram matrix takes over the storage of
 * `moments.scatter`, so that the largest thing in memory is never held twice.
 */
export function intoStatistics(
  moments: Moments,
  { divisors = moments.mean.map(() => 1), centred }: { divisors?: Float64Array; centred: boolean },
  storage: Storage = {},
): Statistics {
  const { rows, mean, scatter } = moments;
  const D = mean.length - 1;
  const weight = centred ? 0 : rows;
  for (let j = 0; j <= D; j++) {
    const squares = centredSquares(moments, j) + weight * mean[j] * mean[j];
    if (Number.isFinite(squares * (1 / divisors[j]) ** 2)) continue;
    const column = j === D ? "the target" : `feature ${j + 1}`;
    throw new InputError(
      `The values of ${column} are too large to square; keep them below 1e150.`,
      { code: "too-large" },
    );
  }
  if (!scatter) {
    return statisticsOfFactor(
      moments,
      divisors,
      centred ? undefined : smallArray(D + 1),
      false,
      storage,
    );
  }
  const inverse = divisors.map((divisor) => 1 / divisor);
  const entry = (i: number, j: number): number =>
    (scatter[i * (D + 1) + j] + weight * mean[i] * mean[j]) * (inverse[i] * inverse[j]);
  const xy = Float64Array.from({ length: D }, (_, j) => entry(D, j));
  const yy = entry(D, D);
  for (let i = 0; i < D; i++) moveRow(scatter, i, weight * mean[i], mean, inverse);
  return { gram: scatter.subarray(0, D * D), xy, yy };
}

/** Row i of the Gram matrix, from that of the scatter, which is one longer and starts no earlier. */
function moveRow(
  scatter: Float64Array,
  i: number,
  sum: number,
  mean: Float64Array,
  inverse: Float64Array,
): void {
  const D = mean.length - 1;
  const own = inverse[i];
  for (let j = 0, to = i * D; j < D; j++, to++)
    scatter[to] = (scatter[to + i] + sum * mean[j]) * (own * inverse[j]);
}

/**
 * The statistics of the columns less `centre`, divided, with a column of ones as the last feature.
 * As above, the Gram matrix takes over the storage of `moments.scatter`.
 */
export function intoStatisticsWithOnes(
  moments: Moments,
  { divisors, centre }: { divisors: Float64Array; centre: Float64Array },
  storage: Storage,
): Statistics {
  const { rows, mean, scatter } = moments;
  if (!scatter) return statisticsOfFactor(moments, divisors, centre, true, storage);
  const n = mean.length;
  const D = n - 1;
  const offset = mean.map((value, j) => (value - centre[j]) / divisors[j]);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      scatter[i * n + j] =
        scatter[i * n + j] / (divisors[i] * divisors[j]) + rows * (offset[i] * offset[j]);
    }
  }
  // The ones take the target's place.
  const xy = scatter.slice(D * n, n * n);
  const yy = xy[D];
  xy[D] = rows * offset[D];
  for (let j = 0; j < D; j++) scatter[D * n + j] = scatter[j * n + D] = rows * offset[j];
  scatter[D * n + D] = rows;
  return { gram: scatter, xy, yy };
}
