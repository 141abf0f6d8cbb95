import { SAVED_NUMBERS } from "@slowvary/statistics";
import * as v from "valibot";

/** Rows with neighbouring predictions. */
export interface PredictionBin {
  readonly rows: number;
  /** The means of their predictions and of their targets. */
  readonly predicted: number;
  readonly actual: number;
  /** A tenth of their targets lie below `low`, and a tenth above `high`. */
  readonly low: number;
  readonly high: number;
}

/** Target less prediction, summed up over a bounded sample of rows. */
export interface Residuals {
  /** Whether each row was predicted by a fit that had not seen it. */
  readonly heldOut: boolean;
  /** By ascending prediction. None if the rows are too few to hide in a bin. */
  readonly bins: readonly PredictionBin[];
  /** Each vertex's rows in the sample, and their mean and root mean square. Null without rows. */
  readonly rows: readonly number[];
  readonly mean: readonly (number | null)[];
  readonly rmse: readonly (number | null)[];
  /** For a yes-or-no or count target, each vertex's mean prediction. Its mean target is this + `mean`. */
  readonly expected?: readonly (number | null)[];
  /** With it, the standard deviation of that mean target if the family's variance held. */
  readonly noise?: readonly (number | null)[];
  /** For a yes-or-no target, the chance that a "yes" row is predicted above a "no" row. A tie counts half. */
  readonly auc?: number;
}

/** How the model does on the rows it was fitted to, in the user's units. */
export interface Training {
  /** Against the overall mean. Null if the target is constant. */
  readonly r2: number | null;
  readonly rmse: number;
  /** Each vertex's number of rows, and its error on them. */
  readonly rows: readonly number[];
  readonly vertexRmse: readonly (number | null)[];
  /** Each feature's standard deviation, which makes coefficients comparable. */
  readonly deviations: readonly number[];
  /** Each feature's mean. Older models lack this and the rest. */
  readonly means?: readonly number[];
  /** The indices of the features in use whose column holds only 0 and 1. */
  readonly yesOrNo?: readonly number[];
  /** A fit from saved statistics has none. */
  readonly residuals?: Residuals;
}

const { number, count } = SAVED_NUMBERS;
const byVertex = v.array(v.nullable(number));
const bin = v.object({ rows: count, predicted: number, actual: number, low: number, high: number });

export const trainingSchema: v.GenericSchema<unknown, Training> = v.object({
  r2: v.nullable(number),
  rmse: number,
  rows: v.array(count),
  vertexRmse: byVertex,
  deviations: v.array(number),
  means: v.optional(v.array(number)),
  yesOrNo: v.optional(v.array(count)),
  residuals: v.optional(
    v.object({
      heldOut: v.boolean(),
      bins: v.array(bin),
      rows: v.array(count),
      mean: byVertex,
      rmse: byVertex,
      expected: v.optional(byVertex),
      noise: v.optional(byVertex),
      auc: v.optional(v.pipe(number, v.minValue(0), v.maxValue(1))),
    }),
  ),
});

/** The first way in which it does not suit a model of T vertices and D features. */
export function trainingFault(training: Training, T: number, D: number): string | undefined {
  const { rows, deviations, means, yesOrNo, residuals } = training;
  const short = Object.entries({
    rows,
    "residuals.rows": residuals?.rows,
    "residuals.mean": residuals?.mean,
    "residuals.rmse": residuals?.rmse,
    "residuals.expected": residuals?.expected,
    "residuals.noise": residuals?.noise,
  }).find(([, list]) => list && list.length !== T);
  if (short) return `training.${short[0]} has ${short[1]!.length} entries for ${T} vertices`;
  if (deviations.length !== D) return `training.deviations must have ${D} values`;
  if (means && means.length !== D) return `training.means must have ${D} values`;
  return yesOrNo?.some((d) => d >= D) ? `training.yesOrNo must hold indices below ${D}` : undefined;
}
