import type { Dataset, Scale, ScaledData } from "@slowvary/problem";

/**
 * The target's weighted sum of squares in the objective's units: about its overall mean, as R² has
 * it, or about each vertex's mean where each vertex has its own unit.
 */
export function totalSquaresOf({ moments }: Dataset, scaled: ScaledData, scale: Scale): number {
  const { regression, centres, divisors, deviations } = scaled;
  const D = deviations.length - 1;
  const squaresAt = (t: number): number => {
    const { rows, mean } = moments[t];
    const unit = divisors[t][D];
    if (scale !== "vertex") return rows * (deviations[D] / unit) ** 2;
    // The variance is now 1, unless the target is constant here and so was divided by 1.
    const within = regression.vertices[t].yy - rows * (mean[D] - centres[t][D]) ** 2;
    return unit !== 1 || within > rows / 2 ? rows : 0;
  };
  return moments.reduce((sum, _, t) => sum + squaresAt(t), 0);
}
