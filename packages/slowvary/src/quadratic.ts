import { quadraticAsProblem, solveQuadratic } from "@slowvary/cutplane";
import type { Row } from "@slowvary/master";
import { readOptions, type SolveOptions } from "@slowvary/options";
import { readSemidefinite } from "@slowvary/oracle/core";
import {
  badOption,
  checkCount,
  checkNumber,
  checkOptionNames,
  checkPositive,
  InputError,
  readVector,
  relativeGap,
  spread,
} from "@slowvary/problem";
import type { MatrixInput, Solution, VectorInput } from "@slowvary/problem";
import { solveSoundly } from "./precision/solve-soundly.js";
import { salvage, unlessFailed, type Outcome } from "./solve/backend-error.js";
import { loadBackend } from "./solve/backends.js";

/** lower ≤ Σᵢ coefficients[i] · z[i] ≤ upper, where z[i] is 1 if x[i] may be non-zero. */
export interface SupportConstraint {
  readonly coefficients: ArrayLike<number>;
  /** Default −Infinity. */
  readonly lower?: number;
  /** Default Infinity. */
  readonly upper?: number;
}

/** Minimise xᵀ(M + ridge · I)x − 2·bᵀx over the x with at most `limit` non-zeros. */
export interface SparseQuadratic {
  /** Symmetric and positive semidefinite. */
  readonly M: MatrixInput;
  readonly b: VectorInput;
  /** Above 0. */
  readonly ridge: number;
  readonly limit: number;
  readonly constraints?: readonly SupportConstraint[];
}

export interface QuadraticResult {
  readonly status: "optimal" | "infeasible" | "time-limit" | "cancelled";
  /** These four are null if no support that meets the constraints was found. */
  readonly x: number[] | null;
  readonly support: number[] | null;
  readonly objective: number | null;
  /** (objective − bound) / |objective|. */
  readonly gap: number | null;
  /** No support does better. Infinity if there is none. */
  readonly bound: number;
  readonly cuts?: Solution["cuts"];
}

/** The paper's Problem 9, solved by its cutting-plane method. */
export async function minimizeSparseQuadratic(
  problem: SparseQuadratic,
  options: SolveOptions = {},
): Promise<QuadraticResult> {
  checkOptionNames(problem, ["M", "b", "ridge", "limit", "constraints"]);
  const settings = readOptions("quadratic", options);
  const target = readVector("b", problem.b);
  if (target.length === 0)
    throw new InputError("b is empty; it needs one value at least.", {
      code: "bad-option",
      option: "b",
    });
  const quadratic = quadraticAsProblem({
    target,
    matrix: readSemidefinite("M", problem.M, target.length),
    ridge: checkPositive("ridge", problem.ridge),
    limit: checkCount("limit", problem.limit),
  });
  const rows = readConstraints(problem.constraints ?? [], target.length);
  const { timeLimit, gap, mu, signal, onProgress } = settings;
  const backend = await loadBackend(settings.backend);
  const solving = solveSoundly(solveQuadratic, quadratic, {
    rows,
    backend,
    timeLimit,
    gap,
    mu,
    signal,
    onProgress,
  });
  const { solution, failure } = await solving.then((solution): Outcome => ({ solution }), salvage);
  if (solution.status === "heuristic") {
    const reached = relativeGap(solution.objective, solution.bound!).toPrecision(2);
    throw new InputError(
      `gap must be above ${reached}, which is what rounding leaves of so nearly singular an M.`,
      { code: "out-of-range", option: "gap" },
    );
  }
  return unlessFailed(present(solution, target.length), failure);
}

function readConstraints(constraints: readonly SupportConstraint[], n: number): Row[] {
  if (!Array.isArray(constraints)) throw badOption("constraints", "an array", constraints);
  return constraints.map((constraint: SupportConstraint, k) => {
    checkOptionNames(constraint, ["coefficients", "lower", "upper"]);
    const name = `constraints[${k}]`;
    const coefficients = readVector(`${name}.coefficients`, constraint.coefficients, n);
    const { lower = -Infinity, upper = Infinity } = constraint;
    checkNumber(`${name}.lower`, lower, "a number below Infinity", (x) => x < Infinity);
    checkNumber(
      `${name}.upper`,
      upper,
      "a number not below lower",
      (x) => x >= lower && x > -Infinity,
    );
    const indices = [...coefficients.keys()].filter((i) => coefficients[i] !== 0);
    return { indices, values: indices.map((i) => coefficients[i]), lower, upper };
  });
}

function present(solution: Solution, n: number): QuadraticResult {
  const { objective, support, coefficients, cuts } = solution;
  const status = solution.status as QuadraticResult["status"];
  const bound = solution.bound!;
  if (objective === Infinity) {
    const none = { x: null, support: null, objective: null, gap: null };
    return { status: status === "optimal" ? "infeasible" : status, ...none, bound, cuts };
  }
  const x = Array.from(spread(support, n, coefficients));
  const gap = objective === 0 && bound < 0 ? Infinity : relativeGap(objective, bound);
  return { status, x, support: [...support[0]], objective, gap, bound, cuts };
}
