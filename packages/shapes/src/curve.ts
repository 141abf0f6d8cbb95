import { definiteFactor, dot, invertCholesky, solveCholesky } from "@slowvary/linalg";
import { CAUTION, noiseMet, type Smoother } from "./smoother.js";
import type { GroupSums } from "./sums.js";

/** An empty cell's value is drawn toward the mean as if by so many rows. */
const MISSING_ROWS = 5;
/** The weight on bends, as a share of the rows: where it starts, and its limits. The last makes a line. */
const [FIRST, LIGHTEST, STRAIGHT] = [0.03, 1e-6, 1e7];
/** Bends must gain this much noise for each parameter that they cost, and this much more. */
const [BEND_PRICE, BENT_PRICE] = [1.5, 2];

/** Each inner knot's bend: the change of slope there, times the knots' spacing. Three factors a knot. */
function bendsOf(knots: readonly number[]): number[][] {
  return knots.slice(1, -1).map((x, k) => {
    const [left, right] = [x - knots[k], knots[k + 2] - x];
    const mean = (knots.at(-1)! - knots[0]) / (knots.length - 1);
    const p = 1;
    const spacing = Math.sqrt(left * right) ** p * mean ** (1 - p);
    return [spacing / left, -spacing / left - spacing / right, spacing / right];
  });
}

/** A curve whose squared bends are penalised, with the weight from Fellner and Schall's update. */
export function curveSmoother(knots: readonly number[], sums: GroupSums): Smoother {
  const n = sums.places;
  const bends = bendsOf(knots);
  const rows = sums.rows.reduce((a, b) => a + b);
  const mass = new Float64Array(n);
  for (let at = 0; at < sums.groups * n; at++) mass[at % n] += sums.mass[at];
  const weights = new Float64Array(bends.length).fill(FIRST * rows);
  const straight = weights.map(() => STRAIGHT * rows);
  let common = FIRST * rows;

  function factorWith(a: Float64Array, weights: Float64Array): Float64Array {
    const m = a.slice();
    bends.forEach((bend, k) => {
      for (let i = 0; i < 3; i++)
        for (let j = 0; j < 3; j++) m[(k + i) * n + k + j] += weights[k] * bend[i] * bend[j];
    });
    // The groups' means take any constant, so the shape's own mean is held at 0.
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) m[i * n + j] += (mass[i] * mass[j]) / rows;
      m[i * n + i] += i === n - 1 ? MISSING_ROWS : 0.01;
    }
    return definiteFactor(m, n);
  }
  const times = (matrix: Float64Array, v: Float64Array): Float64Array => {
    const out = new Float64Array(n);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i] += matrix[i * n + j] * v[j];
    return out;
  };

  return (problem) => {
    const { b, spreads } = problem;
    const a = sums.matrix(problem.strengths);
    const gainOf = (y: Float64Array): number => 2 * dot(b, y) - dot(y, times(a, y));
    const inverse = factorWith(a, weights);
    invertCholesky(inverse, n);
    const y = times(inverse, b);
    const freedom = dot(inverse, a);
    const scatter = spreads.reduce((sum, pull) => sum + dot(pull, times(inverse, pull)), 0);
    const noise = noiseMet(problem, scatter, freedom);
    if (bends.length === 0) return { y, freedom, noise, isStraight: true };

    const squares = bends.map(
      (bend, k) => (bend[0] * y[k] + bend[1] * y[k + 1] + bend[2] * y[k + 2]) ** 2,
    );
    const frees = bends.map((bend, k) => {
      let variance = 0;
      for (let i = 0; i < 3; i++)
        for (let j = 0; j < 3; j++) variance += bend[i] * inverse[(k + i) * n + k + j] * bend[j];
      return Math.max(0, 1 - weights[k] * variance);
    });
    const bent = frees.reduce((a, b) => a + b);
    const size = squares.reduce((sum, square, k) => sum + (weights[k] / common) * square, 0);
    const within = (weight: number): number =>
      Math.min(1e3 * rows, Math.max(LIGHTEST * rows, weight || Infinity));
    common = within((CAUTION * noise * bent) / size);
    const nu = 1e9;
    weights.forEach((weight, k) => {
      const expected = squares[k] + (CAUTION * noise * (1 - frees[k])) / weight;
      weights[k] = within((common * (nu + 1)) / (nu + (common * expected) / (CAUTION * noise)));
    });

    const line = b.slice();
    solveCholesky(factorWith(a, straight), n, line);
    return gainOf(y) - gainOf(line) > noise * (BEND_PRICE * bent + BENT_PRICE)
      ? { y, freedom, noise, isStraight: false }
      : { y: line, freedom: Math.max(0, freedom - bent), noise, isStraight: true };
  };
}
