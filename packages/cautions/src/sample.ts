import type { HeldColumn, HeldRows } from "@slowvary/statistics";

/** Held rows, and what a model makes of them in the target's own units. */
export interface PredictedSample {
  readonly rows: HeldRows;
  /** The columns behind the features that the model uses. */
  readonly used: readonly HeldColumn[];
  readonly fitted: Float64Array;
  /** If it was tuned: by the fold that held the row out, or NaN if none did. */
  readonly heldOut?: Float64Array;
  /** For a yes-or-no or count target that was not tuned: the whole deviance of each vertex's own mean or rate. */
  readonly meansDeviance?: number;
}

/** At most so many of the rows, spread over all of them. The golden ratio keeps clear of any cycle in their order. */
export function spreadRows(count: number, most: number): number[] {
  if (count <= most) return [...Array(count).keys()];
  const within = (k: number): number => (k * 0.618_033_988_75) % 1;
  return Array.from({ length: most }, (_, k) => Math.floor(((k + within(k)) * count) / most));
}

export function sumOf(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

export function medianOf(values: Float64Array): number {
  return values.toSorted()[values.length >> 1];
}

/** Σ (value − mean)². */
export function squaresOf(values: Float64Array): number {
  const mean = sumOf(values) / values.length;
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
}

export interface Group {
  readonly key: number;
  count: number;
  mean: number;
}

/** The values' mean for each key, by ascending key, and their sum of squares about those means. */
export function groupsOf(
  keys: Float64Array,
  values: Float64Array,
): { groups: Group[]; within: number } {
  const groups = new Map<number, Group>();
  let within = 0;
  keys.forEach((key, r) => {
    let group = groups.get(key);
    if (!group) groups.set(key, (group = { key, count: 0, mean: 0 }));
    const offset = values[r] - group.mean;
    group.mean += offset / ++group.count;
    within += offset * (values[r] - group.mean);
  });
  return { groups: [...groups.values()].sort((a, b) => a.key - b.key), within };
}

export function valuesAt(values: Float64Array, rows: readonly number[]): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let k = 0; k < rows.length; k++) picked[k] = values[rows[k]];
  return picked;
}
