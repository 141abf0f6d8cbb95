import { addGram, definiteFactor, invertCholesky, submatrix } from "@slowvary/linalg";
import { medianOf, squaresOf, sumOf } from "./sample.js";

/** A least-squares fit on some columns. */
export interface Subset {
  readonly columns: readonly number[];
  readonly slopes: readonly number[];
  /** 1 − R². */
  readonly unexplained: number;
}

/** Keeps twin columns solvable, and is far below any share that is compared. */
const RIDGE = 1e-10;

/**
 * The fits on all the columns, and then on one fewer each time, while they leave at most `most`
 * unexplained. Going backward finds revenue − cost, where neither alone resembles the target.
 */
export function shrinkingFits(
  columns: readonly Float64Array[],
  target: Float64Array,
  most: number,
): Subset[] {
  const y = columns.length;
  const { correlations, spreads } = correlate([...columns, target]);
  const fits: Subset[] = [];
  let kept = [...columns.keys()].filter((c) => spreads[c] > 0);
  while (kept.length > 0 && spreads[y] > 0) {
    const k = kept.length;
    const gram = submatrix(correlations, y + 1, kept);
    for (let i = 0; i < k; i++) gram[i * k + i] += RIDGE;
    const inverse = definiteFactor(gram, k);
    invertCholesky(inverse, k);
    const cross = kept.map((c) => correlations[y * (y + 1) + c]);
    const beta = kept.map((_, i) => sumOf(cross.map((value, j) => inverse[i * k + j] * value)));
    const unexplained = 1 - sumOf(beta.map((value, i) => value * cross[i]));
    if (!(unexplained <= most)) break;
    const slopes = kept.map((c, i) => (beta[i] * spreads[y]) / spreads[c]);
    fits.push({ columns: kept, slopes, unexplained });
    // Dropping column i costs β_i² / (A⁻¹)_ii.
    const costs = beta.map((value, i) => value ** 2 / inverse[i * k + i]);
    kept = kept.toSpliced(costs.indexOf(Math.min(...costs)), 1);
  }
  return fits;
}

function correlate(columns: readonly Float64Array[]): {
  correlations: Float64Array;
  spreads: number[];
} {
  const [n, width] = [columns[0].length, columns.length];
  const spreads = columns.map((values) =>
    values.some((value) => value !== values[0]) ? Math.sqrt(squaresOf(values)) : 0,
  );
  const rows = new Float64Array(n * width);
  columns.forEach((values, c) => {
    const mean = sumOf(values) / n;
    for (let r = 0; spreads[c] > 0 && r < n; r++)
      rows[r * width + c] = (values[r] - mean) / spreads[c];
  });
  const correlations = new Float64Array(width * width);
  addGram(rows, n, width, correlations);
  return { correlations, spreads };
}

/** Whether the typical row fits too. A few huge rows alone can bring R² near 1. */
export function fitsMostRows(
  fit: Subset,
  columns: readonly Float64Array[],
  target: Float64Array,
): boolean {
  const residuals = target.map(
    (value, r) => value - sumOf(fit.columns.map((c, i) => fit.slopes[i] * columns[c][r])),
  );
  const deviation = (values: Float64Array): number => {
    const middle = medianOf(values);
    return medianOf(values.map((value) => Math.abs(value - middle)));
  };
  return deviation(residuals) <= 0.1 * deviation(target) + 1e-6 * Math.sqrt(squaresOf(target));
}
