import { cholesky, invertCholesky, solveCholesky } from "@slowvary/linalg";

export interface AimInput {
  readonly gram: Float64Array;
  readonly ridges: Float64Array;
  /** How much each feature's δ matters; all above 0. */
  readonly weights: Float64Array;
  /** Where an earlier call left off. */
  readonly resume?: AimResult;
  readonly mostSteps: number;
}

export interface AimResult {
  /** gram + diag(ridges − δ) is positive definite, with room for rounding. */
  readonly delta: Float64Array;
  /** The barrier's weight, as a share of the objective a feature. */
  readonly barrier: number;
  readonly done: boolean;
}

/** The barrier's last weight, which is about the share of the optimum that is given up. */
const LAST_BARRIER = 0.04;
/** δ is returned smaller by this share than the factorisation proved. */
const MARGIN = 1e-3;
/** Relative to the diagonal, a smaller δ is lost in the factorisation's rounding. */
const LEAST_DELTA = 1e-10;
/** δ starts at this share of a feature's variance given the others, which is the most it can be. */
const FIRST_SHARE = 0.4;
/** Divides an infeasible start, and the barrier's weight: gently, so a step or two recover. */
const SHRINK = 2.5;
/** The barrier falls once Newton's decrement is below this share of its duality gap. */
const CENTRED = 0.3;
/** A step keeps this share of each δ at least, so that all stay positive. */
const LEAST_KEPT = 0.1;
/** If no longer step helps, δ is as good as rounding allows. */
const SHORTEST_STEP = 1e-3;

/**
 * Minimises Σ weights/δ subject to gram + diag(ridges − δ) ≻ 0, by damped Newton steps on a
 * log-determinant barrier. Null if the matrix is too near singular to prove any δ.
 */
export function aimShift({ gram, ridges, weights, resume, mostSteps }: AimInput): AimResult | null {
  const n = weights.length;
  // Everything below is scaled to a unit diagonal.
  const diagonal = weights.map((_, d) => gram[d * n + d] + ridges[d]);
  const w = weights.map((weight, d) => weight / diagonal[d]);
  const scale = diagonal.map((value) => 1 / Math.sqrt(value));
  const factor = new Float64Array(n * n);
  const cost = (x: Float64Array): number => x.reduce((sum, value, d) => sum + w[d] / value, 0);

  /** Leaves the factor at x in `factor`; −Infinity outside the feasible set. */
  function logDeterminant(x: Float64Array): number {
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) factor[i * n + j] = gram[i * n + j] * scale[i] * scale[j];
      factor[i * n + i] = 1 - x[i];
    }
    if (!cholesky(factor, n)) return -Infinity;
    return x.reduce((sum, _, d) => sum + 2 * Math.log(factor[d * n + d]), 0);
  }

  let x: Float64Array =
    resume?.delta.map((value, d) => value / diagonal[d] / (1 - MARGIN)) ?? new Float64Array(n);
  let logDet = logDeterminant(x);
  if (logDet === -Infinity) return null;
  if (!resume) {
    // A share of each feature's variance given all the others is a well-scaled start.
    invertCholesky(factor, n);
    x = x.map((_, d) => FIRST_SHARE / factor[d * n + d]);
    while ((logDet = logDeterminant(x)) === -Infinity) x = x.map((value) => value / SHRINK);
  }

  let barrier = resume?.barrier ?? 1;
  let done = false;
  for (let step = 0; step < mostSteps && !done; step++) {
    const tau = (barrier * cost(x)) / n;
    const merit = cost(x) - tau * logDet;
    const { direction, decrease } = newtonDirection(factor, x, w, tau);
    done = true;
    for (let length = 1; length > SHORTEST_STEP && done; length /= 2) {
      const trial = x.map((value, d) =>
        Math.max(LEAST_KEPT * value, value + length * direction[d]),
      );
      const trialLogDet = logDeterminant(trial);
      if (cost(trial) - tau * trialLogDet < merit) [x, logDet, done] = [trial, trialLogDet, false];
    }
    if (decrease < CENTRED * tau * n) {
      done ||= barrier === LAST_BARRIER;
      barrier = Math.max(LAST_BARRIER, barrier / SHRINK);
    }
  }
  if (x.some((value) => !(value > LEAST_DELTA))) return null;
  return { delta: x.map((value, d) => (1 - MARGIN) * value * diagonal[d]), barrier, done };
}

/** Spends `factor`, the Cholesky factor at x. */
function newtonDirection(
  factor: Float64Array,
  x: Float64Array,
  w: Float64Array,
  tau: number,
): { direction: Float64Array; decrease: number } {
  const n = x.length;
  invertCholesky(factor, n);
  const inverse = x.map((_, d) => factor[d * n + d]);
  const descent = x.map((value, d) => w[d] / (tau * value * value) - inverse[d]);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) factor[i * n + j] *= factor[i * n + j];
    // A secant for w/x rather than its curvature, which would creep from a start that is far off.
    const balanced = Math.sqrt(w[i] / (tau * inverse[i]));
    factor[i * n + i] += (inverse[i] * (balanced + x[i])) / (x[i] * x[i]);
  }
  if (!cholesky(factor, n)) return { direction: new Float64Array(n), decrease: 0 };
  const direction = descent.slice();
  solveCholesky(factor, n, direction);
  return { direction, decrease: tau * direction.reduce((sum, p, d) => sum + p * descent[d], 0) };
}
