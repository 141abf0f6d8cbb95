import { Enumerator } from "./enumerate.js";
import type { SubsetProblem } from "./subset-problem.js";

/**
 * Among the sets one exchange away from the seeds: the best that brings in each watched index, and
 * the best that gives up each of the seeds' own. However poor, these are the first to become good
 * when the price of that one index moves.
 */
export function findGuards(
  problem: SubsetProblem,
  seeds: readonly (readonly number[])[],
  watched: readonly number[],
): number[][] {
  const n = problem.target.length;
  const least = new Float64Array(2 * n).fill(Infinity);
  const guards: number[][] = [];
  const keep = (place: number, indices: number[], value: number): void => {
    if (!(value < least[place])) return;
    least[place] = value;
    guards[place] = indices;
  };

  let kept: readonly number[] = [];
  let leaving = -1;
  const enumerator = new Enumerator(problem, {
    threshold: Infinity,
    offer(indices, value) {
      if (indices.length > kept.length) keep(indices[kept.length], indices, value);
      if (leaving >= 0) keep(n + leaving, indices, value);
    },
  });
  for (const seed of seeds) {
    const outside = watched.filter((d) => !seed.includes(d));
    for (leaving of seed.length < problem.limit ? [-1, ...seed] : seed) {
      if (problem.forced.includes(leaving)) continue;
      kept = seed.filter((d) => d !== leaving);
      enumerator.run(kept, outside, 1);
    }
  }
  return guards.filter(Boolean);
}
