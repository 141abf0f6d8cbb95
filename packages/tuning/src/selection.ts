import { heldOutRows, totalSquares, type Fold } from "./fold.js";
import type { Trial } from "./trials.js";

export const PREFERENCES = ["smallest", "best"] as const;
export type Preference = (typeof PREFERENCES)[number];

/**
 * A loss is too small to matter if it is within this share of the squared error (1.5% of the RMSE),
 * and within this share of all that the features gain over the vertices' means.
 */
const SHARE_OF_ERROR = 0.03;
const SHARE_OF_GAIN = 0.25;
/**
 * On pure noise the best of many trials beats the empty model by a few rows' worth of squared error,
 * however many rows there are. So to have any feature at all, a model must gain this many.
 */
const CHANCE_ROWS = 12;

type Errors = Pick<Trial, "errors" | "error">;

function bySize({ size: a }: Trial, { size: b }: Trial): number {
  return a.map((value, k) => value - b[k]).find((difference) => difference !== 0) ?? 0;
}

export function mostAccurate<Values>(trials: readonly Trial<Values>[]): Trial<Values> {
  return trials.reduce((best, trial) => (trial.error < best.error ? trial : best));
}

/** Decides which differences in validation error mean something. */
export class Judge {
  readonly total: number;
  readonly rows: number;
  readonly meansError: number;
  /** How many rows are held out, whatever their weights. */
  private readonly count: number;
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

  /** Whether a loss both matters, and exceeds the standard error of the folds' paired differences. */
  isWorse(trial: Errors, than: Errors): boolean {
    const loss = trial.error - than.error;
    const count = this.shares.length;
    const squares = this.shares.reduce(
      (sum, share, k) => sum + (trial.errors[k] - than.errors[k] - share * loss) ** 2,
      0,
    );
    const standardError = count > 1 ? Math.sqrt((squares * count) / (count - 1)) : 0;
    return loss > Math.max(this.negligible(than.error), standardError);
  }

  select<Values>(trials: readonly Trial<Values>[]): Trial<Values> {
    const best = mostAccurate(trials);
    if (this.preference === "best") return best;
    const chance = (CHANCE_ROWS * best.error) / this.count;
    const byChance = ({ size, error }: Trial): boolean =>
      size[0] === 0 && error - best.error <= chance;
    return trials
      .filter((trial) => byChance(trial) || !this.isWorse(trial, best))
      .sort((a, b) => bySize(a, b) || a.error - b.error)[0];
  }
}
