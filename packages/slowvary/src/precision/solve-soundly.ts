import {
  cancellationError,
  checkCancellation,
  checkOffsets,
  costOf,
  NEGLIGIBLE,
  OF_TARGET,
  ROUNDING,
  stiffnessOf,
  SUPPLE,
  variationOf,
} from "@slowvary/oracle/core";
import { emptyObjective, InputError, relativeGap } from "@slowvary/problem";
import type { Offset, Problem, Progress, Solution } from "@slowvary/problem";
import { RunFailure, type ProofOptions } from "@slowvary/search";
import { stopwatch } from "../stopwatch.js";
import type { Surrogate } from "./surrogate.js";
import { STIFFNESS, tame } from "./tame.js";

export const CENTRING_ADVICE = "Use --intercept vertex or smooth, or subtract a constant from it.";
/** The solver's share of the gap, where rounding and a surrogate need the rest. */
const SOLVER_SHARE = 0.25;
/** A proof that rounding keeps from the gap asked for is still returned if it reaches this one. */
const WIDEST_GAP = 1e-4;
/** One to leave a collapse or find the rise, and one to balance that against the rounding. */
const MOST_RETRIES = 2;
/** Adding the Laplacian rounds a diagonal entry by half of this at most, and its elimination likewise. */
const SMOOTHING_ROUNDING = Number.EPSILON;
/** Without an added ridge, the coefficients would be a little larger than those that paid for it. */
const SURCHARGE_MARGIN = 1.25;
/** A retry that must guess a stiffness keeps at least this share of the last. */
const MOST_SOFTENING = 0.01;
/** As a share of the target's variation: the rounding that any bound may have. */
const BOUND_ROUNDING = NEGLIGIBLE / 10;

/** What must hold of a solution, whatever was solved to get it. */
interface Standard {
  readonly problem: Problem;
  readonly gap: number;
  readonly variation: number;
  readonly offsets: readonly Offset[];
}

interface Attempt {
  /** Of the original problem. Its bound holds, but its status is the solver's. */
  readonly solution: Solution;
  /** What the bound gave up for rounding, and what the objective rose by on the way back. */
  readonly rounding: number;
  readonly rise: number;
}

/**
 * Runs a solver so that rounding cannot falsify its answer, at any weights and scales: on a surrogate
 * if need be, with the objective costed afresh and the bound lowered. An ordinary problem passes
 * through untouched. Throws an InputError where doubles cannot hold the answer.
 */
export async function solveSoundly<Options extends ProofOptions>(
  solver: (problem: Problem, options: Options) => Promise<Solution>,
  problem: Problem,
  options: Options,
  offsets: readonly Offset[] = [],
): Promise<Solution> {
  const elapsed = stopwatch();
  const { gap, timeLimit = Infinity, onProgress } = options;
  if (problem.local > 1) checkOffsets(problem, offsets, CENTRING_ADVICE);
  const standard = { problem, gap, offsets, variation: variationOf(problem, offsets) };

  async function attempt(surrogate: Surrogate, isRetry: boolean): Promise<Attempt> {
    const own = {
      ...options,
      gap: SOLVER_SHARE * gap,
      timeLimit: Math.max(0, timeLimit - elapsed()),
      onProgress: onProgress && relay(onProgress, surrogate, elapsed),
    };
    const isPlain = surrogate.problem === problem && !isRetry;
    const solution = await solver(surrogate.problem, isPlain ? options : own).catch(
      (error: unknown) => {
        if (!(error instanceof RunFailure)) throw error;
        throw new RunFailure(error.cause, judge(standard, surrogate, error.best).solution);
      },
    );
    return judge(standard, surrogate, solution);
  }

  let surrogate = tame(problem, { gap });
  let last = await attempt(surrogate, false);
  let best = last.solution;
  for (let retries = 0; retries < MOST_RETRIES && fallsShort(standard, best); retries++) {
    const stiffness = betterStiffness(standard, surrogate, last);
    surrogate = tame(problem, { gap, stiffness, mayCollapse: false });
    last = await attempt(surrogate, true);
    best = bestOf(best, last.solution);
    if (stiffnessOf(surrogate.problem) <= 1) break;
  }
  return conclude(standard, best);
}

/** Rounding grows with the stiffness and the rise falls with it, so their sum is least where they meet. */
function betterStiffness(
  { gap, variation }: Standard,
  { problem }: Surrogate,
  last: Attempt,
): number {
  const stiffness = stiffnessOf(problem);
  if (stiffness <= 1) return STIFFNESS;
  const least = BOUND_ROUNDING * variation;
  const rounding = Math.max(last.rounding, least);
  if (last.rise > least) return stiffness * Math.sqrt(last.rise / rounding);
  // With no rise to go by, the rounding is brought down to the solver's share of the gap.
  const allowed = Math.max(SOLVER_SHARE * gap * last.solution.objective, least);
  return stiffness * Math.min(1, Math.max(allowed / rounding, MOST_SOFTENING));
}

