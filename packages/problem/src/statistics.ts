import { InputError } from "./input-error.js";
import type { Moments } from "./moments.js";

/** How one vertex's rows enter the objective: ‖y − Xβ‖² = yy − 2·xyᵀβ + βᵀ·gram·β. */
export interface Statistics {
  /** XᵀX, row-major. */
  readonly gram: Float64Array;
  /** Xᵀy. */
  readonly xy: Float64Array;
  /** yᵀy. */
  readonly yy: number;
}

export const SCALES = ["global", "vertex", "none"] as const;
export type Scale = (typeof SCALES)[number];

export const INTERCEPTS = ["vertex", "none"] as const;
export type Intercept = (typeof INTERCEPTS)[number];

/** The mean and the centred sum of squares of each column, over all vertices' rows. */
export function pool(all: readonly Moments[]): { mean: Float64Array; squares: Float64Array } {
  const n = all[0].mean.length;
  const mean = new Float64Array(n);
  const squares = new Float64Array(n);
  let rows = 0;
  for (const moments of all) {
    if (moments.rows === 0) continue;
    const share = moments.rows / (rows + moments.rows);
    for (let j = 0; j < n; j++) {
      const offset = moments.mean[j] - mean[j];
      squares[j] += moments.scatter[j * n + j] + rows * share * offset * offset;
      mean[j] += share * offset;
    }
    rows += moments.rows;
  }
  return { mean, squares };
}

/** What each column of each vertex is divided by. A vertex without rows takes the overall scale. */
export function divisorsOf(all: readonly Moments[], scale: Scale): Float64Array[] {
  const deviation = (squares: number, rows: number): number => Math.sqrt(squares / rows) || 1;
  const rows = all.reduce((sum, moments) => sum + moments.rows, 0);
  const overall = pool(all).squares.map((sum) => (scale === "none" ? 1 : deviation(sum, rows)));
  return all.map(({ rows, scatter }) =>
    scale === "vertex" && rows > 0
      ? overall.map((_, j) => deviation(scatter[j * overall.length + j], rows))
      : overall,
  );
}

/**
 * The statistics of the divided columns, centred or not. The Gram matrix takes over the storage of
 * `moments.scatter`, so that the largest thing in memory is never held twice.
 */
export function intoStatistics(
  { rows, mean, scatter }: Moments,
  { divisors, centred }: { divisors?: Float64Array; centred: boolean },
): Statistics {
  const D = mean.length - 1;
  const weight = centred ? 0 : rows;
  const inverse = mean.map((_, j) => 1 / (divisors?.[j] ?? 1));
  const entry = (i: number, j: number): number =>
    (scatter[i * (D + 1) + j] + weight * mean[i] * mean[j]) * (inverse[i] * inverse[j]);
  for (let j = 0; j <= D; j++) {
    if (Number.isFinite(entry(j, j))) continue;
    const column = j === D ? "the target" : `feature ${j + 1}`;
    throw new InputError(`The values of ${column} are too large to square; keep them below 1e150.`);
  }
  const xy = Float64Array.from({ length: D }, (_, j) => entry(D, j));
  const yy = entry(D, D);
  for (let i = 0; i < D; i++) for (let j = 0; j < D; j++) scatter[i * D + j] = entry(i, j);
  return { gram: scatter.subarray(0, D * D), xy, yy };
}
