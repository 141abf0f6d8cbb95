import type { Row } from "./program.js";

// Solvers' tolerances are absolute, so adapters rescale. Powers of two do that without rounding.

/** The power of two that brings the largest cost to within a factor of two below `target`. */
export function costScale(costs: Float64Array, target: number): number {
  const largest = largestMagnitude(costs);
  return largest === 0 ? 1 : powerOfTwo(target / largest);
}

/**
 * The power of two that moves a row's coefficients towards 1, if they are all small or all large.
 * A row that straddles 1 is left alone: dividing a steep cut by its largest slope would loosen the
 * tolerance on the column that carries the objective.
 */
export function rowScale({ values }: Row): number {
  let smallest = Infinity;
  let largest = 0;
  for (const value of values) {
    if (value === 0) continue;
    smallest = Math.min(smallest, Math.abs(value));
    largest = Math.max(largest, Math.abs(value));
  }
  if (largest === 0) return 1;
  if (largest < 1) return powerOfTwo(1 / largest);
  return smallest > 1 ? powerOfTwo(1 / smallest) : 1;
}

/** maxₖ |values[k]|, or 0 if there are none. */
export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

function powerOfTwo(atMost: number): number {
  return 2 ** Math.min(900, Math.floor(Math.log2(atMost)));
}
