// Bounds from the Fenchel dual. Each row's deviance is at least conjugate(y, m) − 2 · (y − m) · η,
// whatever mean m it is given. So poor coefficients give a weak cut, never a wrong one.
import { dot } from "@slowvary/linalg";
import { smoothOf, spread, type Support } from "@slowvary/problem";
import { ROUNDING } from "../cost.js";
import type { Cut } from "../cut.js";
import { multiplyLaplacian, pickColumns } from "../shared/columns.js";
import { interceptSlack } from "../shared/slack.js";
import { interceptsOf } from "./intercepts.js";
import { correlate, predictorsOf } from "./rows.js";
import type { Coefficients, FamilyRegression, Rows } from "./rows.js";

/** Up to this shift of η, mean + shift · variance is a mean too, in both families. */
const SMALL_SHIFT = 0.25;
/** A larger one is made in steps of at most this, and at most so many. */
const [LONGEST_SHIFT, MOST_SHIFTS] = [5, 60];

/** deviance(β) ≥ constant − 2 · slopesᵀβ, for any β on the support that it was asked for. */
export interface Tangent {
  readonly constant: number;
  /** Over all coefficients. An intercept's sum to 0 wherever they can move together. */
  readonly slopes: Float64Array;
  /** Where it touches, or nearly. Over all coefficients. */
  readonly point: Float64Array;
  /** No intercepts take more than this off the bound, once their smoothing is paid. */
  readonly interceptGain: number;
  /** What `constant` has been lowered by, since terms of the size mean · log mean cancel in it. */
  readonly rounding: number;
}

/** The tangent at a fit, with its intercepts moved until the means add up to the targets. */
export function tangentAt(regression: FamilyRegression, fit: Coefficients, live: Support): Tangent {
  const { family, features: D, intercept } = regression;
  const { rows, held } = interceptsOf(regression);
  const { y, weights, offsets } = rows;
  const eta = predictorsOf(rows, fit);
  const means = new Float64Array(eta.length);
  for (let i = 0; i < eta.length; i++) means[i] = weights[i] > 0 ? family.mean(eta[i]) : y[i];
  const point = spread(fit.support, D, fit.coefficients);
  for (const group of held) {
    const shift = balance(regression, rows, group, eta, means);
    for (const t of group) point[t * D + intercept!] += shift;
  }

  const residuals = eta;
  let [constant, size] = [0, 0];
  for (let i = 0; i < means.length; i++) {
    residuals[i] = weights[i] * (y[i] - means[i]);
    constant += weights[i] * family.conjugate(y[i], means[i]) - 2 * residuals[i] * offsets[i];
    size += weights[i] * means[i];
  }
  const slopes = correlate(rows, live, residuals);
  // After an overflow, all that is known is that the deviance is at least 0.
  if (!Number.isFinite(constant + dot(slopes, slopes) + dot(point, point)))
    return {
      constant: 0,
      slopes: slopes.fill(0),
      point: point.fill(0),
      interceptGain: 0,
      rounding: 0,
    };
  const rounding = ROUNDING * size * (1 + Math.log1p(size));
  const gain = interceptGain(regression, slopes, point);
  return { constant: constant - rounding, slopes, point, interceptGain: gain, rounding };
}

/** Makes a group's residuals sum to 0, and returns about how far that has moved its η. */
function balance(
  { family }: FamilyRegression,
  { starts, y, weights }: Rows,
  group: readonly number[],
  eta: Float64Array,
  means: Float64Array,
): number {
  for (let step = 0, moved = 0; step < MOST_SHIFTS; step++) {
    let [excess, curvature] = [0, 0];
    for (const t of group) {
      for (let i = starts[t], end = starts[t + 1]; i < end; i++) {
        if (step > 0 && weights[i] > 0) means[i] = family.mean(eta[i] + moved);
        excess += weights[i] * (y[i] - means[i]);
        curvature += weights[i] * family.variance(means[i]);
      }
    }
    const shift = excess === 0 ? 0 : excess / curvature;
    if (Math.abs(shift) <= SMALL_SHIFT) {
      for (const t of group) {
        for (let i = starts[t], end = starts[t + 1]; i < end; i++)
          means[i] += shift * family.variance(means[i]);
      }
      return moved + shift;
    }
    moved += Math.sign(shift) * Math.min(Math.log1p(Math.abs(shift)), LONGEST_SHIFT);
  }
  // The targets themselves are balanced, and say that the deviance is at least 0.
  for (const t of group) means.set(y.subarray(starts[t], starts[t + 1]), starts[t]);
  return 0;
}

/** At least rᵀQ⁺r, for the intercepts' slopes r and their smoothing Q. With e = r − Qa, that is (r + e)ᵀa + eᵀQ⁺e. */
function interceptGain(
  regression: FamilyRegression,
  slopes: Float64Array,
  point: Float64Array,
): number {
  const { graph, features: D, intercept } = regression;
  if (intercept === undefined) return 0;
  const [r, a] = [slopes, point].map((all) => pickColumns(all, D, [intercept], graph.size));
  const weight = smoothOf(regression, intercept);
  const e = multiplyLaplacian(graph, a, 1).map((bend, t) => r[t] - weight * bend);
  return dot(r, a) + dot(e, a) + interceptSlack(regression, e);
}

/**
 * The cut over single coefficients. The smoothing is replaced by its tangent too, and each
 * coefficient then takes off at most (slope − its pull)² / ridge. The intercepts' entries are 0.
 */
export function familyCut(regression: FamilyRegression, tangent: Tangent): Cut {
  const { graph, features: D, ridge, smooth, intercept } = regression;
  const { slopes, point } = tangent;
  const gradient = multiplyLaplacian(graph, point, D);
  let constant = tangent.constant - tangent.interceptGain;
  for (let i = 0; i < gradient.length; i++) {
    const pull = smooth * gradient[i];
    const isIntercept = i % D === intercept;
    gradient[i] = isIntercept ? 0 : -((slopes[i] - pull) ** 2) / ridge;
  }
  for (const [s, t] of graph.edges) {
    for (let d = 0; d < D; d++)
      if (d !== intercept) constant -= smooth * (point[s * D + d] - point[t * D + d]) ** 2;
  }
  return { constant, gradient };
}
