import { SAVED_NUMBERS } from "@slowvary/statistics";
import * as v from "valibot";

const SOURCES = ["held-out", "training", "normal"] as const;

/** The log-odds of the probabilities at which quantiles are saved. On that scale, tails are nearly straight. */
export const LOG_ODDS = /* @__PURE__ */ Array.from({ length: 33 }, (_, k) => (k - 16) / 2);

/** How targets lie about their predictions. All of it is on the scale of `linkOf`, but a drift is on that of the intercepts. */
export interface Calibration {
  /** The residuals on which it was measured, or else the assumption. */
  readonly source: (typeof SOURCES)[number];
  /** A few predictions, ascending. */
  readonly sizes: readonly number[];
  /** At each size, the quantiles of target − prediction, for probabilities of log-odds −8, −7.5, …, 8. */
  readonly quantiles: readonly (readonly number[])[];
  /** Each vertex's factor on them. */
  readonly spreads: readonly number[];
  /** As a standard deviation, the difference between the predictions of vertices 1, 2, 4, … steps apart. */
  readonly drift: readonly number[];
  /**
   * For a yes-or-no target, in place of `spreads`. A vertex has a row for each feature of its support, and
   * one more. The log-odds' standard error is the length of that last row + Σ feature's value · its row.
   */
  readonly factors?: readonly (readonly (readonly number[])[])[];
}

/** How sure a model is. Older models lack all of it. */
export interface Uncertainty {
  /** [vertex][feature], in the units of `coefficients`, given the chosen features. 0 where one is not used. */
  readonly standardErrors?: readonly (readonly number[])[];
  readonly interceptErrors?: readonly number[];
  /** Present if the graph was so large that those two are approximations. */
  readonly approximateErrors?: true;
  /** What prediction intervals are made from. */
  readonly intervals?: Calibration;
  /** For counts: how many times as much they vary as Poisson counts do. `standardErrors` do not allow for it. */
  readonly dispersion?: number;
  /** For each feature, the share of the folds' fits that chose it anywhere. Null if nothing was tuned. */
  readonly stability?: readonly number[] | null;
  /** For each feature, the index of a correlated one that takes its place in some fits, or null. */
  readonly twins?: readonly (number | null)[];
}

const { number, count } = SAVED_NUMBERS;
const size = v.pipe(number, v.minValue(0));
const ascending = v.pipe(
  v.array(number),
  v.minLength(1),
  v.check((values) => !values.some((value, k) => value < values[k - 1])),
);

export const uncertaintyEntries = {
  standardErrors: v.optional(v.array(v.array(size))),
  interceptErrors: v.optional(v.array(size)),
  approximateErrors: v.optional(v.literal(true)),
  intervals: v.optional(
    v.object({
      source: v.picklist(SOURCES),
      sizes: ascending,
      quantiles: v.array(v.pipe(ascending, v.length(LOG_ODDS.length))),
      spreads: v.array(size),
      drift: v.pipe(v.array(size), v.minLength(1)),
      factors: v.optional(v.array(v.array(v.array(number)))),
    }),
  ),
  dispersion: v.optional(size),
  stability: v.optional(v.nullable(v.array(v.pipe(size, v.maxValue(1))))),
  twins: v.optional(v.array(v.nullable(count))),
};

/** The first way in which it does not suit a model of T vertices and D features. */
export function uncertaintyFault(
  model: Uncertainty & { readonly support: readonly (readonly number[])[] },
  T: number,
  D: number,
): string | undefined {
  const { standardErrors, interceptErrors, stability, twins, intervals } = model;
  if (intervals && intervals.quantiles.length !== intervals.sizes.length)
    return "intervals.quantiles must have an entry for each size";
  const factors = intervals?.factors;
  if (factors && model.support.some((selected, t) => factors[t]?.length !== selected.length + 1))
    return "intervals.factors must have a row for each feature of each support, and one more";
  const byVertex = { standardErrors, interceptErrors, "intervals.spreads": intervals?.spreads };
  for (const [name, list] of Object.entries(byVertex))
    if (list && list.length !== T) return `${name} has ${list.length} entries for ${T} vertices`;
  const rows = (standardErrors ?? []).map((row, t) => [`standardErrors[${t}]`, row] as const);
  for (const [name, list] of [...rows, ...Object.entries({ stability, twins })])
    if (list && list.length !== D) return `${name} has ${list.length} values for ${D} features`;
  const stray = (twins ?? []).findIndex((twin, d) => twin !== null && (twin >= D || twin === d));
  return stray < 0 ? undefined : `twins[${stray}] must be the index of another feature`;
}
