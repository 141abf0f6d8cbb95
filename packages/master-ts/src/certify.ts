import type { FlatProgram } from "@slowvary/master";
import {
  dualBound,
  findViolation,
  largestMagnitude,
  objectiveAt,
  snap,
} from "@slowvary/master/core";

/** What is proven about an LP, in our own arithmetic. */
export type LpResult =
  | {
      readonly status: "optimal";
      readonly point: Float64Array;
      readonly duals: Float64Array;
      readonly bound: number;
    }
  | { readonly status: "infeasible" | "unbounded" | "unproven"; readonly bound: number };

export const UNPROVEN: LpResult = { status: "unproven", bound: -Infinity };

const FEASIBILITY = 1e-7;
/** The most by which a point may cost more than its duals prove, relative to the objective's size. */
const OPTIMALITY = 1e-7;
/** A conflict must exceed the rounding error of its own sum. */
const ROUNDING = 1e-12;

/** Optimal only if the point is feasible and the duals prove its cost. The bound holds anyway. */
export function certifyOptimum(lp: FlatProgram, raw: Float64Array, duals: Float64Array): LpResult {
  if (findViolation(lp, raw, FEASIBILITY))
    return { status: "unproven", bound: dualBound(lp, duals) };
  const point = snap(lp, raw);
  const bound = dualBound(lp, duals, point);
  const objective = objectiveAt(lp, point);
  const tolerance = OPTIMALITY * (largestMagnitude(lp.costs) + Math.abs(objective));
  const isOptimal =
    Math.abs(objective - bound) <= tolerance && !findViolation(lp, point, FEASIBILITY);
  return isOptimal ? { status: "optimal", point, duals, bound } : { status: "unproven", bound };
}

/** Infeasible only if the priced rows add up to one that no point within the bounds satisfies. */
export function certifyInfeasible(lp: FlatProgram, prices: Float64Array): LpResult {
  let size = 0;
  lp.rows.forEach(({ values, lower, upper }, i) => {
    if (prices[i] === 0) return;
    size +=
      Math.abs(prices[i]) * (largestMagnitude(values) + Math.abs(prices[i] > 0 ? lower : upper));
  });
  const excess = dualBound({ ...lp, costs: new Float64Array(lp.costs.length) }, prices);
  return excess > ROUNDING * size ? { status: "infeasible", bound: Infinity } : UNPROVEN;
}

/** Unbounded only if a feasible point can follow the ray for ever, downhill. */
export function certifyUnbounded(
  lp: FlatProgram,
  point: Float64Array,
  ray: Float64Array,
): LpResult {
  const length = largestMagnitude(ray);
  const direction = ray.map((value) => value / length);
  const recede = (side: number): number => (Number.isFinite(side) ? 0 : side);
  const cone = {
    ...lp,
    lower: lp.lower.map(recede),
    upper: lp.upper.map(recede),
    rows: lp.rows.map((row) => ({ ...row, lower: recede(row.lower), upper: recede(row.upper) })),
  };
  const holds =
    objectiveAt(lp, direction) < -ROUNDING * largestMagnitude(lp.costs) &&
    !findViolation(lp, point, FEASIBILITY) &&
    !findViolation(cone, direction, 100 * ROUNDING);
  return holds ? { status: "unbounded", bound: -Infinity } : UNPROVEN;
}
