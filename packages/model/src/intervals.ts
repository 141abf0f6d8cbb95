import type { Blend } from "@slowvary/graphs";
import { createWarning, InputError, type Warning } from "@slowvary/problem";
import { intervalOf } from "@slowvary/statistics";
import type { ModelData } from "./result.js";
import { LOG_ODDS, type Calibration } from "./uncertainty.js";

/** A prediction, and the ends between which the asked share of new targets should lie. */
export interface PredictionInterval {
  readonly prediction: number;
  readonly lower: number;
  readonly upper: number;
}

/** Where a row's model comes from. */
export interface Placement {
  readonly blend: Blend;
  /** How many steps it lies from a vertex with rows. */
  readonly steps: number;
}

/** Between a target and the scale on which its errors are measured. */
export interface Link {
  to(target: number): number;
  from(linked: number): number;
}

export function linkOf({ smearing, settings }: ModelData): Link {
  if (settings.family === "binomial")
    return { to: toLogOdds, from: (odds) => 1 / (1 + Math.exp(-odds)) };
  // A count's root has about the same spread at any size, and its ends are whole.
  if (settings.family === "poisson")
    return { to: Math.sqrt, from: (root) => Math.round(Math.max(0, root) ** 2) };
  if (!smearing) return { to: (target) => target, from: (linked) => linked };
  return {
    to: (target) => Math.log(Math.max(target, Number.MIN_VALUE)),
    from: (linked) => Math.min(Math.exp(linked), Number.MAX_VALUE),
  };
}

/** A logistic variable's quantile is this many standard deviations for each unit of log-odds. */
const LOGISTIC = Math.sqrt(3) / Math.PI;

export function toLogOdds(probability: number): number {
  const rest = Math.max(1 - probability, Number.EPSILON / 4);
  return Math.log(Math.max(probability, Number.EPSILON / 4) / rest);
}

/** The broken line through some points, whose x ascend. It goes straight on beyond them. */
export function lineThrough(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const k = intervalOf(xs, x);
  if (!(xs[k + 1] > xs[k])) return ys[k];
  return ys[k] + (ys[k + 1] - ys[k]) * ((x - xs[k]) / (xs[k + 1] - xs[k]));
}

/** The same, but level beyond them. */
export function lineWithin(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  return lineThrough(xs, ys, Math.min(Math.max(x, xs[0]), xs[xs.length - 1]));
}

/** For an option that needs what a model lacks. */
export function mustFitAgain(what: string, option: string): InputError {
  return new InputError(`This model was saved without ${what}, which --${option} needs.`, {
    code: "conflicting-options",
    option,
    advice: "Fit it again to get them.",
  });
}

/** Puts intervals of one share around a model's predictions. */
export class Intervals {
  private readonly calibration: Calibration;
  private readonly link: Link;
  /** For the lower end and the upper: the error at each size, and a drift's weight. */
  private readonly ends: { errors: number[]; weight: number }[];
  private readonly lags: number[];
  /** The drift's variance at each lag, in units of that at the first. */
  private readonly growth: number[];

  constructor(
    private readonly model: ModelData,
    share: number,
  ) {
    if (!model.intervals) throw mustFitAgain("the sizes of its errors", "interval");
    const { quantiles, drift } = (this.calibration = model.intervals);
    this.link = linkOf(model);
    const tail = (1 - share) / 2;
    this.ends = [0, share].map((above) => ({
      errors: quantiles.map((own) =>
        lineThrough(LOG_ODDS, own, toLogOdds(lowerTail(own, share) + above)),
      ),
      weight: LOGISTIC * toLogOdds(tail),
    }));
    this.lags = [0, ...drift.map((_, k) => 2 ** k)];
    this.growth = [0, ...drift.map((own) => own && (own / (drift[0] || own)) ** 2)];
  }

  /** `row` has the features' values, which only a probability's interval needs. */
  around(
    prediction: number,
    { blend, steps }: Placement,
    row: ArrayLike<number>,
  ): PredictionInterval {
    const { sizes } = this.calibration;
    const size = this.link.to(prediction);
    const spread = blend.reduce(
      (sum, { vertex, share }) => sum + share * this.spreadAt(vertex, row),
      0,
    );
    // A change of the logarithm moves a root by half as large a share.
    const drift = this.driftOver(steps) * (this.model.settings.family === "poisson" ? size / 2 : 1);
    const [below, above] = this.ends.map(({ errors, weight }) =>
      Math.hypot(spread * lineWithin(sizes, errors, size), weight * drift),
    );
    return {
      prediction,
      lower: Math.min(prediction, this.link.from(size - below)),
      upper: Math.max(prediction, this.link.from(size + above)),
    };
  }

  warnings(): Warning[] {
    if (this.calibration.source !== "normal" || this.calibration.factors) return [];
    const text =
      "The intervals assume normal errors, since the fit had no rows to measure them on.";
    return [createWarning(text, { code: "assumed", option: "interval" })];
  }

  private spreadAt(vertex: number, row: ArrayLike<number>): number {
    const { spreads, factors } = this.calibration;
    if (!factors) return spreads[vertex];
    const own = factors[vertex];
    const sum = [...own[own.length - 1]];
    this.model.support[vertex].forEach((d, i) =>
      own[i].forEach((value, j) => (sum[j] = (sum[j] ?? 0) + row[d] * value)),
    );
    return Math.hypot(...sum);
  }

  /** Beyond the longest lag that was measured, it grows as a random walk does. */
  private driftOver(steps: number): number {
    if (steps === 0) return 0;
    const beyond = Math.max(1, steps / this.lags[this.lags.length - 1]);
    const growth = beyond * lineWithin(this.lags, this.growth, steps);
    return this.calibration.drift[0] * Math.sqrt(growth);
  }
}

/** The probability below an interval: as much as above it, unless the prediction would then lie outside. */
function lowerTail(quantiles: readonly number[], share: number): number {
  const belowPrediction = 1 / (1 + Math.exp(-lineWithin(quantiles, LOG_ODDS, 0)));
  const [tail, least] = [(1 - share) / 2, (1 - share) / 100];
  const shifted = Math.min(Math.max(tail, belowPrediction - share), belowPrediction);
  return Math.min(Math.max(shifted, least), 1 - share - least);
}
