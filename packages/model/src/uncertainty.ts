import { SAVED_NUMBERS } from "@slowvary/statistics";
import * as v from "valibot";

/** How sure a model is. Older models lack all of it. */
export interface Uncertainty {
  /** [vertex][feature], in the units of `coefficients`, given the chosen features. 0 where one is not used. */
  readonly standardErrors?: readonly (readonly number[])[];
  readonly interceptErrors?: readonly number[];
  /** Present if the graph was so large that those two are approximations. */
  readonly approximateErrors?: true;
  /** For each feature, the share of the folds' fits that chose it anywhere. Null if nothing was tuned. */
  readonly stability?: readonly number[] | null;
  /** For each feature, the index of a correlated one that takes its place in some fits, or null. */
  readonly twins?: readonly (number | null)[];
}

const { number, count } = SAVED_NUMBERS;
const size = v.pipe(number, v.minValue(0));

export const uncertaintyEntries = {
  standardErrors: v.optional(v.array(v.array(size))),
  interceptErrors: v.optional(v.array(size)),
  approximateErrors: v.optional(v.literal(true)),
  stability: v.optional(v.nullable(v.array(v.pipe(size, v.maxValue(1))))),
  twins: v.optional(v.array(v.nullable(count))),
};

/** The first way in which it does not suit a model of T vertices and D features. */
export function uncertaintyFault(model: Uncertainty, T: number, D: number): string | undefined {
  const { standardErrors, interceptErrors, stability, twins } = model;
  for (const [name, list] of Object.entries({ standardErrors, interceptErrors }))
    if (list && list.length !== T) return `${name} has ${list.length} entries for ${T} vertices`;
  const rows = (standardErrors ?? []).map((row, t) => [`standardErrors[${t}]`, row] as const);
  for (const [name, list] of [...rows, ...Object.entries({ stability, twins })])
    if (list && list.length !== D) return `${name} has ${list.length} values for ${D} features`;
  const stray = (twins ?? []).findIndex((twin, d) => twin !== null && (twin >= D || twin === d));
  return stray < 0 ? undefined : `twins[${stray}] must be the index of another feature`;
}
