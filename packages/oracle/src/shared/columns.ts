// Vectors for one support at all vertices: each vertex in turn has an entry for each listed feature.
import { addRows } from "@slowvary/linalg";
import { mergeVertices, squaresOf, type Graph, type Regression } from "@slowvary/problem";

type Data = Pick<Regression, "features" | "vertices">;

/** For every vertex and feature. */
export interface Sums {
  readonly xy: Float64Array;
  /** The Gram matrices' diagonals. */
  readonly squares: Float64Array;
  /** Over all vertices. */
  readonly yy: number;
}

const known = new WeakMap<Data["vertices"], Sums>();

export function sumsOf({ features: D, vertices }: Data): Sums {
  let sums = known.get(vertices);
  if (sums) return sums;
  const xy = new Float64Array(vertices.length * D);
  const squares = new Float64Array(xy.length);
  let yy = 0;
  vertices.forEach((vertex, t) => {
    xy.set(vertex.xy, t * D);
    for (let d = 0; d < D; d++) squares[t * D + d] = squaresOf(vertex, d);
    yy += vertex.yy;
  });
  known.set(vertices, (sums = { xy, squares, yy }));
  return sums;
}

/** Some columns of a vector that has `width` of them. A place of −1 gives zeros. */
export function pickColumns(
  x: Float64Array,
  width: number,
  places: readonly number[],
  size: number,
): Float64Array {
  const k = places.length;
  const picked = new Float64Array(size * k);
  for (let j = 0; j < k; j++) {
    if (places[j] < 0) continue;
    for (let t = 0, from = places[j]; t < size; t++, from += width) picked[t * k + j] = x[from];
  }
  return picked;
}

/** Gₜ·xₜ at each vertex, for an x on the features `from`. It is read on the features `to`, or on all. */
export function multiplyGrams(
  { features: D, vertices }: Data,
  from: readonly number[],
  x: Float64Array,
  to?: readonly number[],
): Float64Array {
  const k = from.length;
  const n = to?.length ?? D;
  const product = new Float64Array(vertices.length * n);
  const gramRows = Int32Array.from(from, (d) => d * D);
  let factorRows = new Int32Array(0);
  let weights = new Float64Array(k);
  // The product is a sum of rows: the Gram matrix's weighted by x, or the factor's by what x fits.
  for (let t = 0; t < vertices.length; t++) {
    const { factor } = vertices[t];
    const count = factor ? factor.length / D : k;
    if (factor && count > factorRows.length) {
      factorRows = Int32Array.from({ length: count }, (_, r) => r * D);
      weights = new Float64Array(Math.max(k, count));
    }
    if (factor) fitRows(factor, D, from, x, t * k, weights);
    else for (let i = 0; i < k; i++) weights[i] = x[t * k + i];
    const matrix = factor ?? vertices[t].gram;
    const starts = factor ? factorRows : gramRows;
    if (!to) addRows(matrix, starts, weights, count, D, product, t * D);
    for (let r = 0; to && r < count; r++) {
      for (let j = 0; j < n; j++) product[t * n + j] += weights[r] * matrix[starts[r] + to[j]];
    }
  }
  return product;
}

/** fitted ← F·x, for the x from `at`. */
function fitRows(
  factor: Float64Array,
  D: number,
  from: readonly number[],
  x: Float64Array,
  at: number,
  fitted: Float64Array,
): void {
  for (let row = 0, r = 0; row < factor.length; row += D, r++) {
    let sum = 0;
    for (let i = 0; i < from.length; i++) sum += factor[row + from[i]] * x[at + i];
    fitted[r] = sum;
  }
}

/** L·x, for each of `width` columns. Differences come first, so that a constant gives exactly 0. */
export function multiplyLaplacian({ edges }: Graph, x: Float64Array, width: number): Float64Array {
  const product = new Float64Array(x.length);
  for (let e = 0; e < edges.length; e++) {
    const s = edges[e][0] * width;
    const t = edges[e][1] * width;
    for (let j = 0; j < width; j++) {
      const difference = x[s + j] - x[t + j];
      product[s + j] += difference;
      product[t + j] -= difference;
    }
  }
  return product;
}

/** The inner product of each column of a with the same of b. */
export function dotColumns(a: Float64Array, b: Float64Array, width: number): Float64Array {
  const sums = new Float64Array(width);
  for (let at = 0; at < a.length; at += width)
    for (let j = 0; j < width; j++) sums[j] += a[at + j] * b[at + j];
  return sums;
}

const pooled = new WeakMap<Data["vertices"], Float64Array>();

/** The Gram matrix of all rows. */
export function pooledGram(data: Data & Pick<Regression, "graph">): Float64Array {
  let gram = pooled.get(data.vertices);
  if (!gram) pooled.set(data.vertices, (gram = mergeVertices(data).vertices[0].gram));
  return gram;
}
