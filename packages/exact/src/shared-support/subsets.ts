import type { SharedFit } from "@slowvary/oracle/core";
import type { SharedCut, Shift } from "./perspective.js";

/** The supports that have all of `forced`, and some of `free`: a node of the tree. */
export interface Subsets {
  readonly forced: readonly number[];
  readonly free: readonly number[];
  readonly bound: number;
  /** Valid on these features, and made when so many were free. */
  readonly shift: Shift;
  readonly shiftedAt: number;
  /** Where the relaxation starts: each feature's z, and for an iterative solver the coefficients. */
  readonly z: Float64Array;
  readonly start?: SharedFit;
}

/** A cut's least value over the supports with all of `forced` and at most `slots` of `free`. */
export function lowestOf(
  { base, gains }: SharedCut,
  forced: readonly number[],
  free: readonly number[],
  slots: number,
): number {
  const largest = free
    .map((d) => gains[d])
    .sort((a, b) => b - a)
    .slice(0, slots);
  const value = [...forced.map((d) => gains[d]), ...largest].reduce(
    (rest, gain) => rest - gain,
    base,
  );
  return Number.isNaN(value) ? -Infinity : value;
}

export function ascending(features: readonly number[]): number[] {
  return features.toSorted((a, b) => a - b);
}
