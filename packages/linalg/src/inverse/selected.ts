import {
  emptyPanels,
  factorPanels,
  loadPanels,
  rowsBelow,
  subtractUpdate,
} from "../block-cholesky.js";
import type { BlockMatrix } from "../block-matrix.js";
import { invertCholesky, solveUpper, withInflation } from "../cholesky.js";
import { mirrorLower } from "../dense.js";
import type { Elimination } from "../elimination.js";
import { addProduct, setProduct, transposed, viewOf, type View } from "../product.js";
import { atOnce } from "../sliced.js";

export interface SelectedInverse {
  /** The diagonal blocks of A⁻¹. */
  readonly diagonal: readonly Float64Array[];
  /** Those of A⁻¹BA⁻¹, for a symmetric B with A's sizes and edges. */
  sandwich(b: BlockMatrix): Float64Array[];
}

/** A vertex's columns of a matrix with the factor's pattern: its own block, and those of its later neighbours. */
interface Column {
  readonly top: View;
  readonly below: View;
}

/**
 * Takahashi's recursion, which finds Z = A⁻¹ on the pattern of A's factor alone. With a vertex's pivot
 * D, the blocks C below it, M = C·D⁻¹ and l its later neighbours: Zₗₜ = −Zₗₗ·M and Zₜₜ = D⁻¹ − MᵀZₗₜ.
 * A⁻¹BA⁻¹ is minus the derivative of (A + εB)⁻¹, so it comes from differentiating each step.
 */
export function invertSelected(a: BlockMatrix, plan: Elimination): SelectedInverse {
  const { sizes } = a;
  const heights = rowsBelow(sizes, plan);
  const columnsOf = (panels: Float64Array[]): Column[] =>
    sizes.map((n, t) => ({
      top: viewOf(panels[t].subarray(0, n * n), n),
      below: viewOf(panels[t].subarray(n * n), heights[t], n),
    }));
  const backwards = plan.order.filter((t) => sizes[t] > 0).reverse();
  const widest = sizes.reduce((most, n, t) => Math.max(most, n, heights[t]), 0);
  const scratch = new Float64Array(widest ** 2);
  const among = (t: number, columns: readonly Column[]): View =>
    gatherLater(sizes, plan, t, columns, viewOf(scratch.subarray(0, heights[t] ** 2), heights[t]));

  const factors = columnsOf(withInflation((share) => atOnce(factorPanels(a, plan, share))));
  factors.forEach(intoMultipliers);
  const inverse = columnsOf(emptyPanels(sizes, heights));
  for (const t of backwards) {
    const [{ top: W, below: M }, { top, below }] = [factors[t], inverse[t]];
    addProduct(below.values, -1, among(t, inverse), M);
    top.values.set(W.values);
    addProduct(top.values, -1, transposed(M), below);
  }

  function sandwich(b: BlockMatrix): Float64Array[] {
    const panels = loadPanels(b, plan, heights, 0);
    const slopes = columnsOf(panels);
    const spare = new Float64Array(scratch.length);
    for (const t of plan.order) {
      if (sizes[t] === 0) continue;
      differentiateStep(factors[t], slopes[t], scratch, spare);
      subtractUpdate(sizes, plan, t, panels, scratch, heights[t]);
    }
    // Each vertex's slopes give way to its columns of the result.
    for (const t of backwards) {
      const [M, { top, below }] = [factors[t].below, slopes[t]];
      addProduct(top.values, 1, transposed(below), inverse[t].below);
      below.values.set(setProduct(spare, 1, among(t, inverse), below).values);
      addProduct(below.values, -1, among(t, slopes), M);
      addProduct(top.values, -1, transposed(M), below);
    }
    return slopes.map(({ top }) => top.values);
  }
  return { diagonal: inverse.map(({ top }) => top.values), sandwich };
}

/** From the factor's L and C·L⁻ᵀ to D⁻¹ and M. */
function intoMultipliers({ top, below }: Column): void {
  const n = top.rows;
  for (let at = 0; at < below.values.length; at += n) solveUpper(top.values, n, below.values, at);
  invertCholesky(top.values, n);
}

/**
 * Turns the slopes D′ and C′ into D⁻¹D′D⁻¹ and M′ = (C′ − M·D′)·D⁻¹. `update` gets the slope of
 * C·D⁻¹Cᵀ, which is (C′ − M·D′)·Mᵀ + M·C′ᵀ.
 */
function differentiateStep(
  { top: W, below: M }: Column,
  { top, below }: Column,
  update: Float64Array,
  spare: Float64Array,
): void {
  mirrorLower(top.values, top.rows);
  const { values } = setProduct(update, 1, M, transposed(below));
  addProduct(below.values, -1, M, top);
  addProduct(values, 1, below, transposed(M));
  below.values.set(setProduct(spare, 1, below, W).values);
  setProduct(top.values, 1, W, setProduct(spare, 1, top, W));
}

/** Fills `into` with the symmetric matrix among a vertex's later neighbours. */
function gatherLater(
  sizes: readonly number[],
  plan: Elimination,
  t: number,
  columns: readonly Column[],
  into: View,
): View {
  const later = plan.later[t];
  const { values: all, rows: m } = into;
  for (let k = 0, left = 0; k < later.length; left += sizes[later[k++]]) {
    const n = sizes[later[k]];
    if (n === 0) continue;
    const { top, below } = columns[later[k]];
    const copy = (from: Float64Array, first: number, to: number, height: number): void => {
      for (let i = 0; i < height; i++)
        for (let j = 0; j < n; j++) all[(to + i) * m + left + j] = from[(first + i) * n + j];
    };
    copy(top.values, 0, left, n);
    // The rest of `later` lies within this neighbour's own list, in the same order.
    const own = plan.later[later[k]];
    for (let p = 0, q = k + 1, from = 0, to = left + n; q < later.length; from += sizes[own[p++]]) {
      if (own[p] !== later[q]) continue;
      copy(below.values, from, to, sizes[later[q]]);
      to += sizes[later[q++]];
    }
  }
  mirrorLower(all, m);
  return into;
}
