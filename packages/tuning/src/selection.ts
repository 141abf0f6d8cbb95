import { heldOutRows, totalSquares, type Fold } from "./fold.js";
import type { Errors, Trial } from "./trials.js";

export const PREFERENCES = ["smallest", "best"] as const;
export type Preference = (typeof PREFERENCES)[number];

/**
 * A loss is too small to matter if it is within this share of the squared error (1.5% of the RMSE),
 * and within this share of all that the features gain over the vertices' means.
 */
const SHARE_OF_ERROR = 0.03;
const SHARE_OF_GAIN = 0.25;
/** However little the features gain, less than this share of the squared error is a tie. */
const VISIBLE_SHARE = 0.005;
/**
 * On pure noise the best of many trials beats the empty model by a few rows' worth of squared error,
 * however many rows there are. So to have any feature at all, a model must gain this many.
 */
const CHANCE_ROWS = 12;

/** The first with the least value. */
export function leastBy<Item>(items: readonly Item[], valueOf: (item: Item) => number): Item {
  const values = items.map(valueOf);
  return items[values.reduce((best, value, k) => (value < values[best] ? k : best), 0)];
}

export function mostAccurate<Values>(trials: readonly Trial<Values>[]): Trial<Values> {
  return leastBy(trials, ({ error }) => error);
}

/** Decides which differences in validation error mean something. */
export class Judge {
  readonly total: number;
  readonly rows: number;
  readonly meansError: number;
  /** How many rows are held out, whatever their weights. */
  readonly count: number;
  private readonly shares: number[];

  constructor(
    folds: readonly Fold[],
    readonly preference: Preference,
  ) {
    this.total = totalSquares(folds);
    this.rows = folds.reduce((sum, fold) => sum + heldOutRows(fold), 0);
    this.meansError = folds.reduce((sum, fold) => sum + fold.meansError, 0);
    this.count = folds.reduce((sum, fold) => sum + fold.count, 0);
    this.shares = folds.map((fold) => heldOutRows(fold) / this.rows);
  }

  /** The least gain on an error that is worth searching for. */
  resolution(error: number): number {
    return Math.min(1e-3 * this.total, 0.01 * error) + 1e-12 * this.total;
  }

  private negligible(error: number): number {
    const gain = Math.max(0, this.meansError - error);
    return Math.min(SHARE_OF_ERROR * error, SHARE_OF_GAIN * gain) + 1e-12 * this.total;
  }

  /** Whether a loss exceeds the standard error of the folds' paired differences. */
  private isSteadilyWorse(trial: Errors, than: Errors): boolean {
    const loss = trial.error - than.error;
    const count = this.shares.length;
    const squares = this.shares.reduce(
      (sum, share, k) => sum + (trial.errors[k] - than.errors[k] - share * loss) ** 2,
      0,
    );
    return loss > (count > 1 ? Math.sqrt((squares * count) / (count - 1)) : 0);
  }

  /** Whether a loss is both steady and large enough to matter. */
  isWorse(trial: Errors, than: Errors): boolean {
    return (
      trial.error - than.error > this.negligible(than.error) && this.isSteadilyWorse(trial, than)
    );
  }

  /** Whether a loss is large enough to matter and to show in the scores, steady or not. */
  isVisiblyWorse(trial: Errors, than: Errors): boolean {
    const loss = trial.error - than.error;
    return loss > this.negligible(than.error) && loss > VISIBLE_SHARE * than.error;
  }

  /** Whether the best of many trials could have beaten the empty model by this much on pure noise. */
  isByChance(empty: Errors, best: Errors): boolean {
    return empty.error - best.error <= (CHANCE_ROWS * best.error) / this.count;
  }

  /** For sum-of-norms, whose many small coefficients should not each pay a price: the sparsest that is no worse. */
  select<Values>(trials: readonly Trial<Values>[]): Trial<Values> {
    const best = mostAccurate(trials);
    if (this.preference === "best") return best;
    return trials
      .filter(
        (trial) =>
          (trial.used.meanFeatures === 0 && this.isByChance(trial, best)) ||
          !this.isWorse(trial, best),
      )
      .sort((a, b) => a.used.meanFeatures - b.used.meanFeatures || a.error - b.error)[0];
  }
}
