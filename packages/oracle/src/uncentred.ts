import { emptyObjective, InputError, squaresOf } from "@slowvary/problem";
import type { Offset, Regression } from "@slowvary/problem";
import { NEGLIGIBLE, OF_OBJECTIVE, OF_TARGET, ROUNDING, type Cost } from "./cost.js";

/** The target's sum of squares about its mean, against which rounding is judged. */
export function variationOf(
  regression: Pick<Regression, "vertices">,
  offsets: readonly Offset[] = [],
): number {
  const ratio = offsets.at(-1)?.ratio ?? 0;
  return emptyObjective(regression) / (ratio < Infinity ? 1 + ratio ** 2 : 1);
}

/**
 * Refuses two features whose means drown their spreads. A model could set one against the other, and
 * what is left is lost in the Gram matrix, so no check of a solution would show what was missed.
 */
export function checkOffsets(
  { features, vertices, ridge }: Pick<Regression, "features" | "vertices" | "ridge">,
  offsets: readonly Offset[],
  advice: string,
): void {
  const drowned = offsets.slice(0, features).filter(({ ratio }, d) => {
    const squares = vertices.reduce((sum, own) => sum + squaresOf(own, d), 0);
    const spread = squares / (1 + ratio ** 2) + ridge * vertices.length;
    return ROUNDING * squares > OF_OBJECTIVE * spread;
  });
  // Constant columns leave nothing to lose between them.
  const varying = drowned.find(({ ratio }) => ratio < Infinity);
  if (varying && drowned.length > 1) throw offsetError(varying, advice);
}

/** Refuses an objective that is the small difference of terms of a far greater size. */
export function checkCancellation(
  { objective, size }: Pick<Cost, "objective" | "size">,
  variation: number,
  offsets: readonly Offset[],
  advice: string,
): void {
  if (!(ROUNDING * size <= Math.max(OF_OBJECTIVE * Math.abs(objective), OF_TARGET * variation)))
    throw cancellationError(offsets, advice);
}

/** The refusal of coefficients that cancel, which blames a column's mean if that explains it. */
export function cancellationError(offsets: readonly Offset[], advice: string): InputError {
  const far = offsets.filter(({ ratio }) => ratio < Infinity && ROUNDING * ratio ** 2 > NEGLIGIBLE);
  if (far.length > 0)
    return offsetError(
      far.reduce((a, b) => (b.ratio > a.ratio ? b : a)),
      advice,
    );
  return new InputError(
    "Some features are so nearly collinear that their coefficients cancel, and rounding hides the objective.",
    {
      code: "out-of-range",
      option: "ridge",
      advice: "Raise the ridge or the lasso, or leave out one of those features.",
    },
  );
}

function offsetError({ name, ratio }: Offset, advice: string): InputError {
  return new InputError(
    `The mean of ${name} is ${ratio.toPrecision(2)} times its standard deviation, so without centring, rounding hides the objective.`,
    { code: "out-of-range", option: "intercept", advice },
  );
}
