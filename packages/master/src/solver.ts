import type { Program, Row } from "./program.js";

/** What a backend can do beyond solving. Algorithms ask this, never the backend's name. */
export interface Capabilities {
  /** An optimal LP comes with row duals. */
  readonly duals: boolean;
  /** A MILP reports a proven `bound`, even when it is stopped early. */
  readonly milpBound: boolean;
  /** `solve` honours `lazyCuts` inside one search tree. */
  readonly lazyCuts: boolean;
}

export interface SolveOptions {
  /** Seconds for this solve alone. Default: no limit. */
  readonly timeLimit?: number;
  /** Ends the solve soon, with the status `cancelled`. */
  readonly signal?: AbortSignal;
  /** A MILP may stop as `optimal` at this relative gap. Default 0. */
  readonly gap?: number;
  /** A feasible point of a MILP, which the backend may use or ignore. */
  readonly start?: Float64Array;
  /**
   * Called at each integer point before it is accepted, with the bound proven so far. Returns rows
   * that cut the point off, which stay in the model, or none to accept it.
   */
  readonly lazyCuts?: (point: Float64Array, bound: number) => readonly Row[];
}

/** Why a solve ended. Whether it has a point is a separate matter. */
export type MasterStatus = "optimal" | "infeasible" | "unbounded" | "time-limit" | "cancelled";

export interface MasterResult {
  readonly status: MasterStatus;
  /** The best feasible point, one value a column. Always there when the status is `optimal`. */
  readonly point?: Float64Array;
  /** A proven lower bound on a MILP's optimum, from backends that declare `milpBound`. */
  readonly bound?: number;
  /**
   * One value a row, signed so that reduced costs are cost − Aᵀ·duals: at most 0 on a binding
   * `upper`, at least 0 on a binding `lower`.
   */
  readonly duals?: Float64Array;
}

/** A program that can be changed and solved again. One solve runs at a time. */
export interface MasterModel {
  addRows(rows: readonly Row[]): void;
  /** Replaces every column's cost. */
  setCosts(costs: Float64Array): void;
  /** Replaces every column's bounds. */
  setBounds(lower: Float64Array, upper: Float64Array): void;
  solve(options?: SolveOptions): Promise<MasterResult>;
  /** Frees the model. Calling it twice is harmless. */
  dispose(): void;
}

/** An LP and MILP backend. */
export interface MasterSolver {
  /** Appears in results and error messages. */
  readonly name: string;
  readonly capabilities: Capabilities;
  createModel(program: Program): Promise<MasterModel>;
}
