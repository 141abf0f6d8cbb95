import { budgeted } from "../fitters.js";
import type { Fold } from "../fold.js";
import { Judge, type Preference } from "../selection.js";
import { Cancelled, Trials } from "../trials.js";
import type { Hyperparameters } from "../hyperparameters.js";
import { Chooser, type Trial } from "./choice.js";
import { curveOf } from "./sizes.js";
import { Space } from "./space.js";
import { betterWeights, firstWeights } from "./weights.js";

/** A rough tuning, which is enough to compare sets of features for the same rows. */
export interface Sketch {
  readonly r2: number | null;
  readonly rmse: number;
  readonly features: number;
  /** The logarithm of the error, plus the features' price. */
  readonly cost: number;
}

export interface SketchOptions {
  /** The most features. */
  readonly most: number;
  readonly prefer: Preference;
  /** Gives the event loop a turn. False cancels the sketch. */
  proceed(): Promise<boolean>;
}

/** One support for all vertices, from one forward path a fold and one round of better weights. Null if cancelled. */
export async function sketchBudgets(
  folds: readonly Fold[],
  { most, prefer, proceed }: SketchOptions,
): Promise<Sketch | null> {
  const [judge, space] = [new Judge(folds, prefer), new Space(folds)];
  const chooser = new Chooser(judge, space);
  const fitter = budgeted(folds, async () => null, undefined);
  const trials = new Trials<Hyperparameters>(folds, fitter, { onTrial: () => undefined, proceed });
  const fixed = { changes: 0, ...(most < space.most && { global: Math.max(space.least, most) }) };
  const tunesIntercept = space.hasIntercept;
  const context = {
    trials,
    judge,
    chooser,
    space,
    fixed,
    refit: null,
    tunesIntercept,
    byPaths: true,
  };
  try {
    const { all, best } = await curveOf(context, firstWeights(context));
    const chosen = await betterWeights(context, best);
    const reweighed: Trial = { ...best, ...fitter.errors(best.fits(), chosen) };
    const { error, used } = chooser.cheapest([all[0], reweighed]);
    return {
      r2: judge.total > 0 ? 1 - error / judge.total : null,
      rmse: Math.sqrt(error / judge.rows),
      features: used.meanFeatures,
      cost: chooser.costOf(error, used.meanFeatures),
    };
  } catch (error) {
    if (error instanceof Cancelled) return null;
    throw error;
  }
}
