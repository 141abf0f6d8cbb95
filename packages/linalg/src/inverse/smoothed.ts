import type { BlockMatrix, Coupling } from "../block-matrix.js";
import type { Network } from "../graph/network.js";

/** A square block for each vertex. They are made on request, since a large graph's would fill the memory. */
export type Blocks = (vertex: number) => Float64Array;

/**
 * The smoothing of some columns at each vertex. An edge adds its strength times weight · (xₛ − xₜ)² for
 * each column that both its ends have.
 */
export interface Smoothing {
  readonly network: Network;
  /** Each vertex's, ascending. */
  readonly columns: readonly (readonly number[])[];
  /** Each column's. */
  readonly weights: ArrayLike<number>;
}

/** Adds to each block the smoothing toward the neighbours that lack a column, and so have 0 for it. */
export function anchored({ network, columns, weights }: Smoothing, blocks: Blocks): Blocks {
  return (t) => {
    const [own, block] = [columns[t], blocks(t)];
    for (let e = network.first[t]; e < network.first[t + 1]; e++) {
      const others = columns[network.neighbour[e]];
      for (let i = 0; others !== own && i < own.length; i++) {
        if (others[i] !== own[i] && !others.includes(own[i]))
          block[i * (own.length + 1)] += weights[own[i]];
      }
    }
    return block;
  };
}

/** The weights that hold a vertex's columns to its neighbours'. */
export function pullOn({ network, columns, weights }: Smoothing, t: number): Float64Array {
  const own = columns[t];
  const pull = new Float64Array(own.length);
  for (let e = network.first[t]; e < network.first[t + 1]; e++) {
    const others = columns[network.neighbour[e]];
    for (let i = 0, j = 0; i < own.length; i++) {
      while (j < others.length && others[j] < own[i]) j++;
      if (others[j] === own[i]) pull[i] += network.strength[e] * weights[own[i]];
    }
  }
  return pull;
}

/** Changes the block, and gives it. */
export function addToDiagonal(block: Float64Array, diagonal: Float64Array): Float64Array {
  for (let i = 0; i < diagonal.length; i++) block[i * (diagonal.length + 1)] += diagonal[i];
  return block;
}

/** blockdiag(blocks) plus the smoothing. */
export function smoothedMatrix(smoothing: Smoothing, blocks: Blocks): BlockMatrix {
  const { network, columns, weights } = smoothing;
  const couplings = network.edges.map(([s, t], e) => {
    const coupling: Coupling = { rows: [], columns: [], values: [] };
    columns[s].forEach((column, i) => {
      const j = columns[t].indexOf(column);
      if (j < 0) return;
      coupling.rows.push(i);
      coupling.columns.push(j);
      coupling.values.push(-(network.strengths?.[e] ?? 1) * weights[column]);
    });
    return coupling;
  });
  return {
    sizes: columns.map(({ length }) => length),
    diagonal: columns.map((_, t) => addToDiagonal(blocks(t), pullOn(smoothing, t))),
    edges: network.edges,
    couplings,
  };
}
