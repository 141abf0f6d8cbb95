import { usedFeatures, type Fit } from "@slowvary/problem";
import type { Fold } from "./fold.js";

/** Fits each problem, from the fit of a similar one if it is given. Null cancels the tuning, but may not be the first answer. */
export type FitMany<Problem> = (
  jobs: readonly { problem: Problem; start?: Fit }[],
) => Promise<Fit[] | null>;

/** Each fold's sum of squared errors on its held-out rows, and their total. */
export interface Errors {
  readonly errors: readonly number[];
  readonly error: number;
}

/** Some hyperparameters, fitted on each fold. */
export interface Trial<Values = unknown> extends Errors {
  readonly chosen: Values;
  /** The features used at a vertex, and over all vertices, averaged over the folds. */
  readonly used: { readonly meanFeatures: number; readonly totalFeatures: number };
  /** One for each fold. They may be made on request, since a large graph's are too large to keep. */
  fits(): readonly Fit[];
}

/** How one kind of model is fitted and measured. */
export interface Fitter<Values> {
  fit(chosen: Values, starts: readonly Fit[] | undefined): Promise<Fit[] | null>;
  errors(fits: readonly Fit[], chosen: Values): Errors;
}

/** How the tuning reports, and learns that it is to stop. */
export interface Watcher {
  onTrial(trial: Trial): void;
  /** Gives the event loop a turn. False cancels the tuning, but may not come before the first trial. */
  proceed(): Promise<boolean>;
}

/** Unwinds the search; the trials so far still count. */
export class Cancelled {}

export function totalled(errors: readonly number[]): Errors {
  const error = errors.reduce((a, b) => a + b);
  // A trial that overflows must lose every comparison.
  return { errors, error: Number.isNaN(error) ? Infinity : error };
}

export function isSame<Values extends object>(a: Values, b: Values): boolean {
  return (Object.keys({ ...a, ...b }) as (keyof Values)[]).every((name) => a[name] === b[name]);
}

/** Runs trials, and remembers them. A fold's fit only ever starts from another fit of that fold's training rows. */
export class Trials<Values extends object> {
  readonly all: Trial<Values>[] = [];

  constructor(
    readonly folds: readonly Fold[],
    readonly fitter: Fitter<Values>,
    private readonly watcher: Watcher,
  ) {}

  async run(chosen: Values, near?: Pick<Trial, "fits">): Promise<Trial<Values>> {
    return this.find(chosen) ?? this.add(await this.runAfresh(chosen, near));
  }

  /** A trial that is neither looked up nor remembered. */
  async runAfresh(chosen: Values, near?: Pick<Trial, "fits">): Promise<Trial<Values>> {
    const fits = await this.fitter.fit(chosen, near?.fits());
    if (!fits) throw new Cancelled();
    const used = featuresUsed(fits, this.folds);
    return { chosen, ...this.fitter.errors(fits, chosen), used, fits: () => fits };
  }

  /** Remembers a trial that was made elsewhere, unless its hyperparameters have one already. */
  add(trial: Trial<Values>): Trial<Values> {
    const known = this.find(trial.chosen);
    if (known) return known;
    this.all.push(trial);
    this.watcher.onTrial(trial);
    return trial;
  }

  /** Lets signals through, and leaves the search if the tuning is cancelled. */
  async pause(): Promise<void> {
    if (!(await this.watcher.proceed())) throw new Cancelled();
  }

  private find(chosen: Values): Trial<Values> | undefined {
    return this.all.find((trial) => isSame(trial.chosen, chosen));
  }
}

function featuresUsed(fits: readonly Fit[], folds: readonly Fold[]): Trial["used"] {
  const free = folds[0].training.regression.intercept === undefined ? 0 : 1;
  const mean = (count: (fit: Fit) => number): number =>
    fits.reduce((sum, fit) => sum + count(fit), 0) / fits.length - free;
  return {
    meanFeatures: mean(({ coefficients, support }) => coefficients.length / support.length),
    totalFeatures: mean(({ support }) => usedFeatures(support).length),
  };
}
