import { vertexLevels, type Family } from "@slowvary/families";
import { learnShapes, type Layout, type Lesson } from "@slowvary/shapes";
import type { HeldRows, Shape } from "@slowvary/statistics";
import { targetsOf } from "./samples.js";

const STEPS = 2;
/** A step moves no row's η further than this, and no row counts for less than this share of the typical one. */
const [LONGEST_STEP, LEAST_WEIGHT] = [3, 1e-3];

/** Shapes on the scale of η, by Newton's method: each step learns them for a weighted working target. */
export function learnFamilyShapes(
  family: Family,
  rows: HeldRows,
  layout: Layout,
  lesson: Lesson,
): Shape[] {
  const { target, offset } = rows;
  let eta = firstEta(family, rows, lesson.weight);
  for (let step = 1; ; step++) {
    const means = eta.map((value, r) => family.mean(value + (offset?.[r] ?? 0)));
    const variances = means.map(family.variance);
    const least =
      (LEAST_WEIGHT *
        variances.reduce((sum, value, r) => (lesson.weight[r] > 0 ? sum + value : sum), 0)) /
        rows.count || 1;
    const weight = variances.map((value, r) => lesson.weight[r] * Math.max(least, value));
    const working = eta.map(
      (value, r) => value + (target[r] - means[r]) / Math.max(least, variances[r]),
    );
    const { shapes, fitted } = learnShapes(layout, { ...lesson, target: working, weight });
    if (step === STEPS) return shapes;
    eta = eta.map(
      (value, r) => value + Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, fitted[r] - value)),
    );
  }
}

/** Each vertex's level. A large count says more about its own η than that does. */
function firstEta(family: Family, rows: HeldRows, weight: Float64Array): Float64Array {
  const { starts, target, offset } = rows;
  const levels = vertexLevels(family, targetsOf({ ...rows, weight }));
  const eta = new Float64Array(rows.count);
  levels.forEach((level, t) => eta.fill(level, starts[t], starts[t + 1]));
  if (family.most < Infinity) return eta;
  return eta.map((level, r) => {
    const mean = family.mean(level + (offset?.[r] ?? 0));
    return level + Math.log((target[r] + 3) / (mean + 3));
  });
}
