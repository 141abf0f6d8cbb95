import { SAVED_NUMBERS } from "@slowvary/statistics";
import * as v from "valibot";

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
}

const { number, count } = SAVED_NUMBERS;

export const trainingSchema: v.GenericSchema<unknown, Training> = v.object({
  r2: v.nullable(number),
  rmse: number,
  rows: v.array(count),
  vertexRmse: v.array(v.nullable(number)),
  deviations: v.array(number),
});

/** The first way in which it does not suit a model of T vertices and D features. */
export function trainingFault(training: Training, T: number, D: number): string | undefined {
  if (training.rows.length !== T)
    return `training.rows has ${training.rows.length} entries for ${T} vertices`;
  return training.deviations.length === D ? undefined : `training.deviations must have ${D} values`;
}
