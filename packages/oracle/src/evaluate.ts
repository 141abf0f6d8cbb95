import { atOnce, dot, type Sliced } from "@slowvary/linalg";
import { emptyObjective, gather, spread, supportOf, type Regression } from "@slowvary/problem";
import { cutAt, type Cut } from "./cut.js";
import { SupportSystem } from "./support-system.js";

/** The cost at z, and the cut that touches it there. */
export interface Evaluation extends Cut {
  /** c(z). At a binary z, the least objective on that support. */
  readonly value: number;
  /** β(z), indexed like z, and zero where z is. */
  readonly coefficients: Float64Array;
  /** One for each vertex, if `interceptSmooth` asked for them. */
  readonly intercepts?: Float64Array;
}

/** `Oracle.evaluate` without the checks, for δ = ridge + shift. */
export function evaluate(regression: Regression, delta: Float64Array, z: Float64Array): Evaluation {
  return atOnce(evaluateInSlices(regression, delta, z));
}

export function* evaluateInSlices(
  regression: Regression,
  delta: Float64Array,
  z: Float64Array,
): Sliced<Evaluation> {
  const support = supportOf(z, regression.features);
  const system = new SupportSystem(regression, support, delta);
  const { beta } = yield* system.solveAt(gather(support, regression.features, z));
  const coefficients = spread(support, regression.features, beta);
  const value = emptyObjective(regression) - dot(system.mu, beta);
  return { value, coefficients, ...cutAt(regression, delta, coefficients) };
}
