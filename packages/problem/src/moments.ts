import { addGram } from "@slowvary/linalg";

/** All that a fit needs of one vertex's rows. The columns are the features and then the target. */
export interface Moments {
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
  other.scatter.forEach((value, k) => (moments.scatter[k] += value));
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

/** Gathers moments from a stream of rows, a block at a time. */
export class MomentAccumulator {
  private readonly moments: Moments;
  /** Means are kept relative to the first row, which leaves a constant column exactly zero. */
  private origin: Float64Array | undefined;
  private block = new Float64Array(0);
  private filled = 0;
  private readonly blockRows: number;

  constructor(private readonly columns: number) {
    this.moments = emptyMoments(columns);
    // A block is about as large as the scatter matrix at most.
    this.blockRows = Math.min(255, Math.max(31, columns));
  }

  add(row: Float64Array): void {
    const n = this.columns;
    const origin = (this.origin ??= row.slice());
    const at = this.filled * n;
    if (at + 2 * n > this.block.length) {
      const grown = new Float64Array(Math.min(4 * at + 2 * n, (this.blockRows + 1) * n));
      grown.set(this.block);
      this.block = grown;
    }
    const block = this.block;
    for (let j = 0; j < n; j++) block[at + j] = row[j] - origin[j];
    if (++this.filled === this.blockRows) this.flush();
  }

  /** The moments of all rows added. The accumulator is spent afterwards. */
  finish(): Moments {
    if (this.filled > 0) this.flush();
    this.origin?.forEach((value, j) => (this.moments.mean[j] += value));
    this.block = new Float64Array(0);
    return this.moments;
  }

  private flush(): void {
    const { block, filled, columns: n, moments } = this;
    const centre = block.subarray(filled * n, (filled + 1) * n).fill(0);
    for (let r = 0; r < filled; r++) for (let j = 0; j < n; j++) centre[j] += block[r * n + j];
    for (let j = 0; j < n; j++) centre[j] /= filled;
    for (let r = 0; r < filled; r++) for (let j = 0; j < n; j++) block[r * n + j] -= centre[j];
    for (let j = 0; j < n; j++) centre[j] -= moments.mean[j];
    moveMean(moments, centre, filled);
    // The scatter between old and new rows rides along as one more row.
    addGram(block, filled + 1, n, moments.scatter);
    this.filled = 0;
  }
}
