import { solveColumns, type GraphMatrix } from "@slowvary/linalg";
import { dotColumns, multiplyGrams, multiplyLaplacian, pickColumns } from "@slowvary/oracle/core";
import { coefficientsOn, interceptSlack, sharedMatrix, sumsOf } from "@slowvary/oracle/core";
import type { SharedFit } from "@slowvary/oracle/core";
import { smoothOf, type Regression } from "@slowvary/problem";
import { balanceIntercept } from "./intercept.js";

/**
 * The part of the objective's matrix that belongs to feature d alone: Δ = share · P + diag(δ), where
 * P = ridge · I + smooth · L. What is left, R = A − blockdiag(Δ), must be positive semidefinite.
 */
export interface Shift {
  readonly share: number;
  /** For each vertex and feature. */
  readonly delta?: Float64Array;
}

/** It leaves R = blockdiag(Gₜ), and so needs no check. */
export const PENALTY_ALONE: Shift = { share: 1 };

/** No model on a set S of the features has an objective below base − Σ_S gains. */
export interface SharedCut {
  readonly base: number;
  /** By feature. */
  readonly gains: Float64Array;
}

/** An iterative solver's steps toward Δ⁻¹r. What they leave is allowed for. */
const COLUMN_STEPS = 4;

/** R + blockdiag(Δ / z), whose solution γ gives the cut that is tangent at z. */
export function perspectiveMatrix(
  regression: Regression,
  { share, delta }: Shift,
  features: readonly number[],
  z: readonly number[],
): GraphMatrix {
  const matrix = sharedMatrix(regression, features);
  const { diagonal } = matrix;
  const k = features.length;
  features.forEach((d, j) => {
    const extra = 1 / z[j] - 1;
    for (let i = j, at = d; extra > 0 && i < diagonal.length; i += k, at += regression.features) {
      diagonal[i] += extra * (share * diagonal[i] + (delta ? delta[at] : 0));
    }
  });
  return {
    ...matrix,
    weights: matrix.weights.map((weight, j) => weight * (1 + share * (1 / z[j] - 1))),
  };
}

/**
 * With r = μ − Rγ, base = yᵀy − γᵀRγ and each live feature's gain is at least rᵀΔ⁻¹r. It holds for any
 * γ on those features: for any u, and e = r − Δu, rᵀΔ⁻¹r = 2rᵀu − uᵀΔu + eᵀΔ⁻¹e, and Δ is at least
 * its diagonal part. So an inexact solve gives a weaker cut, never a wrong one.
 */
export function cutAt(
  regression: Regression,
  shift: Shift,
  live: readonly number[],
  point: SharedFit,
  z: readonly number[],
): SharedCut {
  const { graph, features: D } = regression;
  const { xy, yy } = sumsOf(regression);
  const n = live.length;
  const balanced = balanceIntercept(regression, point);
  const gamma = coefficientsOn(balanced, live, graph.size);
  const mu = pickColumns(xy, D, live, graph.size);
  const ridges = sharedMatrix(regression, live).diagonal;
  const own = shift.delta
    ? pickColumns(shift.delta, D, live, graph.size)
    : new Float64Array(mu.length);
  for (let i = 0; i < own.length; i++) own[i] += shift.share * ridges[i];
  const smooths = live.map((d) => smoothOf(regression, d));
  const weights = smooths.map((smooth) => shift.share * smooth);
  const scales = live.map((d) => 1 / (z[point.features.indexOf(d)] ?? 1));

  // The tangent's own u is γ / z. `r` starts as Gγ.
  const r = pickColumns(
    multiplyGrams(regression, balanced.features, balanced.coefficients),
    D,
    live,
    graph.size,
  );
  const bend = multiplyLaplacian(graph, gamma, n);
  const [u, pushed] = [gamma, bend];
  let base = yy;
  for (let at = 0; at < r.length; at += n) {
    for (let j = 0, i = at; j < n; j++, i++) {
      const shifted = own[i] * gamma[i] + weights[j] * bend[i];
      const rest = r[i] + ridges[i] * gamma[i] + smooths[j] * bend[i] - shifted;
      base -= gamma[i] * rest;
      r[i] = mu[i] - rest;
      u[i] = scales[j] * gamma[i];
      pushed[i] = scales[j] * shifted;
    }
  }
  const idle = [...live.keys()].filter((j) => !point.features.includes(live[j]));
  if (idle.length > 0) solveIdle(regression, idle, { r, own, weights }, u, pushed);

  const gains = dotColumns(u, r, n).map((slope) => 2 * slope);
  const place = live.indexOf(regression.intercept!);
  for (let at = 0; at < r.length; at += n) {
    for (let j = 0, i = at; j < n; j++, i++) {
      r[i] -= pushed[i];
      gains[j] += (j === place ? 0 : r[i] ** 2 / own[i]) - u[i] * pushed[i];
    }
  }
  if (place >= 0)
    gains[place] +=
      interceptSlack(regression, pickColumns(r, n, [place], graph.size)) / shift.share;
  const byFeature = new Float64Array(D);
  live.forEach(
    (d, j) => (byFeature[d] = Number.isNaN(gains[j]) ? Infinity : Math.max(0, gains[j])),
  );
  return { base, gains: byFeature };
}

/** Sets u ≈ Δ⁻¹r and `pushed` = Δu in the columns of the features that γ leaves out. */
function solveIdle(
  { graph }: Regression,
  idle: readonly number[],
  { r, own, weights }: { r: Float64Array; own: Float64Array; weights: readonly number[] },
  u: Float64Array,
  pushed: Float64Array,
): void {
  const [n, m] = [weights.length, idle.length];
  const pick = (x: Float64Array): Float64Array => pickColumns(x, n, idle, graph.size);
  const solved = solveColumns(
    graph,
    pick(own),
    idle.map((j) => weights[j]),
    pick(r),
    COLUMN_STEPS,
  );
  const bend = multiplyLaplacian(graph, solved, m);
  idle.forEach((j, c) => {
    for (let i = j, from = c; i < u.length; i += n, from += m) {
      u[i] = solved[from];
      pushed[i] = own[i] * solved[from] + weights[j] * bend[from];
    }
  });
}
