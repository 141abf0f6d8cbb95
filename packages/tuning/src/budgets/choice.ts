import type { Hyperparameters } from "../hyperparameters.js";
import { leastBy, mostAccurate, type Judge } from "../selection.js";
import type { Trial as AnyTrial } from "../trials.js";
import type { Space } from "./space.js";

export type Trial = AnyTrial<Hyperparameters>;

/** A feature must take this share off the squared error, */
const PRICE = 0.005;
/** or, if it is a whole column, this share of the target's squares if that is less; */
const COLUMN_PRICE = 0.001;
/** or this share of all that the features gain, if that is less; */
const SHARE_OF_GAIN = 0.1;
/** and always this many rows' worth, which a useless one seldom does. */
const CHANCE_ROWS = 2;
/** A feature that counts only toward `global` has this share of the price. */
const GLOBAL_SHARE = 0.2;
/** Beyond this many, a model is hard to read, and a feature pays twice. */
const READABLE = 24;
/** For a proof, a model may have this many times the features, */
const PROOF_GROWTH = 3;
/** and lose this share of the squared error, or of what the features gain if that is less. */
const [PROOF_LOSS, PROOF_LOSS_OF_GAIN] = [0.05, 0.025];
/** Errors below this share of the target's squares count as alike. */
const PERFECT = 1e-8;

/** Chooses among models within budgets. */
export class Chooser {
  constructor(
    private readonly judge: Judge,
    private readonly space: Space,
  ) {}

  select(trials: readonly Trial[]): Trial {
    const best = mostAccurate(trials);
    if (this.judge.preference === "best") return best;
    const empty = trials.filter(
      (trial) => trial.chosen.local === 0 && this.judge.isByChance(trial, best),
    );
    if (empty.length > 0) return mostAccurate(empty);

    const shared = trials.filter(({ chosen }) => this.space.isShared(chosen));
    const free = trials.filter((trial) => !shared.includes(trial));
    if (shared.length === 0 || free.length === 0) return this.provable(trials);
    const [plain, varied] = [this.provable(shared), this.provable(free)];
    return this.earnsFreedom(varied, plain) ? varied : plain;
  }

  /**
   * The least error once each feature has paid its price. A price gives a steadier choice than a
   * distance from the best error does, since that lies far out where the errors are flat and noisy.
   */
  cheapest(trials: readonly Trial[]): Trial {
    const { judge } = this;
    const { error: least } = mostAccurate(trials);
    const price =
      judge.preference === "best"
        ? 0
        : Math.max(
            CHANCE_ROWS / judge.count,
            Math.min(
              this.priceAt(least),
              (SHARE_OF_GAIN * (judge.meansError - least)) / least || 0,
            ),
          );
    return leastBy(trials, ({ chosen, used, error }) => {
      const features =
        chosen.local +
        Math.max(0, chosen.local - READABLE) +
        GLOBAL_SHARE * (used.totalFeatures - used.meanFeatures);
      return Math.log(error + PERFECT * judge.total) + price * features;
    });
  }

  /** On one scale for any set of features of the same rows. */
  costOf(error: number, features: number): number {
    const price =
      this.judge.preference === "best"
        ? 0
        : Math.min(PRICE, (COLUMN_PRICE * this.judge.total) / error);
    return Math.log(error + PERFECT * this.judge.total) + (price || 0) * features;
  }

  private priceAt(error: number): number {
    return this.space.hasColumns
      ? Math.min(PRICE, (COLUMN_PRICE * this.judge.total) / error || PRICE)
      : PRICE;
  }

  /** Whether a model under a heavier ridge may take another's place: it is cheaper, or predicts about as well as one that is hard to prove. */
  mayReplace(heavy: Trial, light: Trial): boolean {
    if (this.cheapest([light, heavy]) === heavy) return true;
    const { judge } = this;
    if (judge.preference === "best" || !this.space.isHard(light.chosen)) return false;
    if (heavy.chosen.local > PROOF_GROWTH * light.chosen.local) return false;
    const allowed = Math.min(
      PROOF_LOSS * light.error,
      PROOF_LOSS_OF_GAIN * (judge.meansError - light.error),
    );
    return heavy.error - light.error <= allowed;
  }

  /** The cheapest, or if that is hard to prove, its like under the heaviest ridge. */
  private provable(trials: readonly Trial[]): Trial {
    const winner = this.cheapest(trials);
    if (!this.space.isHard(winner.chosen)) return winner;
    const ridges = [...new Set(trials.map(({ chosen }) => chosen.ridge))].sort((a, b) => b - a);
    const winners = ridges.map((ridge) =>
      this.cheapest(trials.filter(({ chosen }) => chosen.ridge === ridge)),
    );
    return (
      winners.find(
        (own) => own.chosen.ridge > winner.chosen.ridge && this.mayReplace(own, winner),
      ) ?? winner
    );
  }

  /** Supports that differ are far harder to prove, so they must be cheaper, and either smaller or much better. */
  private earnsFreedom(varied: Trial, plain: Trial): boolean {
    const isSmaller = varied.chosen.local < plain.chosen.local;
    return (
      this.cheapest([plain, varied]) === varied && (isSmaller || this.judge.isWorse(plain, varied))
    );
  }
}
