import { MomentAccumulator, type Moments } from "@slowvary/problem";
import type { Feature, HeldRows } from "./held.js";
import { LOGARITHM_TERM, TARGET_TERM } from "./keeper.js";
import { writeValues } from "./plain.js";

/** Features are made a column at a time, for so many rows. */
const BLOCK_ROWS = 512;

/** Each vertex's moments of the features and a target: for the rows outside a fold, and for those in it. */
export function momentsOfHeld(
  rows: HeldRows,
  features: readonly Feature[],
  target: Float64Array,
  heldOut?: number,
): { moments: Moments[]; counts: number[] }[] {
  const D = features.length;
  const { starts, weight, fold } = rows;
  const sides = [0, 1].map(() => ({ moments: [] as Moments[], counts: [] as number[] }));
  const block = new Float64Array(BLOCK_ROWS * (D + 1));
  const views = Array.from({ length: BLOCK_ROWS }, (_, k) =>
    block.subarray(k * (D + 1), (k + 1) * (D + 1)),
  );
  for (let t = 0; t + 1 < starts.length; t++) {
    const accumulators = sides.map(() => new MomentAccumulator(D + 1));
    const counts = [0, 0];
    for (let r = starts[t]; r < starts[t + 1]; r++) {
      if (r % BLOCK_ROWS === 0) {
        const end = Math.min(rows.count, r + BLOCK_ROWS);
        features.forEach((feature, d) => writeValues(rows, feature, r, end, block, d, D + 1));
      }
      const row = views[r % BLOCK_ROWS];
      row[D] = target[r];
      const side = fold[r] === heldOut ? 1 : 0;
      accumulators[side].add(row, weight[r]);
      counts[side]++;
    }
    sides.forEach((side, k) => {
      side.moments.push(accumulators[k].finish());
      side.counts.push(counts[k]);
    });
  }
  return sides;
}

/** The same for all of a table that is larger than its sample, from the sums of its columns' bases. */
export function momentsOfSums(
  sums: readonly Moments[],
  { columns }: HeldRows,
  features: readonly Feature[],
  logarithm: boolean,
): Moments[] {
  const recipes = [
    ...features.map(({ column, at }) => ({
      constant: at(NaN),
      parts: (columns[column].basis ?? [])
        .map(({ term, value }) => ({ term, factor: at(value) - at(NaN) }))
        .filter(({ factor }) => factor !== 0),
    })),
    { constant: 0, parts: [{ term: logarithm ? LOGARITHM_TERM : TARGET_TERM, factor: 1 }] },
  ];
  const [n, m] = [sums[0].mean.length, recipes.length];
  /** Each row of a matrix of n columns, times the recipes. */
  function combine(matrix: Float64Array): Float64Array {
    const result = new Float64Array((matrix.length / n) * m);
    for (let from = 0, to = 0; from < matrix.length; from += n) {
      for (const { parts } of recipes) {
        for (const { term, factor } of parts) result[to] += factor * matrix[from + term];
        to++;
      }
    }
    return result;
  }
  return sums.map((own) => {
    const mean = combine(own.mean).map((value, d) => value + recipes[d].constant);
    if (!own.scatter)
      return { rows: own.rows, mean, scatter: undefined, factor: combine(own.factor) };
    const half = combine(own.scatter);
    const scatter = combine(half.map((_, at) => half[(at % n) * m + Math.floor(at / n)]));
    // Hats add up to 1, so a column that is constant here leaves only rounding, which may be negative.
    for (let d = 0; d < m; d++) scatter[d * m + d] = Math.max(0, scatter[d * m + d]);
    return { rows: own.rows, mean, scatter, factor: own.factor };
  });
}
