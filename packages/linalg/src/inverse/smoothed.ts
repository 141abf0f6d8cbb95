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
  /** For each vertex, the weights that hold its columns to 0. */
  readonly anchors: readonly Float64Array[];
}

/** The smoothing in which a column that a vertex lacks counts as 0 there. */
export function anchored(edges: Omit<Smoothing, "anchors">): Smoothing {
  const { network, columns, weights } = edges;
  const anchors = columns.map((own, t) => {
    const anchor = new Float64Array(own.length);
    for (let e = network.first[t]; e < network.first[t + 1]; e++) {
      const others = columns[network.neighbour[e]];
      for (let i = 0; i < own.length; i++)
        if (others[i] !== own[i] && !others.includes(own[i])) anchor[i] += weights[own[i]];
    }
    return anchor;
  });
  return { ...edges, anchors };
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

/** Adds the smoothing's diagonal to a vertex's block, and gives that. */
export function addSmoothing(
  block: Float64Array,
  smoothing: Smoothing,
  t: number,
  pull = pullOn(smoothing, t),
): Float64Array {
  const anchor = smoothing.anchors[t];
  for (let i = 0; i < pull.length; i++) block[i * (pull.length + 1)] += pull[i] + anchor[i];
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
    diagonal: columns.map((_, t) => addSmoothing(blocks(t), smoothing, t)),
    edges: network.edges,
    couplings,
  };
}
