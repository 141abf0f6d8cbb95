import type { Fit, Regression, Support } from "@slowvary/problem";
import type { Family } from "./family.js";

/** All rows, vertex after vertex. A row's η is its offset + Σ columns[d][row] · β[d]. */
export interface Rows {
  /** Where each vertex's rows begin, and where the last end. */
  readonly starts: Int32Array;
  /** One for each feature, so that a pass reads only those in use. */
  readonly columns: readonly Float64Array[];
  readonly y: Float64Array;
  readonly weights: Float64Array;
  readonly offsets: Float64Array;
}

/** A `Regression` with the deviance in place of the squared error. Sums no longer do, so it holds the rows. */
export interface FamilyRegression extends Omit<Regression, "vertices" | "smoothByFeature"> {
  readonly family: Family;
  readonly rows: Rows;
}

export type Coefficients = Pick<Fit, "support" | "coefficients">;

/** Each row's η. */
export function predictorsOf(
  { starts, columns, offsets }: Rows,
  { support, coefficients: beta }: Coefficients,
): Float64Array {
  const eta = offsets.slice();
  for (let t = 0, at = 0; t < support.length; at += support[t++].length) {
    const selected = support[t];
    const [from, to] = [starts[t], starts[t + 1]];
    let j = 0;
    // Four columns a pass quarter the traffic through `eta`.
    for (; j + 4 <= selected.length; j += 4) {
      const a = columns[selected[j]];
      const b = columns[selected[j + 1]];
      const c = columns[selected[j + 2]];
      const d = columns[selected[j + 3]];
      const p = beta[at + j];
      const q = beta[at + j + 1];
      const r = beta[at + j + 2];
      const s = beta[at + j + 3];
      for (let i = from; i < to; i++) eta[i] += p * a[i] + q * b[i] + (r * c[i] + s * d[i]);
    }
    for (; j < selected.length; j++) {
      const a = columns[selected[j]];
      const p = beta[at + j];
      for (let i = from; i < to; i++) eta[i] += p * a[i];
    }
  }
  return eta;
}

/** Xₜᵀ·values at each vertex, over all coefficients, with zeros off the support. */
export function correlate(
  { starts, columns }: Rows,
  support: Support,
  values: Float64Array,
): Float64Array {
  const sums = new Float64Array(support.length * columns.length);
  for (let t = 0, at = 0; t < support.length; t++, at += columns.length) {
    const selected = support[t];
    const [from, to, last] = [starts[t], starts[t + 1], selected.length - 1];
    // Four at a time, since one running sum would wait on each addition. The last may repeat.
    for (let j = 0; j <= last; j += 4) {
      const second = selected[Math.min(j + 1, last)];
      const third = selected[Math.min(j + 2, last)];
      const fourth = selected[Math.min(j + 3, last)];
      const a = columns[selected[j]];
      const b = columns[second];
      const c = columns[third];
      const d = columns[fourth];
      let p = 0;
      let q = 0;
      let r = 0;
      let s = 0;
      for (let i = from; i < to; i++) {
        const value = values[i];
        p += value * a[i];
        q += value * b[i];
        r += value * c[i];
        s += value * d[i];
      }
      sums[at + selected[j]] = p;
      sums[at + second] = q;
      sums[at + third] = r;
      sums[at + fourth] = s;
    }
  }
  return sums;
}

/** What some coefficients make of the rows. */
export interface Fitted {
  readonly means: Float64Array;
  /** Each vertex's, and their sum. */
  readonly deviances: Float64Array;
  readonly deviance: number;
}

export function fittedBy(family: Family, rows: Rows, fit: Coefficients): Fitted {
  const { starts, y, weights } = rows;
  const means = predictorsOf(rows, fit);
  const deviances = new Float64Array(starts.length - 1);
  let deviance = 0;
  for (let t = 0; t < deviances.length; t++) {
    let sum = 0;
    for (let i = starts[t], end = starts[t + 1]; i < end; i++) {
      const eta = weights[i] > 0 ? means[i] : 0;
      const mean = family.mean(eta);
      sum += weights[i] * family.deviance(y[i], eta, mean);
      means[i] = mean;
    }
    deviance += deviances[t] = Math.max(0, sum);
  }
  return { means, deviances, deviance };
}

/** The same features at every vertex. */
export function everywhere(features: readonly number[], vertices: number): Support {
  return new Array<readonly number[]>(vertices).fill(features);
}
