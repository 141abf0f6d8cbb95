import type { SharedCut } from "@slowvary/exact";
import { solveColumns } from "@slowvary/linalg";
import { multiplyLaplacian, pickColumns } from "@slowvary/oracle/core";
import type { FamilyRegression, Tangent } from "@slowvary/oracle/core";

/**
 * The cut for one support at all vertices. Under P = ridge · I + smooth · L, a feature with slopes r
 * takes rᵀP⁻¹r off the tangent. For any u, and e = r − Pu, that is at most (r + e)ᵀu + eᵀe / ridge, so
 * an inexact solve gives a weaker cut, never a wrong one.
 */
export function sharedCut(
  { features: D, graph, ridge, smooth, intercept }: FamilyRegression,
  tangent: Tangent,
  live: readonly number[],
): SharedCut {
  const penalised = live.filter((d) => d !== intercept);
  const n = penalised.length;
  const gains = new Float64Array(D);
  const base = tangent.constant - tangent.interceptGain;
  if (n === 0) return { base, gains };
  const r = pickColumns(tangent.slopes, D, penalised, graph.size);
  const ridges = new Float64Array(r.length).fill(ridge);
  const u = solveColumns(graph, ridges, new Array<number>(n).fill(smooth), r);
  const bend = multiplyLaplacian(graph, u, n);
  for (let i = 0; i < r.length; i++) {
    const e = r[i] - ridge * u[i] - smooth * bend[i];
    gains[penalised[i % n]] += (r[i] + e) * u[i] + (e * e) / ridge;
  }
  return { base, gains: gains.map((gain) => (Number.isNaN(gain) ? Infinity : Math.max(0, gain))) };
}
