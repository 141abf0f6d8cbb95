import { usedFeatures, type Validation } from "@slowvary/problem";
import type { Fold } from "./fold.js";
import { combinations, type Grid, type Hyperparameters, type Refit } from "./hyperparameters.js";
import { pooledRidgeErrors } from "./pooled.js";
import { Search } from "./search.js";
import { Judge, type Preference } from "./selection.js";
import { Cancelled, Trials, type FitMany, type Trial } from "./trials.js";

export interface TuneOptions {
  readonly grid: Grid;
  readonly prefer: Preference;
  readonly refit?: Refit;
  readonly fitMany: FitMany;
  /** Called after each trial, with the least root mean squared error so far. */
  readonly onTrial?: (rmse: number) => void;
}

export interface Tuned {
  readonly chosen: Hyperparameters;
  /** The chosen hyperparameters' fit on the first fold. */
  readonly fit: Trial["fits"][number];
  readonly validation: Omit<Validation, "split">;
}

/** Chooses hyperparameters by their held-out error. */
export async function tune(folds: readonly Fold[], options: TuneOptions): Promise<Tuned> {
  const judge = new Judge(folds, options.prefer);
  const rmse = (error: number): number => Math.sqrt(error / judge.rows);
  let least = Infinity;
  const trials = new Trials(folds, options.fitMany, options.refit, ({ error }) =>
    options.onTrial?.(rmse((least = Math.min(least, error)))),
  );

  let final: Trial;
  try {
    for (const fixed of combinations(options.grid)) await new Search(trials, judge, fixed).run();
    // From scratch, so that the figure reported owes nothing to the path that led here.
    final = await trials.runAfresh(judge.select(trials.all).chosen);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    final = judge.select(trials.all);
  }

  const score = (error: number): { r2: number | null; rmse: number } => ({
    r2: judge.total > 0 ? 1 - error / judge.total : null,
    rmse: rmse(error),
  });
  const totalled = (errors: number[]): Pick<Trial, "errors" | "error"> => ({
    errors,
    error: errors.reduce((a, b) => a + b),
  });
  const pooled = totalled(pooledRidgeErrors(folds));
  return {
    chosen: final.chosen,
    fit: final.fits[0],
    validation: {
      folds: folds.length,
      ...score(final.error),
      vertexMeans: score(judge.meansError),
      pooledRidge: score(pooled.error),
      varyingHelped: judge.isWorse(pooled, final),
      search: trials.all.map((trial) => ({
        ...trial.chosen,
        ...sizeOf(trial, folds),
        ...score(trial.error),
      })),
    },
  };
}

/** The features that a trial's fits use, a vertex and in all, averaged over the folds. */
function sizeOf(
  { fits }: Trial,
  folds: readonly Fold[],
): { meanFeatures: number; totalFeatures: number } {
  const free = folds[0].training.regression.intercept === undefined ? 0 : 1;
  const mean = (count: (fit: Trial["fits"][number]) => number): number =>
    fits.reduce((sum, fit) => sum + count(fit), 0) / fits.length - free;
  return {
    meanFeatures: mean(({ coefficients, support }) => coefficients.length / support.length),
    totalFeatures: mean(({ support }) => usedFeatures(support).length),
  };
}
