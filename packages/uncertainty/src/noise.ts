import type { Graph } from "@slowvary/problem";
import { shrinker } from "./shrink.js";

/** A fit's errors on one vertex's rows. */
export interface Residuals {
  /** Their weighted sum of squares. */
  readonly squares: number;
  readonly rows: number;
  /** The degrees of freedom that the fit took from them. */
  readonly spent: number;
}

/** With fewer degrees of freedom left in all, the errors say nothing of the noise. */
const LEAST_FREEDOM = 0.5;

/** The noise's variance in a row of weight 1 at each vertex. Undefined if the fit leaves no rows to spare. */
export function noiseOf(graph: Graph, residuals: readonly Residuals[]): Float64Array | undefined {
  const tallies = residuals.map(({ squares, rows, spent }) => ({
    sum: squares,
    freedom: Math.max(0, rows - spent),
  }));
  if (!(tallies.reduce((sum, { freedom }) => sum + freedom, 0) >= LEAST_FREEDOM)) return undefined;
  const levelAt = shrinker(graph, tallies);
  return Float64Array.from(tallies, (_, t) => levelAt(t));
}
