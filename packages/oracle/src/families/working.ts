// The weighted Gaussian problem that one step of Newton's method solves.
import { addGram, atOnce, type Sliced } from "@slowvary/linalg";
import type { Regression, Statistics, Support } from "@slowvary/problem";
import { interceptsOf } from "./intercepts.js";
import { correlate, everywhere, predictorsOf } from "./rows.js";
import type { Coefficients, FamilyRegression, Rows } from "./rows.js";

/** A working weight is at least this, so that a row far on the wrong side keeps a finite response. */
const LEAST_WEIGHT = 1e-30;
/** Rows are weighted and summed so many at a time, which stay in cache. */
const BLOCK_ROWS = 256;
/** Up to this many, a vertex keeps its weighted rows, as `Statistics.factor`. */
const FEW_ROWS = 8;

/** The roots of the rows' working weights. */
export function rootWeights(
  { family }: FamilyRegression,
  { weights }: Rows,
  means: Float64Array,
): Float64Array {
  const roots = new Float64Array(means.length);
  for (let i = 0; i < roots.length; i++)
    roots[i] = Math.sqrt(weights[i] * Math.max(family.variance(means[i]), LEAST_WEIGHT));
  return roots;
}

/** A vertex of few rows, whose Gram matrix is made only if it is read. */
class FewRows implements Statistics {
  private matrix: Float64Array | undefined;

  constructor(
    readonly factor: Float64Array,
    readonly xy: Float64Array,
    readonly yy: number,
  ) {}

  get gram(): Float64Array {
    const n = this.xy.length;
    if (!this.matrix)
      addGram(this.factor, this.factor.length / n, n, (this.matrix = new Float64Array(n * n)));
    return this.matrix;
  }
}

/** The same Gram matrix with other sums. */
export function withSums(vertex: Statistics, xy: Float64Array, yy: number): Statistics {
  return vertex.factor ? new FewRows(vertex.factor, xy, yy) : { gram: vertex.gram, xy, yy };
}

/** Each vertex's XᵀWX on its support, with its part of `xy`, which is over all coefficients. */
export function* weightedStatistics(
  { starts, columns }: Rows,
  roots: Float64Array,
  support: Support,
  xy: Float64Array,
  yy?: Float64Array,
): Sliced<Statistics[]> {
  const D = columns.length;
  const block = new Float64Array(BLOCK_ROWS * D);
  const vertices: Statistics[] = [];
  for (let t = 0; t < support.length; t++) {
    const [from, to, own] = [starts[t], starts[t + 1], xy.subarray(t * D, (t + 1) * D)];
    if (to - from <= FEW_ROWS) {
      const factor = new Float64Array((to - from) * D);
      pack(columns, roots, from, to, factor);
      vertices.push(new FewRows(factor, own, yy?.[t] ?? 0));
      continue;
    }
    const selected = support[t].map((d) => columns[d]);
    const k = selected.length;
    const gram = new Float64Array(k * k);
    for (let first = from; first < to && k > 0; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, to - first);
      pack(selected, roots, first, first + count, block);
      addGram(block, count, k, gram);
      yield count * k * k;
    }
    vertices.push({ gram: widen(gram, support[t], D), xy: own, yy: yy?.[t] ?? 0 });
  }
  return vertices;
}

/** Some rows, each times its root, row-major. */
function pack(
  columns: readonly Float64Array[],
  roots: Float64Array,
  from: number,
  to: number,
  into: Float64Array,
): void {
  const k = columns.length;
  for (let j = 0; j < k; j++) {
    const column = columns[j];
    for (let i = from, at = j; i < to; i++, at += k) into[at] = roots[i] * column[i];
  }
}

function widen(gram: Float64Array, selected: readonly number[], D: number): Float64Array {
  const k = selected.length;
  if (k === D) return gram;
  const wide = new Float64Array(D * D);
  for (let i = 0; i < k; i++)
    for (let j = 0; j < k; j++) wide[selected[i] * D + selected[j]] = gram[i * k + j];
  return wide;
}

/** The same weights and budgets, with sums in place of the rows. */
export type Working<Given> = Omit<Given, "family" | "rows"> & Regression;

export function withStatistics<Given extends FamilyRegression>(
  regression: Given,
  vertices: readonly Statistics[],
): Working<Given> {
  // The rows are let go, so that a working problem does not keep them in memory.
  return { ...regression, family: undefined, rows: undefined, vertices };
}

/**
 * The Gaussian problem, over all features, whose slopes and curvature at a fit are the objective's.
 * Its squared error there is Pearson's χ². Capped vertices have no rows in it. It is no bound.
 */
export function workingProblem<Given extends FamilyRegression>(
  regression: Given,
  fit: Coefficients,
): Working<Given> {
  return atOnce(workingInSlices(regression, fit));
}

export function* workingInSlices<Given extends FamilyRegression>(
  regression: Given,
  fit: Coefficients,
): Sliced<Working<Given>> {
  const { family, features, graph } = regression;
  const { rows } = interceptsOf(regression);
  const { starts, y, weights, offsets } = rows;
  const eta = predictorsOf(rows, fit);
  const means = eta.map((value, i) => (weights[i] > 0 ? family.mean(value) : 0));
  const roots = rootWeights(regression, rows, means);

  // The working response is η − offset + (y − mean) / variance. `eta` takes it times the weight.
  const yy = new Float64Array(graph.size);
  for (let t = 0; t < graph.size; t++) {
    for (let i = starts[t]; i < starts[t + 1]; i++) {
      const weight = roots[i] * roots[i];
      eta[i] = weight * (eta[i] - offsets[i]) + weights[i] * (y[i] - means[i]);
      if (weight > 0) yy[t] += (eta[i] * eta[i]) / weight;
    }
  }
  const all = everywhere([...Array(features).keys()], graph.size);
  const xy = correlate(rows, all, eta);
  return withStatistics(regression, yield* weightedStatistics(rows, roots, all, xy, yy));
}
