import { familyProblemOf, fitFamily } from "@slowvary/families";
import type { Fit, Problem, Score } from "@slowvary/problem";
import { solveFast, solveNear } from "@slowvary/search";
import type { Trial } from "../budgets/choice.js";
import type { Context } from "../budgets/context.js";
import { searchBudgets } from "../budgets/search.js";
import { budgeted } from "../fitters.js";
import type { Fold } from "../fold.js";
import { chosenOf, combinations, HYPERPARAMETERS, refitRidge } from "../hyperparameters.js";
import type { Grid, Hyperparameters } from "../hyperparameters.js";
import { pooledRidgeErrors } from "../pooled.js";
import { Judge } from "../selection.js";
import { Cancelled, totalled, Trials, type FitMany } from "../trials.js";
import type { BudgetOptions, Tuned } from "../tune.js";
import { FamilyChooser, FamilySpace, provableLike } from "./choice.js";
import type { FamilyFold } from "./fold.js";
import { expand } from "./pilot.js";

export type FamilyTuneOptions = Omit<BudgetOptions, "fitMany" | "ownTrials">;

/** Newton's method stops after a step that gains this share, which leaves about its square. */
const FINE = 1e-4;

/**
 * Chooses the budgets and the weights by held-out deviance. The Gaussian search runs on each fold's
 * working problem, so that a trial costs no pass over the training rows. The choice is then fitted
 * truly, and `fits` are those that predict: the refits, if there are any.
 */
export async function tuneFamily(
  folds: readonly FamilyFold[],
  options: FamilyTuneOptions,
): Promise<Tuned<Hyperparameters>> {
  const { onTrial, proceed = async () => true, refit } = options;
  const isFree = folds[0].training.regression.interceptSmooth === 0;
  const grid = isFree ? { ...options.grid, interceptSmooth: [0] } : options.grid;
  const { working, pooled } = await expand(folds, grid, proceed);

  const judge = new Judge(working, options.prefer);
  const score = (error: number): Score => ({
    r2: judge.total > 0 ? 1 - error / judge.total : null,
    rmse: Math.sqrt(error / judge.rows),
  });
  let least = Infinity;
  const trials = new Trials(working, budgeted(working, fastFits(proceed), refit ?? undefined), {
    onTrial: ({ error }) => onTrial?.(score((least = Math.min(least, error))).rmse),
    proceed,
  });
  const winner = await search(trials, judge, grid, refit);
  const final = fitTruly(folds, working, winner, refit);

  const baseline = totalled(await pooledRidgeErrors(pooled));
  const shown = ({ chosen }: Trial): Hyperparameters =>
    isFree ? withoutInterceptWeight(chosen) : chosen;
  return {
    chosen: shown(final),
    fits: final.fits(),
    validation: {
      folds: folds.length,
      ...score(final.error),
      vertexMeans: score(judge.meansError),
      pooledRidge: score(baseline.error),
      varyingHelped: working[0].heldOut.length > 1 && judge.isVisiblyWorse(baseline, final),
      search: trials.all
        .map((trial) => (trial === winner ? final : trial))
        .map((trial) => ({ ...chosenOf(shown(trial)), ...trial.used, ...score(trial.error) })),
    },
  };
}

/** The trial that is chosen, among those so far if the search is cancelled. */
async function search(
  trials: Trials<Hyperparameters>,
  judge: Judge,
  grid: Grid,
  refit: Context["refit"],
): Promise<Trial> {
  const space = new FamilySpace(trials.folds);
  const chooser = new FamilyChooser(judge, space);
  const tunesIntercept = space.hasIntercept && !grid.interceptSmooth && grid.smooth?.length !== 1;
  const shared = { trials, judge, chooser, space, refit, tunesIntercept, byPaths: true };
  try {
    for (const fixed of combinations([...HYPERPARAMETERS, "interceptSmooth"], grid))
      await searchBudgets({ ...shared, fixed });
    const winner = chooser.select(trials.all);
    const mayBeHeavier = !grid.ridge && space.isShared(winner.chosen);
    return mayBeHeavier ? await provableLike({ ...shared, fixed: {} }, winner) : winner;
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    return chooser.select(trials.all);
  }
}

/** A trial's supports with the coefficients that are best for the deviance itself. */
function fitTruly(
  folds: readonly FamilyFold[],
  working: readonly Fold[],
  trial: Trial,
  refit: Context["refit"],
): Trial {
  const { chosen } = trial;
  const ridge = chosen.refit ?? refitRidge(refit ?? undefined, chosen.ridge) ?? chosen.ridge;
  const fits = trial.fits().map((start, k) => {
    const problem = familyProblemOf(folds[k].training, { ...chosen, ridge });
    return fitFamily(problem, start.support, { start, tolerance: FINE });
  });
  const errors = totalled(working.map(({ scorer }, k) => scorer!.error(fits[k])));
  return { ...trial, ...errors, fits: () => fits };
}

/** Fits the working problems whose supports may differ. */
function fastFits(proceed: () => Promise<boolean>): FitMany<Problem> {
  return async (jobs) => {
    const fits: Fit[] = [];
    for (const { problem, start } of jobs) {
      await proceed();
      fits.push(await (start ? solveNear(problem, start) : solveFast(problem)));
    }
    return fits;
  };
}

/** A free intercept's weight of 0 is not the user's to see. */
function withoutInterceptWeight(values: Hyperparameters): Hyperparameters {
  const others = { ...values };
  delete others.interceptSmooth;
  return others;
}
