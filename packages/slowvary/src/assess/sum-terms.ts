import type { ModelData } from "@slowvary/model";
import { usedFeatures } from "@slowvary/problem";
import type { Feature, HeldRows } from "@slowvary/statistics";

/** Fills `sums` for the rows of one fold, or for all. */
export function sumTerms(
  rows: HeldRows,
  features: readonly Feature[],
  { intercepts, coefficients, support }: Pick<ModelData, "intercepts" | "coefficients" | "support">,
  sums: Float64Array,
  only?: number,
): void {
  const { starts, fold, offset } = rows;
  for (let t = 0; t < intercepts.length; t++) {
    for (let r = starts[t]; r < starts[t + 1]; r++)
      if (only === undefined || fold[r] === only)
        sums[r] = intercepts[t] + (offset ? offset[r] : 0);
  }
  for (const d of usedFeatures(support)) {
    const { at, column } = features[d];
    const { values } = rows.columns[column];
    for (let t = 0; t < intercepts.length; t++) {
      const coefficient = coefficients[t][d];
      for (let r = starts[t]; coefficient !== 0 && r < starts[t + 1]; r++)
        if (only === undefined || fold[r] === only) sums[r] += coefficient * at(values[r]);
    }
  }
}
