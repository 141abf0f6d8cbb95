import type { Row } from "@slowvary/master";
import type { Cut } from "@slowvary/oracle/core";

/** In the master's units, a smaller coefficient is moved into the constant. */
const NEGLIGIBLE = 1e-9;

/** The tangent at a binary z to c(z) + μ · Σ(z² − z), from the tangent to c(z). */
export function withCurvature({ constant, gradient }: Cut, z: Float64Array, mu: number): Cut {
  return {
    constant: constant - mu * z.reduce((sum, value) => sum + value, 0),
    gradient: gradient.map((slope, i) => slope + mu * (2 * z[i] - 1)),
  };
}

/**
 * η ≥ cut, in units of `scale`, where η is the variable `eta` and is at least `floor`. At a binary
 * z, a slope that alone takes the cut below the floor says no more than one that just reaches it,
 * and a backend copes far better with the second.
 */
export function cutRow(
  { constant, gradient }: Cut,
  eta: number,
  floor: number,
  scale: number,
): Row {
  const highest = gradient.reduce((sum, slope) => sum + Math.max(0, slope), constant);
  const [indices, values] = [[eta], [1]];
  let lower = constant / scale;
  gradient.forEach((slope, i) => {
    const value = Math.max(slope, Math.min(0, floor - highest)) / scale;
    if (Math.abs(value) < NEGLIGIBLE) {
      lower += Math.min(0, value);
    } else {
      indices.push(i);
      values.push(-value);
    }
  });
  return { indices, values, lower, upper: Infinity };
}

/** Excludes one binary z and no other. */
export function exclusionRow(z: Float64Array): Row {
  const values = Array.from(z, (value) => 1 - 2 * value);
  const lower = 1 - z.reduce((sum, value) => sum + value, 0);
  return { indices: [...z.keys()], values, lower, upper: Infinity };
}
