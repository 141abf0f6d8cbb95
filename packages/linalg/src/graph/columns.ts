import type { Edges } from "./matrix.js";
import { Network, type Pattern } from "./network.js";
import { graphSolver } from "./solver.js";

/** On a large graph, this many columns go to the iterative solver at once. */
const BATCH = 16;

/**
 * Solves (diag(column j of `diagonal`) + weights[j] · L) x = column j of b, for every j. Both have a
 * row for each vertex, and the diagonal is positive. Where fill is heavy, it takes `steps` iterations.
 */
export function solveColumns(
  graph: Edges,
  diagonal: Float64Array,
  weights: readonly number[],
  b: Float64Array,
  steps?: number,
): Float64Array {
  const network = Network.of(graph);
  if (network.pattern) return eliminate(network, network.pattern, diagonal, weights, b);
  const width = weights.length;
  const all = new Float64Array(b.length);
  for (let from = 0; from < width; from += BATCH) {
    const own = weights.slice(from, from + BATCH);
    const k = own.length;
    const batchOf = (whole: Float64Array): Float64Array => {
      const part = new Float64Array(graph.size * k);
      for (let t = 0; t < graph.size; t++)
        for (let j = 0; j < k; j++) part[t * k + j] = whole[t * width + from + j];
      return part;
    };
    const columns = [...own.keys()];
    const matrix = {
      graph,
      grams: null,
      order: k,
      columns,
      diagonal: batchOf(diagonal),
      weights: own,
    };
    const { x } = graphSolver(matrix).solve(batchOf(b), { steps });
    for (let t = 0; t < graph.size; t++)
      for (let j = 0; j < k; j++) all[t * width + from + j] = x[t * k + j];
  }
  return all;
}

/**
 * Gaussian elimination that keeps each edge's weight and each vertex's own diagonal apart. It only
 * adds positive numbers to them, so a light diagonal is not lost beside a heavy weight.
 */
function eliminate(
  { size, strength }: Network,
  { order, start, rowOf, slotOf }: Pattern,
  diagonal: Float64Array,
  weights: readonly number[],
  b: Float64Array,
): Float64Array {
  const n = weights.length;
  // A column's first slot holds the reciprocal of its pivot, and the others its edges' weights.
  const slots = new Float64Array(rowOf.length * n);
  for (let e = 0; e < slotOf.length; e++) {
    for (let j = 0; j < n && slotOf[e] >= 0; j++)
      slots[slotOf[e] * n + j] = strength[e] * weights[j];
  }
  const [own, x, share] = [diagonal.slice(), b.slice(), new Float64Array(n)];
  for (let c = 0; c < size; c++) {
    const at = order[c] * n;
    const pivot = start[c] * n;
    for (let j = 0; j < n; j++) {
      let sum = own[at + j];
      for (let p = start[c] + 1; p < start[c + 1]; p++) sum += slots[p * n + j];
      slots[pivot + j] = 1 / sum;
    }
    for (let p = start[c] + 1; p < start[c + 1]; p++) {
      const to = order[rowOf[p]] * n;
      for (let j = 0; j < n; j++) {
        share[j] = slots[p * n + j] * slots[pivot + j];
        own[to + j] += share[j] * own[at + j];
        x[to + j] += share[j] * x[at + j];
      }
      for (let q = p + 1, slot = start[rowOf[p]]; q < start[c + 1]; q++) {
        while (rowOf[slot] !== rowOf[q]) slot++;
        for (let j = 0; j < n; j++) slots[slot * n + j] += share[j] * slots[q * n + j];
      }
    }
  }
  for (let c = size - 1; c >= 0; c--) {
    const at = order[c] * n;
    for (let p = start[c] + 1; p < start[c + 1]; p++) {
      const from = order[rowOf[p]] * n;
      for (let j = 0; j < n; j++) x[at + j] += slots[p * n + j] * x[from + j];
    }
    for (let j = 0; j < n; j++) x[at + j] *= slots[start[c] * n + j];
  }
  return x;
}
