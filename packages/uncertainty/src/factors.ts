import { definiteFactor, type Blocks } from "@slowvary/linalg";
import type { ScaledData, Support } from "@slowvary/problem";

/** More would only lengthen the saved model. */
const DIGITS = 5;

/**
 * For each vertex, a row for each feature of its support and a last for the intercept. The standard
 * error of a linear predictor is the length of that last row + Σ feature's value · its row.
 */
export function factorsOf(
  { regression, centres, divisors }: ScaledData,
  support: Support,
  covariance: Blocks,
): number[][][] {
  return support.map((selected, t) => {
    const n = selected.length;
    const factor = definiteFactor(covariance(t), n);
    const rowOf = (i: number, unit: number): number[] =>
      Array.from(
        factor.subarray(i * n, i * n + i + 1),
        (value) => Number((value / unit).toPrecision(DIGITS)) + 0,
      );
    const features = selected.filter((d) => d !== regression.intercept);
    const rows = features.map((d, i) => rowOf(i, divisors[t][d]));
    // After the rounding, so that a large centre cancels exactly.
    const last = features.length < n ? rowOf(n - 1, 1) : features.map(() => 0);
    rows.forEach((row, i) =>
      row.forEach((value, j) => (last[j] -= centres[t][features[i]] * value)),
    );
    return [...rows, last];
  });
}
