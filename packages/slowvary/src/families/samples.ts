import { familyProblemOf, withoutRows } from "@slowvary/families";
import type { ScaledRows, Targets, VertexSample } from "@slowvary/families";
import { counted, InputError, LIMITS, type ScaledData } from "@slowvary/problem";
import type { Feature, HeldRows } from "@slowvary/statistics";

/** Each vertex's rows without their features. */
export function targetsOf({ starts, target, weight, offset }: HeldRows): Targets[] {
  return Array.from(starts.subarray(1), (end, t) => ({
    y: target.subarray(starts[t], end),
    weights: weight.subarray(starts[t], end),
    offsets: offset?.subarray(starts[t], end),
  }));
}

/** Each vertex's rows. Their features are made anew on each request, so that only the scaled copy stays in memory. */
export function samplesOf(rows: HeldRows, features: readonly Feature[]): VertexSample[] {
  const D = features.length;
  return targetsOf(rows).map((targets, t) => ({
    ...targets,
    get x() {
      const [start, count] = [rows.starts[t], targets.y.length];
      const x = new Float64Array(count * D);
      features.forEach(({ column, at }, d) => {
        const { values } = rows.columns[column];
        for (let i = 0; i < count; i++) x[i * D + d] = at(values[start + i]);
      });
      return x;
    },
  }));
}

/** For the code that needs only the way back to the user's units. */
export function asScaledData(scaled: ScaledRows): ScaledData {
  const { centres, divisors, deviations } = scaled;
  const problem = familyProblemOf(scaled, { local: 0, global: 0, changes: 0, ridge: 1, smooth: 0 });
  const { features, graph, vertices, intercept, required } = withoutRows(problem);
  return {
    centres,
    divisors,
    deviations,
    regression: { features, graph, vertices, intercept, required },
  };
}

/** The whole and each fold hold a scaled copy of the rows. */
export function checkRowRoom(rows: number, features: number, folds: number): void {
  if (8 * rows * (features + 4) * (folds + 1) <= LIMITS.bytes) return;
  const tuning = folds > 0 ? ` in ${counted(folds, "fold")}` : "";
  throw new InputError(
    `${counted(rows, "row")} of ${counted(features, "feature")}${tuning} need more than ${LIMITS.bytes / 1e9} GB, which is the limit.`,
    {
      code: "too-large",
      option: "features",
      advice: "Use --shapes, which makes a text one feature; or fewer features, rows or --folds.",
    },
  );
}
