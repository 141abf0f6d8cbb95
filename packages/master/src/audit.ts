import { BackendError } from "./error.js";
import { findViolation, objectiveAt, snap } from "./point.js";
import { largestMagnitude } from "./scale.js";
import type { MasterResult, MasterSolver, MasterStatus } from "./solver.js";
import type { FlatProgram } from "./state.js";

/** A backend's answer after it has been checked in our own arithmetic. */
export interface CheckedResult extends MasterResult {
  /** A proven lower bound on the optimum: −Infinity if there is none, Infinity if infeasible. */
  readonly bound: number;
  /** The cost of `point`, whenever there is one. */
  readonly objective?: number;
}

/** Twice GLPK's integrality tolerance, the loosest that any backend here applies to a point. */
const POINT_TOLERANCE = 2e-5;
/** A start is evidence against the backend only if every solver would accept it. */
const START_TOLERANCE = 1e-10;
/** Ten times the relative margin by which GLPK prunes a node. */
const OPTIMUM_TOLERANCE = 1e-6;

const STATUSES: readonly MasterStatus[] = [
  "optimal",
  "infeasible",
  "unbounded",
  "time-limit",
  "cancelled",
];

/** Checks one backend's answers against the program that it was given. */
export class Auditor {
  constructor(
    private readonly solver: MasterSolver,
    private readonly program: FlatProgram,
  ) {}

  result(answer: MasterResult, start: Float64Array | undefined): CheckedResult {
    const status = answer?.status;
    if (!STATUSES.includes(status)) this.reject(`it ended with the unknown status "${status}"`);

    const point = this.pointOf(answer);
    const objective = point && objectiveAt(this.program, point);
    let bound = this.boundOf(answer, objective);
    if (objective !== undefined) bound = this.below(bound, objective, "its own point");
    if (start && !findViolation(this.program, start, START_TOLERANCE)) {
      if (status === "infeasible")
        this.reject("it called a program with a feasible start infeasible");
      bound = this.below(bound, objectiveAt(this.program, start), "the feasible start");
    }
    return { status, point, objective, bound };
  }

  /** Checks what a backend offers to `lazyCuts`. */
  candidate(offered: Float64Array, claimed: number): { point: Float64Array; bound: number } {
    const point = this.feasible(offered, "the point it offered for lazy cuts");
    const bound = this.solver.capabilities.milpBound ? this.claimed(claimed) : -Infinity;
    return { point, bound: this.below(bound, objectiveAt(this.program, point), "its own point") };
  }

  duals(duals: Float64Array | undefined): Float64Array {
    const count = this.program.rows.length;
    if (duals?.length !== count)
      this.reject(`it gave ${duals?.length ?? "no"} duals for ${count} rows`);
    for (let i = 0; i < count; i++) {
      if (!Number.isFinite(duals[i])) this.reject(`the dual of row ${i} is ${duals[i]}`);
    }
    return duals;
  }

  reject(reason: string): never {
    throw new BackendError(this.solver.name, reason);
  }

  private pointOf({ status, point }: MasterResult): Float64Array | undefined {
    if (status === "optimal") return this.feasible(point, "its optimal point");
    // A solver that is stopped early may hand over whatever it was working on.
    const stopped = status === "time-limit" || status === "cancelled";
    if (!stopped || !point || findViolation(this.program, point, POINT_TOLERANCE)) return undefined;
    return snap(this.program, point);
  }

  private feasible(point: Float64Array | undefined, what: string): Float64Array {
    if (!point) this.reject(`${what} is missing`);
    const violation = findViolation(this.program, point, POINT_TOLERANCE);
    if (violation) this.reject(`${what} is not feasible: ${violation}`);
    return snap(this.program, point);
  }

  private boundOf({ status, bound }: MasterResult, objective: number | undefined): number {
    if (status === "infeasible") return Infinity;
    if (status === "unbounded") return -Infinity;
    if (this.program.integers.length > 0 && this.solver.capabilities.milpBound) {
      return this.claimed(bound);
    }
    if (status !== "optimal" || objective === undefined) return -Infinity;
    return objective - this.margin(objective);
  }

  private claimed(bound: number | undefined): number {
    if (bound === undefined) return -Infinity;
    if (typeof bound !== "number" || !(bound < Infinity)) this.reject(`its bound is ${bound}`);
    return bound;
  }

  /** A bound may pass a feasible objective by rounding error only, and is then cut back to it. */
  private below(bound: number, objective: number, whose: string): number {
    if (bound > objective + this.margin(objective)) {
      this.reject(`its bound ${bound} is above ${objective}, the objective of ${whose}`);
    }
    return Math.min(bound, objective);
  }

  private margin(objective: number): number {
    const unit = Math.max(1, largestMagnitude(this.program.costs));
    return OPTIMUM_TOLERANCE * (unit + Math.abs(objective));
  }
}
