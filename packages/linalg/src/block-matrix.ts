import type { Sliced } from "./sliced.js";

/** The non-zero entries of one off-diagonal block, with indices local to its two blocks. */
export interface Coupling {
  readonly rows: number[];
  readonly columns: number[];
  readonly values: number[];
}

/** A symmetric matrix with a dense block for each vertex of a graph and a sparse one for each edge. */
export interface BlockMatrix {
  /** Each block's order, which may be 0. */
  readonly sizes: readonly number[];
  readonly diagonal: readonly Float64Array[];
  readonly edges: readonly (readonly [number, number])[];
  /** For the edge (s, t): the block in the rows of s and the columns of t. */
  readonly couplings: readonly Coupling[];
}

/** Replaces b by A⁻¹b. Vectors hold the blocks one after another. */
export type Solve = (b: Float64Array) => void;
export type SlicedSolve = (b: Float64Array) => Sliced;

/** Where each block starts in a vector, and last the vector's length. */
export function blockStarts(sizes: readonly number[]): number[] {
  const starts = [0];
  for (let t = 0; t < sizes.length; t++) starts.push(starts[t] + sizes[t]);
  return starts;
}

/** product ← A·x */
export function multiplyBlocks(a: BlockMatrix, x: Float64Array, product: Float64Array): void {
  const starts = blockStarts(a.sizes);
  for (let t = 0; t < a.sizes.length; t++) {
    const n = a.sizes[t];
    const block = a.diagonal[t];
    const at = starts[t];
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += block[i * n + j] * x[at + j];
      product[at + i] = sum;
    }
  }
  for (let e = 0; e < a.edges.length; e++) {
    const { rows, columns, values } = a.couplings[e];
    const s = starts[a.edges[e][0]];
    const t = starts[a.edges[e][1]];
    for (let k = 0; k < values.length; k++) {
      product[s + rows[k]] += values[k] * x[t + columns[k]];
      product[t + columns[k]] += values[k] * x[s + rows[k]];
    }
  }
}
