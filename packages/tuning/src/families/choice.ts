// Where the choice among models differs from that under squared error.
import { Chooser, type Trial } from "../budgets/choice.js";
import type { Context } from "../budgets/context.js";
import { curveOf } from "../budgets/sizes.js";
import { Space } from "../budgets/space.js";
import type { Hyperparameters } from "../hyperparameters.js";
import { rung, stepOf } from "../weights.js";

/** Much of a deviance is noise that no model removes, so a feature pays this share of its usual price. */
const DISCOUNT = 0.5;
/** The dual's bound rests on the penalty alone. Up to so many supports, it is quick even under a light ridge. */
const EASY = 1e4;
/** Ridges to select under beyond that, in units of a feature's weighted sum of squares at a vertex. */
const HEAVY_RIDGES = [1, 0.3, 0.1];

export class FamilyChooser extends Chooser {
  override cheapest(trials: readonly Trial[]): Trial {
    const discounted = trials.map((trial) => ({
      ...trial,
      chosen: { ...trial.chosen, local: DISCOUNT * trial.chosen.local },
    }));
    return trials[discounted.indexOf(super.cheapest(discounted))];
  }
}

export class FamilySpace extends Space {
  /** The Gaussian prover says nothing about these proofs, so its search for a heavy ridge is never begun. */
  override isVast(): boolean {
    return false;
  }

  override isHard({ local, global }: Hyperparameters): boolean {
    const free = this.most - this.least;
    let supports = 1;
    for (let k = 0; k < Math.min(local, global, this.most) - this.least; k++)
      supports *= (free - k) / (k + 1);
    return supports > EASY;
  }
}

/**
 * The like of a model that is hard to prove, under the heaviest ridge that predicts about as well.
 * That ridge selects, and the light one refits.
 */
export async function provableLike(context: Context, light: Trial): Promise<Trial> {
  const { space, chooser, refit, judge } = context;
  const { chosen } = light;
  if (judge.preference === "best" || !space.isHard(chosen)) return light;
  const { local, global, changes } = chosen;
  const sized = { ...context, fixed: { local, global, changes } };
  for (const share of HEAVY_RIDGES) {
    const ridge = rung(stepOf(share * space.unit));
    if (ridge <= chosen.ridge) break;
    const weights = { ...chosen, ridge, ...(refit === undefined && { refit: chosen.ridge }) };
    const { best } = await curveOf(sized, weights);
    if (chooser.mayReplace(best, light)) return best;
  }
  return light;
}
