import { largestMagnitude } from "./scale.js";
import type { FlatProgram } from "./state.js";

/** A reduced cost this small, relative to the numbers that made it, is rounding error. */
const NEGLIGIBLE = 1e-9;

/**
 * The lower bound that row prices prove for the LP relaxation, however poor the prices are:
 * Σᵢ dualᵢ · (row i's binding side) + Σⱼ min of (cost − Aᵀ·duals)ⱼ · xⱼ over column j's bounds.
 * With zero costs, a positive value proves infeasibility.
 *
 * Rounding never leaves a reduced cost at exactly 0, so towards a missing bound a negligible one is
 * priced at `point` (default 0). Any other gives −Infinity.
 */
export function dualBound(program: FlatProgram, duals: Float64Array, point?: Float64Array): number {
  const { costs, lower, upper, rows } = program;
  const reduced = costs.slice();
  const sizes = new Float64Array(costs.length).fill(largestMagnitude(costs));

  let bound = 0;
  for (let i = 0; i < rows.length; i++) {
    const side = duals[i] > 0 ? rows[i].lower : rows[i].upper;
    if (duals[i] === 0 || !Number.isFinite(side)) continue;
    bound += duals[i] * side;
    const { indices, values } = rows[i];
    for (let k = 0; k < indices.length; k++) {
      reduced[indices[k]] -= duals[i] * values[k];
      sizes[indices[k]] += Math.abs(duals[i] * values[k]);
    }
  }
  for (let j = 0; j < costs.length; j++) {
    const side = reduced[j] > 0 ? lower[j] : upper[j];
    if (Number.isFinite(side)) bound += reduced[j] * side;
    else if (Math.abs(reduced[j]) <= NEGLIGIBLE * sizes[j]) bound += reduced[j] * (point?.[j] ?? 0);
    else return -Infinity;
  }
  return Number.isNaN(bound) ? -Infinity : bound;
}
