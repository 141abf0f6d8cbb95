import { solveColumns } from "@slowvary/linalg";
import {
  dotColumns,
  multiplyGrams,
  pickColumns,
  sumsOf,
  type SharedFit,
} from "@slowvary/oracle/core";
import type { Regression } from "@slowvary/problem";
import type { JointProjection } from "./projection.js";

/** An iterative solver's steps, where a direction is wanted rather than a solution. */
export const ROUGH_STEPS = 2;
/** Of many features, only so many of the best by each of two brackets get an estimate. */
const SHORTLIST = 12;

/** Features that could be added to a fit, with a cheap estimate of each one's coefficients and gain. */
export interface Estimates {
  readonly open: readonly number[];
  /** A column for each. */
  readonly directions: Float64Array;
  readonly gains: Float64Array;
  /** Places in `open`, the largest gain first. */
  readonly ranked: readonly number[];
}

/** Each feature's best coefficients if those in use adjust as the projection has it, for at least the best `count`. */
export function estimate(
  regression: Regression,
  fit: SharedFit,
  projection: JointProjection,
  candidates: readonly number[],
  count: number,
): Estimates {
  const { features: D, graph } = regression;
  const { xy } = sumsOf(regression);
  const { ridges, smooths } = projection.penalties();
  const { squares } = projection;
  const residual = multiplyGrams(regression, fit.features, fit.coefficients);
  const diagonal = new Float64Array(residual.length);
  for (let at = 0; at < residual.length; at += D) {
    for (let d = 0, i = at; d < D; d++, i++) {
      residual[i] = xy[i] - residual[i];
      diagonal[i] = (squares[i] > 0 ? squares[i] : 0) + ridges[d];
    }
  }
  const open = shortlist(regression, candidates, SHORTLIST + count, residual, diagonal, smooths);
  const slopes = pickColumns(residual, D, open, graph.size);
  const weights = open.map((d) => smooths[d]);
  const directions = solveColumns(
    graph,
    pickColumns(diagonal, D, open, graph.size),
    weights,
    slopes,
    ROUGH_STEPS,
  );
  const gains = dotColumns(slopes, directions, open.length);
  return { open, directions, gains, ranked: [...open.keys()].sort((a, b) => gains[b] - gains[a]) };
}

/** The best by two gains that need no solve: with one coefficient for all vertices, and with each vertex moving alone. */
function shortlist(
  { features: D, graph }: Regression,
  candidates: readonly number[],
  count: number,
  residual: Float64Array,
  diagonal: Float64Array,
  smooths: Float64Array,
): readonly number[] {
  if (candidates.length <= 2 * count) return candidates;
  const [slope, curvature, alone] = [new Float64Array(D), new Float64Array(D), new Float64Array(D)];
  for (let t = 0; t < graph.size; t++) {
    const degree = graph.neighbours[t].length;
    for (let d = 0, i = t * D; d < D; d++, i++) {
      slope[d] += residual[i];
      curvature[d] += diagonal[i];
      alone[d] += residual[i] ** 2 / (diagonal[i] + degree * smooths[d]);
    }
  }
  const together = slope.map((sum, d) => sum ** 2 / curvature[d]);
  const bestBy = (gains: Float64Array): number[] => {
    const least = Float64Array.from(candidates, (d) => gains[d] || 0).sort()[
      candidates.length - count
    ];
    return candidates.filter((d) => !(gains[d] < least));
  };
  return [...new Set([...bestBy(together), ...bestBy(alone)])].sort((a, b) => a - b);
}
