import type { Blocks } from "@slowvary/linalg";
import type { ScaledData, Support } from "@slowvary/problem";
import { quadraticForm } from "./covariance.js";

/**
 * A smoothed intercept that no row reaches has more than this times the target's variance. It is the
 * overall mean, so it is as unsure as the target is spread.
 */
const UNDETERMINED = 1e6;

export interface Errors {
  /** [vertex][feature]. */
  readonly standardErrors: number[][];
  readonly interceptErrors: number[];
}

/**
 * The errors in the user's units. Where each vertex was centred on its own means, `meanVariance` gives
 * that of the scaled target's mean, which is independent of the coefficients.
 */
export function unscaleErrors(
  { regression, centres, divisors, deviations }: ScaledData,
  support: Support,
  covariance: Blocks,
  meanVariance: (vertex: number) => number = () => 0,
): Errors {
  const errors: Errors = { standardErrors: [], interceptErrors: [] };
  support.forEach((selected, t) => {
    const D = centres[t].length - 1;
    const [block, unit] = [covariance(t), divisors[t][D]];
    const own = new Array<number>(D).fill(0);
    selected.forEach((d, i) => {
      if (d === regression.intercept) return;
      own[d] = (unit * Math.sqrt(Math.max(0, block[i * (selected.length + 1)]))) / divisors[t][d];
    });
    // The intercept is the prediction for a row of zeros.
    const zeros = selected.map((d) =>
      d === regression.intercept ? 1 : -centres[t][d] / divisors[t][d],
    );
    const level = selected.indexOf(regression.intercept!) * (selected.length + 1);
    const whole = (deviations[D] / unit) ** 2;
    if (block[level] > UNDETERMINED * whole) block[level] = whole;
    errors.standardErrors.push(own);
    errors.interceptErrors.push(unit * Math.sqrt(quadraticForm(block, zeros) + meanVariance(t)));
  });
  return errors;
}
