import type { Fit, Problem, Score, Validation } from "@slowvary/problem";
import { BudgetSearch } from "./budget-search.js";
import { budgeted, penalised, type PenalisedProblem } from "./families.js";
import type { Fold } from "./fold.js";
import { chosenOf, combinations, HYPERPARAMETERS, PENALTIES } from "./hyperparameters.js";
import type { Grid, Hyperparameters, Penalties, Refit } from "./hyperparameters.js";
import { PenaltySearch } from "./penalty-search.js";
import { pooledRidgeErrors } from "./pooled.js";
import { Judge, type Preference } from "./selection.js";
import { Cancelled, featuresUsed, Trials } from "./trials.js";
import type { Family, FitMany, Trial } from "./trials.js";

export interface TuneOptions<Task> {
  readonly grid: Grid;
  readonly prefer: Preference;
  readonly fitMany: FitMany<Task>;
  /** Called after each trial, with the least root mean squared error so far. */
  readonly onTrial?: (rmse: number) => void;
}

export interface Tuned<Values> {
  readonly chosen: Values;
  /** The chosen hyperparameters' fit on the first fold. */
  readonly fit: Fit;
  readonly validation: Omit<Validation, "split">;
}

/** Chooses the budgets, `ridge` and `smooth` by their held-out error. */
export function tuneBudgets(
  folds: readonly Fold[],
  options: TuneOptions<Problem> & { readonly refit?: Refit },
): Promise<Tuned<Hyperparameters>> {
  const family = budgeted(folds, options.fitMany, options.refit);
  return tune(folds, family, options, async (trials, judge) => {
    for (const fixed of combinations(HYPERPARAMETERS, options.grid))
      await new BudgetSearch(trials, judge, fixed).run();
  });
}

/** The same for the two weights of sum-of-norms. */
export function tunePenalties(
  folds: readonly Fold[],
  options: TuneOptions<PenalisedProblem>,
): Promise<Tuned<Penalties>> {
  return tune(folds, penalised(folds, options.fitMany), options, async (trials, judge) => {
    for (const fixed of combinations(PENALTIES, options.grid))
      await new PenaltySearch(trials, judge, fixed).run();
  });
}

async function tune<Values extends Hyperparameters | Penalties>(
  folds: readonly Fold[],
  family: Family<Values>,
  { prefer, onTrial }: Pick<TuneOptions<never>, "prefer" | "onTrial">,
  search: (trials: Trials<Values>, judge: Judge) => Promise<void>,
): Promise<Tuned<Values>> {
  const judge = new Judge(folds, prefer);
  const score = (error: number): Score => ({
    r2: judge.total > 0 ? 1 - error / judge.total : null,
    rmse: Math.sqrt(error / judge.rows),
  });
  let least = Infinity;
  const trials = new Trials(folds, family, ({ error }) =>
    onTrial?.(score((least = Math.min(least, error))).rmse),
  );

  let final: Trial<Values>;
  try {
    await search(trials, judge);
    // From scratch, so that the figure reported owes nothing to the path that led here.
    final = await trials.runAfresh(judge.select(trials.all).chosen);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    final = judge.select(trials.all);
  }

  const errors = await pooledRidgeErrors(folds);
  const pooled = { errors, error: errors.reduce((a, b) => a + b) };
  return {
    chosen: final.chosen,
    fit: final.fits[0],
    validation: {
      folds: folds.length,
      ...score(final.error),
      vertexMeans: score(judge.meansError),
      pooledRidge: score(pooled.error),
      varyingHelped: folds[0].heldOut.length > 1 && judge.isWorse(pooled, final),
      search: trials.all.map(({ chosen, fits, error }) => ({
        ...chosenOf(chosen),
        ...featuresUsed(fits, folds),
        ...score(error),
      })),
    },
  };
}
