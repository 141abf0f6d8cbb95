import { addGram } from "@slowvary/linalg";
import { emptyMoments, mostKeptRows, moveMean, padRows, widenMoments } from "./moments.js";
import type { Moments } from "./moments.js";
import { NOTHING, smallArray } from "./small-array.js";

/** A block pays for a pass over the scatter matrix, and is about as large as that at most. */
function blockRows(columns: number): number {
  return Math.max(Math.min(255, Math.max(63, columns)), mostKeptRows(columns) + 1);
}

function addRow(sum: Float64Array, weight: number, block: Float64Array, at: number): void {
  for (let j = 0; j < sum.length; j++) sum[j] += weight * block[at + j];
}

function centreRow(block: Float64Array, at: number, centre: Float64Array, root: number): void {
  for (let j = 0; j < centre.length; j++) block[at + j] = root * (block[at + j] - centre[j]);
}

/** Gathers moments from a stream of rows, a block at a time. */
export class MomentAccumulator {
  /** Of the blocks that are already summed. It is widened only when it is next needed. */
  private moments: Moments | undefined;
  /** Rows are kept relative to the first, which leaves a constant column exactly zero. */
  private origin: Float64Array | undefined;
  /** Has room for one row more than it holds, once it holds any but the first, which is zero. */
  private block: Float64Array = NOTHING;
  private readonly weights: number[] = [];
  private filled = 0;

  constructor(private columns: number) {}

  /** A row of weight 2 counts as two rows. The weight is above 0. */
  add(row: Float64Array, weight = 1): void {
    const { columns: n, origin } = this;
    if (origin) {
      const at = this.filled * n;
      if (at + 2 * n > this.block.length) this.grow();
      const block = this.block;
      for (let j = 0; j < n; j++) block[at + j] = row[j] - origin[j];
    } else {
      const first = (this.origin = smallArray(n));
      for (let j = 0; j < n; j++) first[j] = row[j];
    }
    this.weights[this.filled] = weight;
    if (++this.filled >= blockRows(n)) this.flush();
  }

  /** Grows to as many columns as `values`, which holds what the rows so far had in the new ones. */
  widen(values: ArrayLike<number>): void {
    const n = this.columns;
    const width = values.length;
    if (width === n) return;
    const { block, filled } = this;
    if (block.length > 0)
      this.block = padRows(block.subarray(0, filled * n), n, width, block.length / n);
    if (this.origin) {
      const origin = Float64Array.from(values);
      origin.set(this.origin);
      this.origin = origin;
    }
    this.columns = width;
  }

  /** The moments of all rows added. The accumulator is spent afterwards. */
  finish(): Moments {
    const { columns: n, origin, filled } = this;
    if (!origin) return emptyMoments(n);
    if (!this.moments && filled === 1) {
      return { rows: this.weights[0], mean: origin, scatter: undefined, factor: NOTHING };
    }
    if (!this.moments && filled <= mostKeptRows(n)) this.moments = this.keptRows();
    else if (filled > 0) this.flush();
    const moments = this.summed();
    for (let j = 0; j < n; j++) moments.mean[j] += origin[j];
    this.block = NOTHING;
    return moments;
  }

  private summed(): Moments {
    const { moments, columns: n } = this;
    if (moments?.mean.length === n) return moments;
    return (this.moments = moments ? widenMoments(moments, new Float64Array(n)) : emptyMoments(n));
  }

  private grow(): void {
    const n = this.columns;
    const grown = new Float64Array(Math.min(4 * this.filled + 2, blockRows(n) + 1) * n);
    grown.set(this.block);
    this.block = grown;
  }

  /** Each row after the first gives the factor one: its scatter against the mean of those before. */
  private keptRows(): Moments {
    const { columns: n, filled, weights } = this;
    const factor = this.block.slice(n, filled * n);
    const moments = { rows: weights[0], mean: smallArray(n), scatter: undefined, factor };
    for (let r = 1, at = 0; r < filled; r++, at += n) {
      for (let j = 0; j < n; j++) factor[at + j] -= moments.mean[j];
      moveMean(moments, factor, at, weights[r]);
    }
    return moments;
  }

  private flush(): void {
    const { block, weights, filled, columns: n } = this;
    const moments = this.summed();
    const centre = block.subarray(filled * n, (filled + 1) * n).fill(0);
    let total = 0;
    for (let r = 0; r < filled; r++) {
      total += weights[r];
      addRow(centre, weights[r], block, r * n);
    }
    for (let j = 0; j < n; j++) centre[j] /= total;
    for (let r = 0; r < filled; r++) centreRow(block, r * n, centre, Math.sqrt(weights[r]));
    for (let j = 0; j < n; j++) centre[j] -= moments.mean[j];
    moveMean(moments, centre, 0, total);
    // The scatter between old and new rows rides along as one more row.
    addGram(block, filled + 1, n, (moments.scatter ??= new Float64Array(n * n)));
    this.filled = 0;
  }
}
