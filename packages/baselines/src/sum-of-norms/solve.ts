import { Clock, type RunOptions } from "@slowvary/search";
import { emptyObjective, gather, spread } from "@slowvary/problem";
import type { Fit, Solution, Status } from "@slowvary/problem";
import { Admm, type Multipliers } from "./admm.js";
import { objectiveOf, type SumOfNorms } from "./problem.js";
import { inUnits, magnified, unitOf } from "./units.js";

export interface SumOfNormsFit extends Fit {
  readonly multipliers?: Multipliers;
}

export interface SumOfNormsOptions extends RunOptions {
  /** The fit of a problem of the same shape. */
  readonly start?: SumOfNormsFit;
  /** Stop once the estimated excess over the least objective is this share of it. Default 1e-6. */
  readonly tolerance?: number;
  readonly maxIterations: number;
}

export interface SumOfNormsSolution extends Solution, SumOfNormsFit {
  readonly iterations: number;
}

/** Iterations between tests of the stopping rule, and before the first review of the step sizes. */
const STRIDE = 10;
/** Reviews grow rarer by this factor: each change of a step size costs a factorisation and a restart. */
const REVIEW_GROWTH = 1.25;
/** Multiplications between looks at the clock while matrices are factored. */
const LOOK_WORK = 1e7;
/** A perfect fit has the objective 0, so the tolerance is of at least this share of yᵀy. */
const LEAST_OBJECTIVE = 1e-5;

/** The methods `sum-of-norms-l1` and `sum-of-norms-l2`. Trusts its input. */
export async function solveSumOfNorms(
  problem: SumOfNorms,
  options: SumOfNormsOptions,
): Promise<SumOfNormsSolution> {
  const unit = unitOf(problem);
  if (unit === 1) return iterate(problem, options);
  const { start, onProgress } = options;
  const solution = await iterate(inUnits(problem, unit), {
    ...options,
    start: start && magnified(start, 1 / unit),
    onProgress:
      onProgress && ((state) => onProgress({ ...state, objective: state.objective * unit * unit })),
  });
  return magnified(solution, unit);
}

async function iterate(
  problem: SumOfNorms,
  { start, tolerance = 1e-6, maxIterations, ...options }: SumOfNormsOptions,
): Promise<SumOfNormsSolution> {
  const clock = new Clock(options);
  const { features, vertices } = problem;
  const first = start
    ? spread(start.support, features, start.coefficients)
    : new Float64Array(vertices.length * features);
  const admm = new Admm(problem, first, start?.multipliers);
  const floor = LEAST_OBJECTIVE * emptyObjective(problem);
  let best = { beta: first, objective: objectiveOf(problem, first) };
  let status: Status | undefined = clock.stopped ?? (await prepare(admm, clock));
  let iterations = 0;

  for (let review = STRIDE; !status;) {
    admm.iterate();
    status = ++iterations >= maxIterations ? "iteration-limit" : await clock.breathe();
    if (!status && iterations % STRIDE !== 0) continue;

    const beta = admm.coefficients();
    const objective = objectiveOf(problem, beta);
    if (admm.excess(beta, objective) <= tolerance * Math.max(objective, floor))
      status = "converged";
    if (status === "converged" || objective < best.objective) best = { beta, objective };
    if (clock.reportIsDue) clock.announce({ objective: best.objective, bound: null });
    if (status || iterations < review) continue;
    admm.reviewSteps();
    status = await prepare(admm, clock);
    review = REVIEW_GROWTH * iterations;
  }

  const solution = { ...fitOf(problem, best.beta), objective: best.objective, bound: null, status };
  clock.announce(solution);
  return { ...solution, iterations, multipliers: admm.multipliers() };
}

/** Says why to stop, if that cuts it short. */
async function prepare(admm: Admm, clock: Clock): Promise<Status | undefined> {
  let sinceLook = 0;
  for (const work of admm.prepare()) {
    if ((sinceLook += work) < LOOK_WORK) continue;
    sinceLook = 0;
    const status = await clock.breathe();
    if (status) return status;
  }
  return undefined;
}

/** The support is what is not zero, and the required features. */
function fitOf(
  { features: D, vertices, required = [] }: SumOfNorms,
  beta: Float64Array,
): Omit<Fit, "objective"> {
  const all = [...Array(D).keys()];
  const support = vertices.map((_, t) =>
    all.filter((d) => beta[t * D + d] !== 0 || required.includes(d)),
  );
  return { support, coefficients: gather(support, D, beta) };
}
