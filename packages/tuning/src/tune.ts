import type { Fit, Problem, Score, Validation } from "@slowvary/problem";
import { Chooser } from "./budgets/choice.js";
import { searchBudgets } from "./budgets/search.js";
import { Space } from "./budgets/space.js";
import { budgeted, penalised, type PenalisedProblem } from "./fitters.js";
import type { Fold } from "./fold.js";
import { chosenOf, combinations, HYPERPARAMETERS, PENALTIES } from "./hyperparameters.js";
import type { Grid, Hyperparameters, Penalties, Refit } from "./hyperparameters.js";
import { PenaltySearch } from "./penalty-search.js";
import { pooledRidgeErrors } from "./pooled.js";
import { Judge, type Preference } from "./selection.js";
import { Cancelled, totalled, Trials } from "./trials.js";
import type { FitMany, Fitter, Trial, Watcher } from "./trials.js";

export interface TuneOptions<Task> extends Partial<Pick<Watcher, "proceed">> {
  readonly grid: Grid;
  readonly prefer: Preference;
  readonly fitMany: FitMany<Task>;
  /** Called after each trial, with the least root mean squared error so far. */
  readonly onTrial?: (rmse: number) => void;
}

export interface BudgetOptions extends TuneOptions<Problem> {
  /** The user's refit. Null forbids one, and undefined leaves it to the search. */
  readonly refit?: Refit | null;
  /** Whether every trial must go to `fitMany`. If not, forward paths serve where the support is shared. */
  readonly ownTrials?: boolean;
}

export interface Tuned<Values> {
  readonly chosen: Values;
  /** The chosen hyperparameters' fit on each fold. */
  readonly fits: readonly Fit[];
  readonly validation: Omit<Validation, "split">;
}

/** How one kind of model is tuned. */
interface Strategy<Values extends object> {
  readonly fitter: Fitter<Values>;
  search(trials: Trials<Values>): Promise<void>;
  select(trials: readonly Trial<Values>[]): Trial<Values>;
  /** Whether a trial of these values may have started from another's fits. */
  startsWarm(chosen: Values): boolean;
}

/** Chooses the budgets and the weights by their held-out error. */
export function tuneBudgets(
  folds: readonly Fold[],
  options: BudgetOptions,
): Promise<Tuned<Hyperparameters>> {
  const { grid, refit, ownTrials = false } = options;
  const [judge, space] = [new Judge(folds, options.prefer), new Space(folds)];
  const chooser = new Chooser(judge, space);
  const tunesIntercept = space.hasIntercept && !grid.interceptSmooth && grid.smooth?.length !== 1;
  const shared = { judge, chooser, space, refit, tunesIntercept, byPaths: !ownTrials };
  return tune(folds, judge, options, {
    fitter: budgeted(folds, options.fitMany, refit ?? undefined),
    async search(trials) {
      for (const fixed of combinations([...HYPERPARAMETERS, "interceptSmooth"], grid))
        await searchBudgets({ ...shared, trials, fixed });
    },
    select: (trials) => chooser.select(trials),
    startsWarm: (chosen) => ownTrials || !space.isShared(chosen),
  });
}

/** The same for the two weights of sum-of-norms. */
export function tunePenalties(
  folds: readonly Fold[],
  options: TuneOptions<PenalisedProblem>,
): Promise<Tuned<Penalties>> {
  const judge = new Judge(folds, options.prefer);
  return tune(folds, judge, options, {
    fitter: penalised(folds, options.fitMany),
    async search(trials) {
      for (const fixed of combinations(PENALTIES, options.grid))
        await new PenaltySearch(trials, judge, fixed).run();
    },
    select: (trials) => judge.select(trials),
    startsWarm: () => true,
  });
}

async function tune<Values extends Hyperparameters | Penalties>(
  folds: readonly Fold[],
  judge: Judge,
  { onTrial, proceed = async () => true }: Pick<TuneOptions<never>, "onTrial" | "proceed">,
  strategy: Strategy<Values>,
): Promise<Tuned<Values>> {
  const score = (error: number): Score => ({
    r2: judge.total > 0 ? 1 - error / judge.total : null,
    rmse: Math.sqrt(error / judge.rows),
  });
  let least = Infinity;
  const trials = new Trials(folds, strategy.fitter, {
    onTrial: ({ error }) => onTrial?.(score((least = Math.min(least, error))).rmse),
    proceed,
  });

  let final: Trial<Values>;
  try {
    await strategy.search(trials);
    final = strategy.select(trials.all);
    // From scratch, so that the figure reported owes nothing to the trials that led here.
    if (strategy.startsWarm(final.chosen)) final = await trials.runAfresh(final.chosen);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    final = strategy.select(trials.all);
  }

  const pooled = totalled(await pooledRidgeErrors(folds));
  return {
    chosen: final.chosen,
    fits: final.fits(),
    validation: {
      folds: folds.length,
      ...score(final.error),
      vertexMeans: score(judge.meansError),
      pooledRidge: score(pooled.error),
      varyingHelped: folds[0].heldOut.length > 1 && judge.isVisiblyWorse(pooled, final),
      search: trials.all.map(({ chosen, used, error }) => ({
        ...chosenOf(chosen),
        ...used,
        ...score(error),
      })),
    },
  };
}