/** Reports in the original's units, with the bound less all that the stiffness could cost. */
function relay(
  listener: (progress: Progress) => void,
  surrogate: Surrogate,
  elapsed: () => number,
): (progress: Progress) => void {
  const { problem, unit, share } = surrogate;
  const rounding = ROUNDING * stiffnessOf(problem) * emptyObjective(problem);
  return (progress) => {
    const objective = unit * progress.objective;
    const bound =
      progress.bound &&
      unit * share * (progress.bound - Math.min(rounding, Math.abs(progress.bound)));
    const gap = bound === null ? null : relativeGap(objective, bound);
    listener({ ...progress, objective, bound, gap, seconds: elapsed() });
  };
}

/** A surrogate's solution as one of the original problem. */
function judge(
  { problem, variation, offsets }: Standard,
  surrogate: Surrogate,
  solution: Solution,
): Attempt {
  const { unit, share } = surrogate;
  // Constraints on a bare quadratic can leave it with no model.
  if (solution.objective === Infinity)
    return { solution: { ...solution, bound: unit * solution.bound! }, rounding: 0, rise: 0 };
  const isPlain = surrogate.problem === problem;
  const seen = costOf(surrogate.problem, solution);
  const estimate =
    unit * (ROUNDING * seen.size + SMOOTHING_ROUNDING * seen.smoothingSize) +
    SURCHARGE_MARGIN * surrogate.surcharge(solution);
  const scale = variation || unit * Math.abs(solution.objective);
  const rounding = estimate <= NEGLIGIBLE * scale ? 0 : estimate;
  if (isPlain && rounding === 0) return { solution, rounding, rise: 0 };

  const { support, coefficients } = surrogate.restore(solution);
  const cost = isPlain ? seen : costOf(problem, { support, coefficients });
  const floor = variation > 0 ? 0 : -Infinity;
  const objective = Math.max(floor, cost.objective);
  if (!Number.isFinite(cost.size)) throw overflowError();
  checkCancellation(cost, variation, offsets, CENTRING_ADVICE);
  const bound =
    solution.bound === null
      ? null
      : Math.min(objective, Math.max(floor, share * (unit * solution.bound - rounding)));
  const rise = Math.max(0, objective - unit * seen.objective);
  return { solution: { ...solution, support, coefficients, objective, bound }, rounding, rise };
}

/** Whether the solver calls a solution optimal that has not kept the gap. */
function fallsShort({ gap, variation }: Standard, { status, objective, bound }: Solution): boolean {
  return (
    status === "optimal" &&
    objective - bound! > gap * Math.abs(objective) + BOUND_ROUNDING * variation
  );
}

/** Closes what is left of a proof's gap, which is within any bound's rounding. */
function withinGap({ gap }: Standard, solution: Solution): Solution {
  const { status, objective, bound } = solution;
  if (status !== "optimal" || !(relativeGap(objective, bound!) > gap)) return solution;
  return {
    ...solution,
    bound: objective - Math.max(0, gap - Number.EPSILON) * Math.abs(objective),
  };
}

function bestOf(first: Solution, second: Solution): Solution {
  const best = second.objective < first.objective ? second : first;
  const bound = Math.min(best.objective, Math.max(first.bound!, second.bound!));
  return { ...best, bound, status: second.status };
}

function conclude(standard: Standard, solution: Solution): Solution {
  if (!fallsShort(standard, solution)) return withinGap(standard, solution);
  const { problem, variation, offsets } = standard;
  const { objective, bound } = solution;
  if (objective - bound! <= Math.max(WIDEST_GAP * Math.abs(objective), OF_TARGET * variation))
    return { ...solution, status: "heuristic" };
  const { size } = costOf(problem, solution);
  if (stiffnessOf(problem) <= SUPPLE || size > SUPPLE * variation)
    throw cancellationError(offsets, CENTRING_ADVICE);
  const reached = relativeGap(objective, bound!).toPrecision(2);
  throw new InputError(
    `smooth outweighs the rows so far that rounding hides any gap below ${reached}.`,
    {
      code: "out-of-range",
      option: "smooth",
      advice:
        "Lower it, allow a wider --gap, or use --method sparse-regression for one model at all vertices.",
    },
  );
}

function overflowError(): InputError {
  return new InputError("The coefficients or the objective are beyond the largest number, 1e308.", {
    code: "out-of-range",
    advice: "Raise the ridge, or bring the columns nearer to 1.",
  });
}
