import { blockStarts, type BlockMatrix, type Solve } from "./block-matrix.js";
import { factorPanel, solveLower, solveUpper } from "./cholesky.js";
import type { Elimination } from "./elimination.js";
import type { Sliced } from "./sliced.js";

/** Small panels are not worth a yield each. */
const LEAST_SLICE = 1e5;

/** For each vertex, the rows of its panel below the diagonal block. */
export function rowsBelow(sizes: readonly number[], plan: Elimination): number[] {
  return plan.later.map((later) => later.reduce((sum, s) => sum + sizes[s], 0));
}

/** Right-looking block Cholesky. Null if the matrix, its diagonal inflated, is not definite. */
export function* factorBlocks(
  a: BlockMatrix,
  plan: Elimination,
  inflation: number,
): Sliced<Solve | null> {
  const panels = yield* factorPanels(a, plan, inflation);
  const starts = blockStarts(a.sizes);
  return panels && ((b) => substitute(a.sizes, starts, plan, panels, b));
}

/** The factor's columns, a panel for each vertex. */
export function* factorPanels(
  a: BlockMatrix,
  plan: Elimination,
  inflation: number,
): Sliced<Float64Array[] | null> {
  const below = rowsBelow(a.sizes, plan);
  const panels = loadPanels(a, plan, below, inflation);
  const update = new Float64Array(below.reduce((most, m) => Math.max(most, m), 0) ** 2);
  let work = 0;
  for (const t of plan.order) {
    if (a.sizes[t] === 0) continue;
    if (!factorPanel(panels[t], a.sizes[t], below[t], update)) return null;
    subtractUpdate(a.sizes, plan, t, panels, update, below[t]);
    work += a.sizes[t] * (a.sizes[t] + below[t]) ** 2;
    if (work < LEAST_SLICE) continue;
    yield work;
    work = 0;
  }
  return panels;
}

export function emptyPanels(sizes: readonly number[], below: readonly number[]): Float64Array[] {
  const offsets = blockStarts(sizes.map((n, t) => (n + below[t]) * n));
  const storage = new Float64Array(offsets[sizes.length]);
  return sizes.map((_, t) => storage.subarray(offsets[t], offsets[t + 1]));
}

/** A vertex's panel is its diagonal block above the blocks of its later neighbours. */
export function loadPanels(
  a: BlockMatrix,
  plan: Elimination,
  below: number[],
  inflation: number,
): Float64Array[] {
  const panels = emptyPanels(a.sizes, below);
  a.sizes.forEach((n, t) => {
    panels[t].set(a.diagonal[t]);
    for (let i = 0; i < n; i++) panels[t][i * n + i] *= 1 + inflation;
  });
  for (let e = 0; e < a.edges.length; e++) {
    const coupling = a.couplings[e];
    const flip = plan.rank[a.edges[e][0]] < plan.rank[a.edges[e][1]];
    const first = a.edges[e][flip ? 0 : 1];
    const second = a.edges[e][flip ? 1 : 0];
    const rows = flip ? coupling.columns : coupling.rows;
    const columns = flip ? coupling.rows : coupling.columns;
    const n = a.sizes[first];
    let top = n;
    for (let k = 0; plan.later[first][k] !== second; k++) top += a.sizes[plan.later[first][k]];
    for (let k = 0; k < rows.length; k++) {
      panels[first][(top + rows[k]) * n + columns[k]] += coupling.values[k];
    }
  }
  return panels;
}

/** Subtracts the lower triangle of an m × m update from the panels of t's later neighbours. */
export function subtractUpdate(
  sizes: readonly number[],
  plan: Elimination,
  t: number,
  panels: Float64Array[],
  update: Float64Array,
  m: number,
): void {
  const later = plan.later[t];
  for (let k = 0, left = 0; k < later.length; left += sizes[later[k++]]) {
    const n = sizes[later[k]];
    const panel = panels[later[k]];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) panel[i * n + j] -= update[(left + i) * m + left + j];
    }
    // The rest of `later` lies within this neighbour's own list, in the same order.
    const own = plan.later[later[k]];
    for (let p = 0, q = k + 1, to = n, from = left + n; q < later.length; to += sizes[own[p++]]) {
      if (own[p] !== later[q]) continue;
      const height = sizes[later[q++]];
      for (let i = 0; i < height; i++, from++) {
        for (let j = 0; j < n; j++) panel[(to + i) * n + j] -= update[from * m + left + j];
      }
    }
  }
}

function substitute(
  sizes: readonly number[],
  starts: number[],
  { order, later }: Elimination,
  panels: Float64Array[],
  b: Float64Array,
): void {
  for (const t of order) {
    const n = sizes[t];
    const panel = panels[t];
    const at = starts[t];
    solveLower(panel, n, b, at);
    let row = n * n;
    for (const s of later[t]) {
      for (let i = starts[s]; i < starts[s + 1]; i++, row += n) {
        let sum = 0;
        for (let j = 0; j < n; j++) sum += panel[row + j] * b[at + j];
        b[i] -= sum;
      }
    }
  }
  for (let k = order.length - 1; k >= 0; k--) {
    const n = sizes[order[k]];
    const panel = panels[order[k]];
    const at = starts[order[k]];
    let row = n * n;
    for (const s of later[order[k]]) {
      for (let i = starts[s]; i < starts[s + 1]; i++, row += n) {
        const value = b[i];
        for (let j = 0; j < n; j++) b[at + j] -= panel[row + j] * value;
      }
    }
    solveUpper(panel, n, b, at);
  }
}
