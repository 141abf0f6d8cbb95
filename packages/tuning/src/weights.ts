import { sumsOf } from "@slowvary/oracle/core";
import type { Fold } from "./fold.js";

/** Weights lie on a ladder of 1, 3, 10, 30, …, so that they read well and repeat. */
export function rung(step: number): number {
  return Number(`${step % 2 === 0 ? 1 : 3}e${Math.floor(step / 2)}`);
}

export function stepOf(weight: number): number {
  return Math.round(2 * Math.log10(weight));
}

/** The rungs that a search may reach, either side of the unit: 1e-5 to 1e5 times it. */
const REACH = 10;

/**
 * A typical feature's sum of squares at a vertex, which is the scale of both weights. For scaled
 * data, it is about the rows a vertex.
 */
export function unitOf(folds: readonly Fold[]): number {
  const { regression } = folds[0].training;
  const { features: D, vertices } = regression;
  const { squares } = sumsOf(regression);
  const sums = Array.from({ length: D }, (_, d) =>
    vertices.reduce((sum, _, t) => sum + squares[t * D + d], 0),
  );
  const varying = sums.filter((sum) => sum > 0).sort((a, b) => a - b);
  return varying[varying.length >> 1] / vertices.length || 1;
}

/** Walks up or down the ladder from a weight while each rung saves more than `least` asks of the error so far. */
export async function walk(
  from: number,
  unit: number,
  least: (error: number, direction: 1 | -1) => number,
  errorAt: (weight: number) => number | Promise<number>,
): Promise<number> {
  let best = { weight: from, error: await errorAt(from) };
  for (const direction of [1, -1] as const) {
    // One flat rung is crossed, since the error has plateaus where a weight is too small to act.
    for (let step = stepOf(from) + direction, misses = 0; misses < 2; step += direction) {
      if (Math.abs(step - stepOf(unit)) > REACH) break;
      const error = await errorAt(rung(step));
      if (error < best.error - least(best.error, direction))
        [best, misses] = [{ weight: rung(step), error }, 0];
      else misses += error > best.error + least(best.error, 1) ? 2 : 1;
    }
    if (best.weight !== from) break;
  }
  return best.weight;
}
