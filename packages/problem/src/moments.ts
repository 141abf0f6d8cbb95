import { addGram, addScaled } from "@slowvary/linalg";
import { NOTHING } from "./small-array.js";

/**
 * All that a fit needs of one vertex's rows. The columns are the features and then the target.
 * Their scatter, Σ (row − mean)(row − mean)ᵀ, is centred, so that a large offset costs no digits.
 */
export interface Moments {
  /** The number of rows, or their total weight. */
  rows: number;
  readonly mean: Float64Array;
  /** The scatter, row-major, unless the rows are few. */
  scatter: Float64Array | undefined;
  /** If they are few: F, row-major and one row shorter, with FᵀF the scatter. Otherwise empty. */
  factor: Float64Array;
}

/** With so few rows, a product with them is about as quick as one with their square matrix. */
export const HANDFUL = 8;

/** The most rows that are kept as rows: beyond a quarter of the matrix, they save too little. */
export function mostKeptRows(columns: number): number {
  return Math.min(columns, Math.max(HANDFUL, columns >> 2));
}

export function emptyMoments(columns: number): Moments {
  return { rows: 0, mean: new Float64Array(columns), scatter: undefined, factor: NOTHING };
}

/** The scatter as a matrix, which is the moments' own if they hold one. */
export function scatterOf({ mean, scatter, factor }: Moments): Float64Array {
  return scatter ?? gramOf(factor, mean.length);
}

/** FᵀF, for an F of n columns. */
export function gramOf(factor: Float64Array, n: number): Float64Array {
  const gram = new Float64Array(n * n);
  if (factor.length > 0) addGram(factor, factor.length / n, n, gram);
  return gram;
}

/** One column's centred sum of squares. */
export function centredSquares({ mean, scatter, factor }: Moments, j: number): number {
  if (scatter) return scatter[j * mean.length + j];
  let sum = 0;
  for (let at = j; at < factor.length; at += mean.length) sum += factor[at] * factor[at];
  return sum;
}

/** Adds the rows summarised in `others` to `moments`. */
export function mergeMoments(moments: Moments, others: readonly Moments[]): void {
  const n = moments.mean.length;
  const parts = others.filter(({ rows }) => rows > 0);
  if (parts.length === 0) return;
  // Each part brings its own rows, and one for the scatter between it and those before it.
  const length = parts.reduce((sum, { factor }) => sum + factor.length + n, moments.factor.length);
  const factor = new Float64Array(moments.rows > 0 ? length : length - n);
  factor.set(moments.factor);
  let at = moments.factor.length;
  for (const part of parts) {
    if (moments.rows > 0) {
      for (let j = 0; j < n; j++) factor[at + j] = part.mean[j] - moments.mean[j];
      moveMean(moments, factor, at, part.rows);
      at += n;
    } else {
      moments.mean.set(part.mean);
      moments.rows = part.rows;
    }
    factor.set(part.factor, at);
    at += part.factor.length;
    if (part.scatter) addScaled((moments.scatter ??= new Float64Array(n * n)), 1, part.scatter);
  }
  if (moments.scatter || factor.length >= n * mostKeptRows(n)) {
    addGram(factor, factor.length / n, n, (moments.scatter ??= new Float64Array(n * n)));
  }
  moments.factor = moments.scatter ? NOTHING : factor;
}

/** The rows of one or more parts, which stay as they are. A lone part is returned itself. */
export function unionOf(parts: readonly Moments[]): Moments {
  if (parts.length === 1) return parts[0];
  const union = emptyMoments(parts[0].mean.length);
  mergeMoments(union, parts);
  return union;
}

/**
 * Takes in `rows` rows whose mean is offset from the current one by the row of `offsets` that starts
 * at `at`, and scales that row so that its outer product is the scatter between the two groups.
 */
export function moveMean(moments: Moments, offsets: Float64Array, at: number, rows: number): void {
  const { mean } = moments;
  const share = rows / (moments.rows + rows);
  const weight = Math.sqrt(moments.rows * share);
  for (let j = 0; j < mean.length; j++) {
    mean[j] += share * offsets[at + j];
    offsets[at + j] *= weight;
  }
  moments.rows += rows;
}

/** The same rows with as many columns as `values`, whose later entries fill the new ones. */
export function widenMoments(moments: Moments, values: ArrayLike<number>): Moments {
  const [n, width] = [moments.mean.length, values.length];
  if (n === width) return moments;
  const mean = Float64Array.from(values);
  mean.set(moments.mean);
  const { rows, scatter, factor } = moments;
  return {
    rows,
    mean,
    scatter: scatter && padRows(scatter, n, width, width),
    factor: padRows(factor, n, width, factor.length / n),
  };
}

/** A matrix of n columns, in the corner of one of zeros with `width` columns and `height` rows. */
export function padRows(
  matrix: Float64Array,
  n: number,
  width: number,
  height: number,
): Float64Array {
  if (height === 0) return NOTHING;
  const padded = new Float64Array(height * width);
  for (let from = 0, to = 0; from < matrix.length; from += n, to += width) {
    for (let j = 0; j < n; j++) padded[to + j] = matrix[from + j];
  }
  return padded;
}
