import type { Moments } from "./moments.js";
import { overallSpread } from "./statistics.js";

/** How far from 0 a column lies that is not centred. */
export interface Offset {
  /** As a message gives it. */
  readonly name: string;
  /** The size of its mean over its standard deviation. Infinity if it is constant. */
  readonly ratio: number;
}

/** For each feature, and last the target, over all rows. */
export function offsetsOf(all: readonly Moments[], nameOf: (column: number) => string): Offset[] {
  const rows = all.reduce((sum, moments) => sum + moments.rows, 0);
  const { mean, squares } = overallSpread(all);
  return Array.from(squares, (sum, j) => ({
    name: nameOf(j),
    ratio: sum > 0 ? Math.abs(mean[j]) / Math.sqrt(sum / rows) : Infinity,
  }));
}
