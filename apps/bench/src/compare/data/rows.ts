import type { Sample } from "@slowvary/synthetic";

/** One vertex's rows in two flat arrays, which pass cheaply between processes. */
export interface Rows {
  readonly features: number;
  /** Row after row. */
  readonly values: Float64Array;
  readonly y: Float64Array;
}

export interface RowList {
  readonly X: readonly ArrayLike<number>[];
  readonly y: ArrayLike<number>;
}

/** A copy of the rows at these indices, in their order. */
export function pack({ X, y }: RowList, features: number, indices = [...X.keys()]): Rows {
  const values = new Float64Array(indices.length * features);
  indices.forEach((r, k) => values.set(X[r], k * features));
  return { features, values, y: Float64Array.from(indices, (r) => y[r]) };
}

/** Views of the same storage. */
export function unpack({ features, values, y }: Rows): Sample {
  return { X: Array.from(y, (_, r) => values.subarray(r * features, (r + 1) * features)), y };
}

/** At most `most` of the items, evenly spaced. */
export function thinned<Item>(items: readonly Item[], most: number): Item[] {
  const length = Math.min(items.length, most);
  return Array.from({ length }, (_, k) => items[Math.floor((k * items.length) / length)]);
}
