import { definiteFactor, dot, invertCholesky, solveCholesky } from "@slowvary/linalg";
import { noiseMet, type Smoother } from "./smoother.js";
import type { GroupSums } from "./sums.js";

/** An empty cell's value is drawn toward the mean as if by so many rows, and a knot's by so many. */
const [MISSING_ROWS, KNOT_ROWS] = [5, 0.01];
/** The weight on bends, as a share of the rows: where it starts, its limits, and what makes a line. */
const [FIRST, LIGHTEST, HEAVIEST, STRAIGHT] = [0.03, 1e-6, 1e3, 1e7];
/** Bends are taken to follow Student's t with so many degrees of freedom, so that a step can stay sharp. */
const TAILS = 3;
/** Bends must gain this much noise for each parameter that they cost, and this much more. */
const [BEND_PRICE, BENT_PRICE] = [1.5, 2];

/** Three factors on neighbouring values, whose sum is the change of slope at the middle one times a length. */
type Bend = readonly [number, number, number];

/** The length lies between the knots' spacing there and their mean spacing, so that a curve may bend more where rows are dense. */
function bendsOf(knots: readonly number[]): Bend[] {
  const mean = (knots[knots.length - 1] - knots[0]) / (knots.length - 1);
  return knots.slice(1, -1).map((x, k) => {
    const [left, right] = [(x - knots[k]) / mean, (knots[k + 2] - x) / mean];
    const length = (left * right) ** 0.25;
    return [length / left, -length / left - length / right, length / right];
  });
}

function times(matrix: Float64Array, v: Float64Array): Float64Array {
  const n = v.length;
  const product = new Float64Array(n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) product[i] += matrix[i * n + j] * v[j];
  return product;
}

/** A curve whose squared bends are penalised, or a line if they do not pay. */
export function curveSmoother(knots: readonly number[], sums: GroupSums): Smoother {
  const n = sums.places;
  const { total: rows, totals: mass } = sums;
  const bends = bendsOf(knots);
  const weights = bends.map(() => FIRST * rows);
  const straight = bends.map(() => STRAIGHT * rows);
  let common = FIRST * rows;

  function penalised(a: Float64Array, weights: readonly number[]): Float64Array {
    const m = a.slice();
    bends.forEach((bend, k) => {
      for (let i = 0; i < 3; i++)
        for (let j = 0; j < 3; j++) m[(k + i) * n + k + j] += weights[k] * bend[i] * bend[j];
    });
    // The groups' means take any constant, so the shape's own mean is held at 0.
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) m[i * n + j] += (mass[i] * mass[j]) / rows;
      m[i * n + i] += i === n - 1 ? MISSING_ROWS : KNOT_ROWS;
    }
    return definiteFactor(m, n);
  }

  /** Fellner and Schall's update for the common weight, and an EM step for each bend's own. Returns the bends' freedom. */
  function reweigh(y: Float64Array, inverse: Float64Array, noise: number): number {
    const seen = bends.map((bend, k) => {
      let [size, variance] = [0, 0];
      for (let i = 0; i < 3; i++) {
        size += bend[i] * y[k + i];
        for (let j = 0; j < 3; j++) variance += bend[i] * inverse[(k + i) * n + k + j] * bend[j];
      }
      return { square: size ** 2, variance, freedom: Math.max(0, 1 - weights[k] * variance) };
    });
    const freedom = seen.reduce((sum, own) => sum + own.freedom, 0);
    const penalty = seen.reduce((sum, { square }, k) => sum + weights[k] * square, 0);
    const within = (weight: number): number =>
      Math.min(HEAVIEST * rows, Math.max(LIGHTEST * rows, weight || Infinity));
    common = within((common * noise * freedom) / penalty);
    seen.forEach(({ square, variance }, k) => {
      weights[k] = within((common * (TAILS + 1)) / (TAILS + common * (square / noise + variance)));
    });
    return freedom;
  }

  return (problem) => {
    const { b, spreads } = problem;
    const a = sums.matrix(problem.strengths);
    const inverse = penalised(a, weights);
    invertCholesky(inverse, n);
    const y = times(inverse, b);
    const freedom = dot(inverse, a);
    const scatter = spreads.reduce((sum, pull) => sum + dot(pull, times(inverse, pull)), 0);
    const noise = noiseMet(problem, scatter, freedom);
    if (bends.length === 0) return { y, freedom, noise, isStraight: true };

    const bent = reweigh(y, inverse, noise);
    const line = b.slice();
    solveCholesky(penalised(a, straight), n, line);
    const gainOf = (shape: Float64Array): number => 2 * dot(b, shape) - dot(shape, times(a, shape));
    return gainOf(y) - gainOf(line) > noise * (BEND_PRICE * bent + BENT_PRICE)
      ? { y, freedom, noise, isStraight: false }
      : { y: line, freedom: Math.max(0, freedom - bent), noise, isStraight: true };
  };
}
