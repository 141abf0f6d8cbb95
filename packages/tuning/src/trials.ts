import { usedFeatures, type Fit } from "@slowvary/problem";
import type { Fold } from "./fold.js";

/** Fits each problem, from the fit of a similar one if it is given. Null cancels the tuning, but may not be the first answer. */
export type FitMany<Problem> = (
  jobs: readonly { problem: Problem; start?: Fit }[],
) => Promise<Fit[] | null>;

/** Some hyperparameters, fitted on each fold. */
export interface Trial<Values = unknown> {
  readonly chosen: Values;
  readonly fits: readonly Fit[];
  /** Each fold's sum of squared errors on its held-out rows, and their total. */
  readonly errors: readonly number[];
  readonly error: number;
  /** Smaller models come first, by the first entry that differs. The empty one starts with 0. */
  readonly size: readonly number[];
}

/** How one kind of model is fitted and measured. */
export interface Family<Values> {
  fit(chosen: Values, starts: readonly Fit[] | undefined): Promise<Fit[] | null>;
  errors(fits: readonly Fit[], chosen: Values): number[];
  size(fits: readonly Fit[], chosen: Values): number[];
}

/** Unwinds the search; the trials so far still count. */
export class Cancelled {}

/** Runs trials, and remembers them. */
export class Trials<Values extends object> {
  readonly all: Trial<Values>[] = [];

  constructor(
    readonly folds: readonly Fold[],
    readonly family: Family<Values>,
    private readonly onTrial: (trial: Trial) => void,
  ) {}

  async run(chosen: Values, near?: Trial): Promise<Trial<Values>> {
    const names = Object.keys(chosen) as (keyof Values)[];
    const known = this.all.find((trial) =>
      names.every((name) => trial.chosen[name] === chosen[name]),
    );
    if (known) return known;
    const trial = await this.runAfresh(chosen, near);
    this.all.push(trial);
    this.onTrial(trial);
    return trial;
  }

  /** A trial that is neither looked up nor remembered. */
  async runAfresh(chosen: Values, near?: Trial): Promise<Trial<Values>> {
    const fits = await this.family.fit(chosen, near?.fits);
    if (!fits) throw new Cancelled();
    const errors = this.family.errors(fits, chosen);
    const size = this.family.size(fits, chosen);
    return { chosen, fits, errors, error: errors.reduce((a, b) => a + b), size };
  }
}

/** The features that some fits use, a vertex and in all, averaged over the folds. */
export function featuresUsed(
  fits: readonly Fit[],
  folds: readonly Fold[],
): { meanFeatures: number; totalFeatures: number } {
  const free = folds[0].training.regression.intercept === undefined ? 0 : 1;
  const mean = (count: (fit: Fit) => number): number =>
    fits.reduce((sum, fit) => sum + count(fit), 0) / fits.length - free;
  return {
    meanFeatures: mean(({ coefficients, support }) => coefficients.length / support.length),
    totalFeatures: mean(({ support }) => usedFeatures(support).length),
  };
}
