import type { FamilyProblem } from "@slowvary/families";
import type { MasterSolver } from "@slowvary/master";
import type { Checked, MethodName, OptionName } from "@slowvary/options";
import type { Dataset, Fit, Intercept, Scale, ScaledData, Solution } from "@slowvary/problem";
import type { Fold, Grid, Hyperparameters, Penalties, Refit, Tuned } from "@slowvary/tuning";

export type AnyValues = Hyperparameters | Penalties;

/**
 * All that `fit` knows of a method. `Values` are its hyperparameters, and `Task` is what one of its
 * trials solves.
 */
export interface Method<Values extends AnyValues = AnyValues, Task = unknown> {
  readonly hyperparameters: readonly (keyof Grid)[];
  /** The options that it takes and other methods refuse. A model's settings record them. */
  readonly options: readonly OptionName[];
  /** If it cannot take every scale and intercept, the nearest that it can. */
  scaling?(asked: Scaling): Scaling;
  /** If the problem that it solves has another shape than the data, that shape and its grid. */
  reshape?(grid: Grid): { grid: Grid; shape: Shape };
  /** Throws an InputError if the values given cannot suit the data. */
  check?(dataset: Dataset, grid: Grid): void;
  /** Chooses the values that the grid leaves open, by trials on the folds. */
  search(folds: readonly Fold[], options: SearchOptions<Task>): Promise<Tuned<Values>>;
  readonly trial: Trial<Task>;
  solve(scaled: ScaledData, chosen: Values, settings: SolveSettings): Promise<Solution>;
  /** If it can minimise a deviance too. It takes a tightened problem. */
  solveFamily?(problem: FamilyProblem, settings: SolveSettings): Promise<Solution>;
  /** Re-estimates a fit's support, if it has a ridge weight to change. */
  refit?(scaled: ScaledData, chosen: Values, fit: Fit, refit: Refit): Refitted;
}

export interface Scaling {
  readonly scale: Scale;
  readonly intercept: Intercept;
}

export interface Shape {
  readonly single: boolean;
  readonly edgeless: boolean;
}

export interface SearchOptions<Task> {
  readonly grid: Grid;
  readonly prefer: Checked["prefer"];
  /** Null forbids one, and undefined leaves it to the search. */
  readonly refit: Refit | null | undefined;
  /** Whether every trial must go to `fitMany`. */
  readonly ownTrials: boolean;
  /** Runs the method's trial on each job. Null once the tuning is cancelled. */
  fitMany(jobs: readonly Job<Task>[]): Promise<Fit[] | null>;
  onTrial(rmse: number): void;
  /** Gives the event loop a turn. False once the tuning is cancelled. */
  proceed(): Promise<boolean>;
}

/** One fold's problem, with the fit of a similar one if there is any. */
export interface Job<Task> {
  readonly problem: Task;
  readonly start?: Fit;
}

/** How a fold is fitted while tuning. */
export interface Trial<Task> {
  /** The method whose fits these are, if it is another. The result says so. */
  readonly standIn?: MethodName;
  /** Whether forward paths, which are this trial's first step, may serve in its place where the support is shared. */
  readonly byPaths?: boolean;
  /** A backend cannot be sent to a worker, so such trials stay on the calling thread. */
  readonly usesBackend?: boolean;
  fit(job: Job<Task>, settings: TrialSettings): Promise<Fit>;
}

export interface TrialSettings {
  readonly maxIterations: number;
  /** These two are absent in a worker, where a cancelled trial ends with its thread. */
  readonly signal?: AbortSignal;
  readonly backend?: MasterSolver;
}

export interface SolveSettings extends Omit<Checked, "method" | "backend" | "refit" | keyof Grid> {
  readonly backend: MasterSolver;
  readonly threads: number;
  /** After a cancelled tuning, its fit, which is better than a solve that stops at once. */
  readonly start?: Fit;
}

export interface Refitted {
  readonly ridge: number;
  readonly coefficients: Fit["coefficients"];
}
