import { asFit, solveShared } from "@slowvary/oracle/core";
import { ForwardPath, SEARCH_TOLERANCE } from "@slowvary/search";
import { heldOutError } from "../fold.js";
import { problemOf, type Hyperparameters } from "../hyperparameters.js";
import { totalled, type Trials } from "../trials.js";
import type { Trial } from "./choice.js";

/** One forward path on each fold's training rows, under one set of weights. */
export class Paths {
  private readonly paths: ForwardPath[];

  /** `refits` says whether the coefficients that predict are not those that select. */
  constructor(
    private readonly trials: Trials<Hyperparameters>,
    weights: Hyperparameters,
    private readonly refits: boolean,
  ) {
    this.paths = trials.folds.map(({ training }) => new ForwardPath(problemOf(training, weights)));
  }

  async grow(count: number): Promise<void> {
    for (const path of this.paths) {
      await this.trials.pause();
      if (count === 1) path.grow();
      else path.leap(count);
    }
  }

  /** The models that the paths have reached. */
  trial(chosen: Hyperparameters): Trial {
    const { folds, fitter } = this.trials;
    const { graph, intercept } = folds[0].training.regression;
    const fits = this.paths.map(({ fit }) => asFit(fit, graph.size));
    const errors = this.refits
      ? fitter.errors(fits, chosen)
      : totalled(folds.map((fold, k) => heldOutError(fold, fits[k])));
    const supports = this.paths.map(({ fit }) => fit.features);
    const size = supports[0].length - (intercept === undefined ? 0 : 1);
    return {
      chosen,
      ...errors,
      used: { meanFeatures: size, totalFeatures: size },
      fits: solver(this.trials, chosen, supports),
    };
  }
}

/** Apart from `trial`, so that the function holds on to no coefficients. */
function solver(
  { folds }: Trials<Hyperparameters>,
  chosen: Hyperparameters,
  supports: readonly (readonly number[])[],
): Trial["fits"] {
  return () =>
    folds.map(({ training }, k) => {
      const { fit } = solveShared(problemOf(training, chosen), supports[k], {
        tolerance: SEARCH_TOLERANCE,
      });
      return asFit(fit, training.regression.graph.size);
    });
}
