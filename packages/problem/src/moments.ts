import { addGram } from "@slowvary/linalg";

/** All that a fit needs of one vertex's rows. The columns are the features and then the target. */
export interface Moments {
  /** The number of rows, or their total weight. */
  rows: number;
  readonly mean: Float64Array;
  /** Σ (row − mean)(row − mean)ᵀ, row-major. Centred, so that a large offset costs no digits. */
  readonly scatter: Float64Array;
}

export function emptyMoments(columns: number): Moments {
  return { rows: 0, mean: new Float64Array(columns), scatter: new Float64Array(columns ** 2) };
}

/** Adds the rows summarised in `other` to `moments`. */
export function mergeMoments(moments: Moments, other: Moments): void {
  if (other.rows === 0) return;
  const between = other.mean.map((mean, j) => mean - moments.mean[j]);
  moveMean(moments, between, other.rows);
  addGram(between, 1, between.length, moments.scatter);
  for (let k = 0; k < other.scatter.length; k++) moments.scatter[k] += other.scatter[k];
}

/**
 * Takes in `rows` rows whose mean lies `offset` from the current one, and scales `offset` so that
 * its outer product is the scatter between the two groups.
 */
function moveMean(moments: Moments, offset: Float64Array, rows: number): void {
  const share = rows / (moments.rows + rows);
  const weight = Math.sqrt(moments.rows * share);
  for (let j = 0; j < offset.length; j++) {
    moments.mean[j] += share * offset[j];
    offset[j] *= weight;
  }
  moments.rows += rows;
}

/** The same rows with as many columns as `values`, whose later entries fill the new ones. */
export function widenMoments(moments: Moments, values: ArrayLike<number>): Moments {
  const [n, width] = [moments.mean.length, values.length];
  if (n === width) return moments;
  const mean = Float64Array.from(values);
  mean.set(moments.mean);
  const scatter = new Float64Array(width ** 2);
  for (let i = 0; i < n; i++) scatter.set(moments.scatter.subarray(i * n, (i + 1) * n), i * width);
  return { rows: moments.rows, mean, scatter };
}

/** Gathers moments from a stream of rows, a block at a time. */
export class MomentAccumulator {
  private moments: Moments;
  /** Means are kept relative to the first row, which leaves a constant column exactly zero. */
  private origin: Float64Array | undefined;
  private block = new Float64Array(0);
  private readonly weights: number[] = [];
  private filled = 0;

  constructor(private columns: number) {
    this.moments = emptyMoments(columns);
  }

  /** A row of weight 2 counts as two rows. The weight is above 0. */
  add(row: Float64Array, weight = 1): void {
    const n = this.columns;
    const origin = (this.origin ??= row.slice(0, n));
    // A block is about as large as the scatter matrix at most.
    const blockRows = Math.min(255, Math.max(63, n));
    const at = this.filled * n;
    if (at + 2 * n > this.block.length) {
      const grown = new Float64Array(Math.min(4 * at + 2 * n, (blockRows + 1) * n));
      grown.set(this.block);
      this.block = grown;
    }
    const block = this.block;
    for (let j = 0; j < n; j++) block[at + j] = row[j] - origin[j];
    this.weights[this.filled] = weight;
    if (++this.filled === blockRows) this.flush();
  }

  /** Grows to as many columns as `values`, which holds what the rows so far had in the new ones. */
  widen(values: ArrayLike<number>): void {
    if (values.length === this.columns) return;
    if (this.filled > 0) this.flush();
    this.moments = widenMoments(this.moments, new Float64Array(values.length));
    if (this.origin) {
      const origin = Float64Array.from(values);
      origin.set(this.origin);
      this.origin = origin;
    }
    this.columns = values.length;
  }

  /** The moments of all rows added. The accumulator is spent afterwards. */
  finish(): Moments {
    if (this.filled > 0) this.flush();
    this.origin?.forEach((value, j) => (this.moments.mean[j] += value));
    this.block = new Float64Array(0);
    return this.moments;
  }

  private flush(): void {
    const { block, weights, filled, columns: n, moments } = this;
    const centre = block.subarray(filled * n, (filled + 1) * n).fill(0);
    let total = 0;
    for (let r = 0; r < filled; r++) {
      const weight = weights[r];
      total += weight;
      for (let j = 0; j < n; j++) centre[j] += weight * block[r * n + j];
    }
    for (let j = 0; j < n; j++) centre[j] /= total;
    for (let r = 0; r < filled; r++) {
      const root = Math.sqrt(weights[r]);
      for (let j = 0; j < n; j++) block[r * n + j] = root * (block[r * n + j] - centre[j]);
    }
    for (let j = 0; j < n; j++) centre[j] -= moments.mean[j];
    moveMean(moments, centre, total);
    // The scatter between old and new rows rides along as one more row.
    addGram(block, filled + 1, n, moments.scatter);
    this.filled = 0;
  }
}
