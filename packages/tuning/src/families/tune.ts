import { familyProblemOf, fitFamily, type FamilySettings } from "@slowvary/families";
import { mergeVertices, type Fit, type Problem, type Score } from "@slowvary/problem";
import { solveFast, solveNear } from "@slowvary/search";
import type { Fold } from "../fold.js";
import { chosenOf, refitRidge, type Grid, type Hyperparameters } from "../hyperparameters.js";
import { pooledRidgeErrors } from "../pooled.js";
import { Judge } from "../selection.js";
import { totalled, type FitMany } from "../trials.js";
import { tuneBudgets, type BudgetOptions, type Tuned } from "../tune.js";
import { unitOf } from "../weights.js";
import { gaussianFold, scorersOf, type FamilyFold } from "./fold.js";
import { pooledProblem, workingAtOrigin, workingAtPilot } from "./pilot.js";

export type FamilyTuneOptions = Omit<BudgetOptions, "fitMany" | "ownTrials">;

/** The pilot's weights, in units of a feature's weighted sum of squares at a vertex, and its most features. */
const PILOT = { ridge: 0.1, smooth: 3, interceptSmooth: 1, features: 40 };
/** The share of the objective at which Newton's method stops for a reported fit. */
const FINE = 1e-5;

/**
 * Chooses the budgets and the weights by held-out deviance. The Gaussian search runs on each fold's
 * working problem, so that a trial costs no pass over the training rows. The choice is then fitted truly.
 */
export async function tuneFamily(
  folds: readonly FamilyFold[],
  options: FamilyTuneOptions,
): Promise<Tuned<Hyperparameters>> {
  const isFree = folds[0].training.regression.interceptSmooth === 0;
  const grid = isFree ? { ...options.grid, interceptSmooth: [0] } : options.grid;
  const { working, pooled } = await expand(folds, grid, options.proceed);
  const fitMany = fastFits(options.proceed);
  const tuned = await tuneBudgets(working, { ...options, grid, fitMany });

  const { chosen } = tuned;
  const fitAll = (settings: FamilySettings, starts: readonly Fit[]): Fit[] =>
    starts.map((start, k) =>
      fitFamily(familyProblemOf(folds[k].training, settings), start.support, {
        start,
        tolerance: FINE,
      }),
    );
  const fits = fitAll(chosen, tuned.fits);
  const ridge = chosen.refit ?? refitRidge(options.refit ?? undefined, chosen.ridge);
  const predicting = ridge === undefined ? fits : fitAll({ ...chosen, ridge }, fits);
  const errors = totalled(working.map(({ scorer }, k) => scorer!.error(predicting[k])));
  const baseline = totalled(await pooledRidgeErrors(pooled));

  const judge = new Judge(working, options.prefer);
  const score = (error: number): Score => ({
    r2: judge.total > 0 ? 1 - error / judge.total : null,
    rmse: Math.sqrt(error / judge.rows),
  });
  const names = Object.keys({ refit: 0, ...chosenOf(chosen) }) as (keyof Hyperparameters)[];
  const search = tuned.validation.search.map((point) =>
    names.every((name) => point[name] === chosen[name])
      ? { ...point, ...score(errors.error) }
      : point,
  );
  return {
    chosen: isFree ? withoutInterceptWeight(chosen) : chosen,
    fits,
    validation: {
      ...tuned.validation,
      ...score(errors.error),
      pooledRidge: score(baseline.error),
      varyingHelped: working[0].heldOut.length > 1 && judge.isWorse(baseline, errors),
      search: isFree ? search.map(withoutInterceptWeight) : search,
    },
  };
}

/** Each fold's working problem at a pilot fit, and that of its rows pooled. */
async function expand(
  folds: readonly FamilyFold[],
  grid: Grid,
  proceed: FamilyTuneOptions["proceed"],
): Promise<{ working: Fold[]; pooled: Fold[] }> {
  const scorers = scorersOf(folds);
  const [working, pooled]: Fold[][] = [[], []];
  let settings: FamilySettings | undefined;
  for (const [k, fold] of folds.entries()) {
    const unweighted = {
      ...NO_BUDGETS,
      ridge: 1,
      smooth: 1,
      interceptSmooth: grid.interceptSmooth?.[0],
    };
    const atOrigin = workingAtOrigin(familyProblemOf(fold.training, settings ?? unweighted));
    settings ??= pilotSettings(grid, unitOf([gaussianFold(fold, scorers[k], atOrigin)]));
    const problem = familyProblemOf(fold.training, settings);
    working.push(gaussianFold(fold, scorers[k], workingAtPilot(problem, atOrigin)));
    const one = pooledProblem(fold, settings);
    pooled.push(gaussianFold(fold, scorers[k], workingAtPilot(one, mergeVertices(atOrigin))));
    await proceed?.();
  }
  return { working, pooled };
}

const NO_BUDGETS = { local: 0, global: 0, changes: 0 };

/** The middle of each weight's given values, and the largest size that is allowed. */
function pilotSettings(grid: Grid, unit: number): FamilySettings {
  const middle = (name: "ridge" | "smooth" | "interceptSmooth"): number =>
    grid[name]?.toSorted((a, b) => a - b)[grid[name].length >> 1] ?? PILOT[name] * unit;
  const largest = (values: readonly number[] = [Infinity]): number => Math.max(...values);
  const size = Math.min(PILOT.features, largest(grid.local), largest(grid.global));
  const followsSmooth = !grid.interceptSmooth && grid.smooth?.length === 1;
  return {
    local: size,
    global: size,
    changes: 0,
    ridge: middle("ridge"),
    smooth: middle("smooth"),
    interceptSmooth: middle(followsSmooth ? "smooth" : "interceptSmooth"),
  };
}

/** Fits the working problems whose supports may differ. */
function fastFits(proceed: FamilyTuneOptions["proceed"]): FitMany<Problem> {
  return async (jobs) => {
    const fits: Fit[] = [];
    for (const { problem, start } of jobs) {
      await proceed?.();
      fits.push(await (start ? solveNear(problem, start) : solveFast(problem)));
    }
    return fits;
  };
}

/** A free intercept's weight of 0 is not the user's to see. */
function withoutInterceptWeight<Values extends { interceptSmooth?: number }>(
  values: Values,
): Values {
  const others = { ...values };
  delete others.interceptSmooth;
  return others;
}
