import { fitSupport } from "@slowvary/oracle/core";
import type { Fit, Problem } from "@slowvary/problem";
import { heldOutError, type Fold } from "./fold.js";
import {
  HYPERPARAMETERS,
  problemOf,
  refitRidge,
  type Hyperparameters,
  type Refit,
} from "./hyperparameters.js";

/** Fits each problem, from the fit of a similar one if it is given. Null cancels the tuning, but may not be the first answer. */
export type FitMany = (jobs: readonly { problem: Problem; start?: Fit }[]) => Promise<Fit[] | null>;

/** Some hyperparameters, fitted on each fold. */
export interface Trial {
  readonly chosen: Hyperparameters;
  readonly fits: readonly Fit[];
  /** Each fold's sum of squared errors on its held-out rows, and their total. */
  readonly errors: readonly number[];
  readonly error: number;
}

/** Unwinds the search; the trials so far still count. */
export class Cancelled {}

/** Runs trials, and remembers them. */
export class Trials {
  readonly all: Trial[] = [];

  constructor(
    readonly folds: readonly Fold[],
    private readonly fitMany: FitMany,
    private readonly refit: Refit | undefined,
    private readonly onTrial: (trial: Trial) => void,
  ) {}

  async run(chosen: Hyperparameters, near?: Trial): Promise<Trial> {
    const known = this.all.find((trial) =>
      HYPERPARAMETERS.every((name) => trial.chosen[name] === chosen[name]),
    );
    if (known) return known;
    const trial = await this.runAfresh(chosen, near);
    this.all.push(trial);
    this.onTrial(trial);
    return trial;
  }

  /** A trial that is neither looked up nor remembered. */
  async runAfresh(chosen: Hyperparameters, near?: Trial): Promise<Trial> {
    const jobs = this.folds.map(({ training }, k) => ({
      problem: problemOf(training, chosen),
      start: near?.fits[k],
    }));
    const fits = await this.fitMany(jobs);
    if (!fits) throw new Cancelled();
    const errors = this.errorsOn(fits, chosen);
    return { chosen, fits, errors, error: errors.reduce((a, b) => a + b) };
  }

  /** Each fold's error with its support kept and the weights changed, which costs one solve. */
  errorsOn(fits: readonly Fit[], chosen: Hyperparameters): number[] {
    const ridge = refitRidge(this.refit, chosen.ridge) ?? chosen.ridge;
    return this.folds.map((fold, k) => {
      const regression = { ...fold.training.regression, ridge, smooth: chosen.smooth };
      return heldOutError(fold, fitSupport(regression, fits[k].support));
    });
  }
}
