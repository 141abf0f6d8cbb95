import { factorPanels } from "./block-cholesky.js";
import type { BlockMatrix, SlicedSolve, Solve } from "./block-matrix.js";
import { withInflation } from "./cholesky.js";
import { conjugateGradients } from "./conjugate-gradients.js";
import { planElimination, type Elimination } from "./elimination.js";
import { atOnce } from "./sliced.js";

/**
 * Prepares to solve (shift · I + weight · L) X = B, for a graph's Laplacian L and a shift above 0.
 * B has a row of `width` entries for each vertex.
 */
export function laplacianSolver(
  vertices: number,
  edges: BlockMatrix["edges"],
  width: number,
): (shift: number, weight: number) => Solve {
  const plan = planElimination(vertices, edges);
  const sizes = new Array<number>(vertices).fill(1);
  return (shift, weight) => {
    const diagonal = sizes.map(() => Float64Array.of(shift));
    for (const edge of edges) for (const t of edge) diagonal[t][0] += weight;
    const coupling = { rows: [0], columns: [0], values: [-weight] };
    const matrix = { sizes, diagonal, edges, couplings: edges.map(() => coupling) };
    if (!plan) return columnByColumn(atOnce(conjugateGradients(matrix)), vertices, width);
    const panels = withInflation((inflation) => atOnce(factorPanels(matrix, plan, inflation)));
    return (b) => substituteRows(plan, panels, width, b);
  };
}

function columnByColumn(solve: SlicedSolve, rows: number, width: number): Solve {
  const column = new Float64Array(rows);
  return (b) => {
    for (let j = 0; j < width; j++) {
      for (let t = 0; t < rows; t++) column[t] = b[t * width + j];
      atOnce(solve(column));
      for (let t = 0; t < rows; t++) b[t * width + j] = column[t];
    }
  };
}

function substituteRows(
  { order, later }: Elimination,
  panels: Float64Array[],
  width: number,
  b: Float64Array,
): void {
  const subtractRow = (to: number, factor: number, from: number): void => {
    for (let j = 0; j < width; j++) b[to * width + j] -= factor * b[from * width + j];
  };
  const divideRow = (t: number): void => {
    const reciprocal = 1 / panels[t][0];
    for (let j = t * width; j < (t + 1) * width; j++) b[j] *= reciprocal;
  };
  for (const t of order) {
    divideRow(t);
    for (let k = 0; k < later[t].length; k++) subtractRow(later[t][k], panels[t][k + 1], t);
  }
  for (let at = order.length - 1; at >= 0; at--) {
    const t = order[at];
    for (let k = 0; k < later[t].length; k++) subtractRow(t, panels[t][k + 1], later[t][k]);
    divideRow(t);
  }
}
