/** A shape's least-squares problem, given its strengths. Its error falls by 2·bᵀy − yᵀAy. */
export interface ShapeProblem {
  readonly strengths: Float64Array;
  readonly b: Float64Array;
  /** How the pull on y differs between the parts of the rows: for each, its own less its share of all. */
  readonly spreads: readonly Float64Array[];
  /** The variance of a row's error. */
  readonly noise: number;
}

export interface Smoothed {
  readonly y: Float64Array;
  /** Its effective number of parameters. */
  readonly freedom: number;
  /** Of many parameters that are each barely free: about a third of how far their gain on pure noise scatters, in units of the noise. */
  readonly doubt?: number;
  /** The noise as this column meets it, which is more than a row's where rows err together. */
  readonly noise: number;
  /** Whether it is a straight line. */
  readonly isStraight: boolean;
}

/** Fits a shape under a penalty, whose weight it learns from call to call. */
export type Smoother = (problem: ShapeProblem) => Smoothed;

/**
 * For independent rows, the parts' pulls scatter by noise · A. `scatter` is their size in a metric H,
 * and `freedom` the trace of H·A.
 */
export function noiseMet(
  { spreads, noise }: ShapeProblem,
  scatter: number,
  freedom: number,
): number {
  const parts = spreads.length;
  if (parts < 2 || !(freedom > 1e-6)) return noise;
  // A line gives few degrees of freedom to judge by, so the row's noise counts for two.
  const seen = freedom * (parts - 1);
  return Math.max(noise, (scatter * parts + 2 * noise) / (seen + 2));
}
