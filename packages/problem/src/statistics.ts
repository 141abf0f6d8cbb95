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
  /**
   * For a vertex of few rows: some F, row-major, with FᵀF = XᵀX. Then `gram` may be built only when
   * it is read, so code that serves large graphs uses this instead.
   */
  readonly factor?: Float64Array;
}

/** One column's sum of squares: an entry of the Gram matrix's diagonal. */
export function squaresOf(statistics: Statistics, d: number): number {
  const { factor, xy } = statistics;
  if (!factor) return statistics.gram[d * xy.length + d];
  let sum = 0;
  for (let at = d; at < factor.length; at += xy.length) sum += factor[at] ** 2;
  return sum;
}

export const SCALES = ["global", "vertex", "none"] as const;
export type Scale = (typeof SCALES)[number];

export const INTERCEPTS = ["vertex", "smooth", "none"] as const;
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

/** The population standard deviation, or 1 for a column that is constant but for rounding. */
function divisorOf(squares: number, rows: number, mean: number): number {
  const deviation = Math.sqrt(squares / rows);
  return deviation > 1e-14 * Math.abs(mean) ? deviation : 1;
}

/** What each column of each vertex is divided by. A vertex without rows takes the overall scale. */
export function divisorsOf(all: readonly Moments[], scale: Scale): Float64Array[] {
  const rows = all.reduce((sum, moments) => sum + moments.rows, 0);
  const { mean, squares } = pool(all);
  const overall = squares.map((sum, j) => (scale === "none" ? 1 : divisorOf(sum, rows, mean[j])));
  return all.map(({ rows, mean, scatter }) =>
    scale === "vertex" && rows > 0
      ? mean.map((centre, j) => divisorOf(scatter[j * mean.length + j], rows, centre))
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
    throw new InputError(
      `The values of ${column} are too large to square; keep them below 1e150.`,
      { code: "too-large" },
    );
  }
  const xy = Float64Array.from({ length: D }, (_, j) => entry(D, j));
  const yy = entry(D, D);
  for (let i = 0; i < D; i++) for (let j = 0; j < D; j++) scatter[i * D + j] = entry(i, j);
  return { gram: scatter.subarray(0, D * D), xy, yy };
}

/**
 * The statistics of the columns less `centre`, divided, with a column of ones as the last feature.
 * As above, the Gram matrix takes over the storage of `moments.scatter`.
 */
export function intoStatisticsWithOnes(
  { rows, mean, scatter }: Moments,
  { divisors, centre }: { divisors: Float64Array; centre: Float64Array },
): Statistics {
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
