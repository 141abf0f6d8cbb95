import { isQuickToProve } from "@slowvary/exact";
import { sharedFeatures } from "@slowvary/oracle/core";
import { sharesSupport, type Budgets, type ScaledData } from "@slowvary/problem";
import type { Fold } from "../fold.js";
import { problemOf, type Hyperparameters } from "../hyperparameters.js";
import { isSame, type Trial } from "../trials.js";
import { unitOf } from "../weights.js";

/**
 * In units of supports times vertices: up to here, a shared support is proven in about a second even
 * under a light ridge. One vertex has a prover of its own, which reaches much further.
 */
const [EASY, EASY_ALONE] = [2e10, 1e14];

/** The models that some folds allow. Sizes are the user's, without a smoothed intercept. */
export class Space {
  /** A typical feature's sum of squares at a vertex. */
  readonly unit: number;
  readonly vertices: number;
  readonly rowsEach: number;
  /** The features that there are, and how many must be used. */
  readonly most: number;
  readonly least: number;
  readonly hasIntercept: boolean;
  readonly hasColumns: boolean;
  private readonly scaled: ScaledData;
  private readonly quick: Hyperparameters[] = [];

  constructor(folds: readonly Fold[]) {
    this.scaled = folds[0].training;
    const { features, intercept, required = [], graph } = this.scaled.regression;
    this.hasIntercept = intercept !== undefined;
    this.hasColumns = folds[0].hasColumns ?? false;
    this.unit = unitOf(folds);
    this.vertices = graph.size;
    this.rowsEach = folds[0].trainingRows / graph.size;
    this.most = features - Number(this.hasIntercept);
    this.least = required.length - Number(this.hasIntercept);
  }

  /** Whether the budgets leave all vertices one support. */
  isShared(budgets: Budgets): boolean {
    return sharesSupport(problemOf(this.scaled, { ...budgets, ridge: 1, smooth: 0 }));
  }

  /** Whether a setting has very many supports, and no probe has found its proof quick. */
  isHard(chosen: Hyperparameters): boolean {
    return this.isVast(chosen) && !this.quick.some((known) => isSame(known, chosen));
  }

  /** Tries the proof of a trial with a shared support on the first fold's training rows. */
  async probe({ chosen, fits }: Trial<Hyperparameters>, pause: () => Promise<void>): Promise<void> {
    if (!this.isHard(chosen) || !this.isShared(chosen) || this.vertices === 1) return;
    const [fit] = fits();
    const features = sharedFeatures(fit.support);
    if (
      features &&
      (await isQuickToProve(problemOf(this.scaled, chosen), { ...fit, features }, pause))
    )
      this.quick.push(chosen);
  }

  /** Whether there are so many supports that a proof may need a heavy ridge. */
  isVast({ local, global }: Hyperparameters): boolean {
    const free = this.most - this.least;
    let supports = 1;
    for (let k = 0; k < Math.min(local, global, this.most) - this.least; k++)
      supports *= (free - k) / (k + 1);
    return this.vertices > 1 ? supports * this.vertices > EASY : supports > EASY_ALONE;
  }
}
