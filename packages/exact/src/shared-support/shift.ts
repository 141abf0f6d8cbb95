import {
  definiteFactor,
  dot,
  invertCholesky,
  isDefinite,
  submatrix,
  type GraphMatrix,
} from "@slowvary/linalg";
import { pickColumns, pooledGram, sharedMatrix, sumsOf } from "@slowvary/oracle/core";
import type { Regression } from "@slowvary/problem";
import type { Shift } from "./perspective.js";

/** The penalty's share in Δ. The rest lets a vertex of few rows borrow curvature from its neighbours. */
const SHARE = 0.9;
/** Steps of the power method, whose estimate of the largest δ is too high. */
const POWER_STEPS = 6;
/** The shares of that estimate to try. */
const ATTEMPTS = [0.85, 0.6, 0.3];
/** The factorisation tests a δ this much larger, and a diagonal this much smaller, which covers its rounding. */
const [MARGIN, ROUNDING] = [1.001, 1e-12];

/** For each feature, its sum of squares over all rows that the others do not explain: the Schur complement. */
export function unexplained(
  regression: Regression,
  features: readonly number[],
  ridge: number,
): number[] {
  const n = features.length;
  const matrix = submatrix(pooledGram(regression), regression.features, features);
  for (let j = 0; j < n; j++) matrix[j * n + j] += regression.graph.size * ridge;
  const inverse = definiteFactor(matrix, n);
  invertCholesky(inverse, n);
  return features.map((_, j) => 1 / inverse[j * n + j]);
}

/**
 * A shift that also takes from the Gram matrices. Each free feature's δ follows what the live features
 * leave of it unexplained, and a factorisation proves R positive definite on them. Null if that
 * would cost more than `mostWork`, or fails.
 */
export function gramShift(
  regression: Regression,
  live: readonly number[],
  free: readonly number[],
  mostWork: number,
): { shift: Shift | null; work: number } {
  const { graph, features: D } = regression;
  const n = live.length;
  const whole = sharedMatrix(regression, live);
  const squares = pickColumns(sumsOf(regression).squares, D, live, graph.size);
  const rest = (scale: number, shape: Float64Array): GraphMatrix => ({
    ...whole,
    diagonal: whole.diagonal.map(
      (ridge, i) => (1 - SHARE) * ridge - scale * shape[i] - (shape[i] && ROUNDING * squares[i]),
    ),
    weights: whole.weights.map((weight) => (1 - SHARE) * weight),
  });

  const shape = new Float64Array(squares.length);
  const solver = isDefinite(rest(0, shape), mostWork);
  if (!solver) return { shift: null, work: 0 };
  const pooled = pooledGram(regression);
  unexplained(regression, live, (1 - SHARE) * regression.ridge).forEach((left, j) => {
    const total = pooled[live[j] * (D + 1)];
    if (!free.includes(live[j]) || total === 0) return;
    for (let i = j; i < shape.length; i += n) shape[i] = (left * squares[i]) / total;
  });

  // The largest scale is the reciprocal of the largest eigenvalue of R⁻¹·diag(shape).
  let [x, eigenvalue] = [shape.map((_, i) => Math.cos(i * i) + Math.cos((i % n) ** 2)), 0];
  for (let step = 0; step < POWER_STEPS; step++) {
    const b = x.map((value, i) => value * shape[i]);
    const solved = solver.solve(b);
    eigenvalue = solved.gain / dot(b, x);
    x = solved.x as Float64Array<ArrayBuffer>;
  }
  for (const [attempt, part] of ATTEMPTS.entries()) {
    const scale = part / eigenvalue;
    if (!(scale > 0 && scale < Infinity && isDefinite(rest(MARGIN * scale, shape), mostWork)))
      continue;
    const places = Array.from({ length: D }, (_, d) => live.indexOf(d));
    const delta = pickColumns(shape, n, places, graph.size).map((value) => scale * value);
    return { shift: { share: SHARE, delta }, work: (2 + attempt) * solver.work };
  }
  return { shift: null, work: (1 + ATTEMPTS.length) * solver.work };
}
