import type { Rows } from "./rows.js";

/** Some rows without their features. */
export interface Targets {
  /** From 0 to the family's `most`. */
  readonly y: ArrayLike<number>;
  /** Each above 0. Default: ones. */
  readonly weights?: ArrayLike<number>;
  /** Added to η: the exposure's logarithm. Default: zeros. */
  readonly offsets?: ArrayLike<number>;
}

/** One vertex's rows, already checked. */
export interface VertexSample extends Targets {
  /** Row-major, with a value for each feature. */
  readonly x: ArrayLike<number>;
}

/** A copy of the rows as the solvers hold them, with a last column of ones if that is asked for. */
export function rowsOf(vertices: readonly VertexSample[], D: number, hasOnes = false): Rows {
  const starts = new Int32Array(vertices.length + 1);
  vertices.forEach(({ y }, t) => (starts[t + 1] = starts[t] + y.length));
  const column = (): Float64Array => new Float64Array(starts[vertices.length]);
  const columns = Array.from({ length: D }, column);
  const [y, weights, offsets] = [column(), column().fill(1), column()];
  vertices.forEach((own, t) => {
    const { x } = own;
    y.set(own.y, starts[t]);
    if (own.weights) weights.set(own.weights, starts[t]);
    if (own.offsets) offsets.set(own.offsets, starts[t]);
    for (let i = starts[t], at = 0; i < starts[t + 1]; i++)
      for (let d = 0; d < D; d++) columns[d][i] = x[at++];
  });
  if (hasOnes) columns.push(column().fill(1));
  return { starts, columns, y, weights, offsets };
}
