import type { BlockMatrix } from "../block-matrix.js";

/** A positive semidefinite matrix. Where there is a `factor` F, with FᵀF = gram, only that is read. */
export interface Gram {
  readonly gram: Float64Array;
  readonly factor?: Float64Array;
}

export interface Edges {
  readonly size: number;
  readonly edges: BlockMatrix["edges"];
}

/**
 * blockdiag(Gₜ) + diag(diagonal) + L ⊗ diag(weights), for a graph's Laplacian L. Each Gₜ is cut
 * down to the same k `columns`. A vector holds k entries for each vertex in turn.
 */
export interface GraphMatrix {
  readonly graph: Edges;
  /** Each of this `order`. Null for zeros. */
  readonly grams: readonly Gram[] | null;
  readonly order: number;
  readonly columns: readonly number[];
  readonly diagonal: Float64Array;
  readonly weights: readonly number[];
}

/** Writes a Gram matrix's `columns` at `at`, in rows `stride` apart, where there were zeros. */
export function writeBlock(
  source: Gram,
  { order, columns }: Pick<GraphMatrix, "order" | "columns">,
  to: Float64Array,
  at: number,
  stride: number,
): void {
  const k = columns.length;
  const { factor } = source;
  if (!factor) {
    const { gram } = source;
    for (let i = 0; i < k; i++) {
      const row = columns[i] * order;
      for (let j = 0, own = at + i * stride; j < k; j++) to[own + j] = gram[row + columns[j]];
    }
    return;
  }
  for (let row = 0; row < factor.length; row += order) {
    for (let i = 0; i < k; i++) {
      const value = factor[row + columns[i]];
      for (let j = 0, own = at + i * stride; j < k; j++)
        to[own + j] += value * factor[row + columns[j]];
    }
  }
}

/** The same matrix for the solvers that need no WASM. */
export function blockMatrixOf(matrix: GraphMatrix): BlockMatrix {
  const { graph, grams, columns, weights } = matrix;
  const k = columns.length;
  const diagonal = Array.from({ length: graph.size }, (_, t) => {
    const block = new Float64Array(k * k);
    if (grams) writeBlock(grams[t], matrix, block, 0, k);
    for (let j = 0; j < k; j++) block[j * k + j] += matrix.diagonal[t * k + j];
    return block;
  });
  for (const t of graph.edges.flat())
    for (let j = 0; j < k; j++) diagonal[t][j * k + j] += weights[j];
  const indices = [...columns.keys()];
  const coupling = { rows: indices, columns: indices, values: weights.map((weight) => -weight) };
  return {
    sizes: diagonal.map(() => k),
    diagonal,
    edges: graph.edges,
    couplings: graph.edges.map(() => coupling),
  };
}
