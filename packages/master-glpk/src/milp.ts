import { tighten, type FlatProgram, type MasterResult } from "@slowvary/master";
import { fixIntegers, largestMagnitude, objectiveAt } from "@slowvary/master/core";
import { callGlpk, type Session } from "./call.js";
import { solveLp } from "./lp.js";

/** How far a point may cost more than GLPK claimed: its own margin for pruning a node. */
const CLAIM_TOLERANCE = 1e-7;

/**
 * Solves a MILP to completion. GLPK accepts values within 1e-5 of a whole number, which a steep row
 * turns into a large error, and its presolver drops rows that tighten a bound by under 1e-3. So its
 * point is recomputed, and if that costs more than it claimed, the search is split and repeated.
 */
export function solveMilp(session: Session, loose: FlatProgram): MasterResult {
  // GLPK refuses fractional bounds on an integer, and misjudges feasibility under steep rows.
  const program = tighten(loose);
  const open = program.integers.filter((j) => program.lower[j] < program.upper[j]);
  if (open.length === 0) return solveLp(session, program);

  // glpk.js gives the search no first basis, so it fails unless the presolver is on.
  const answer = callGlpk(session, program, true);
  const claim = answer && answer.status !== "infeasible" ? answer : diagnose(session, program);
  if (!claim.point) return { status: claim.status };
  if (claim.status === "time-limit") return claim;

  const exact = solveLp(session, fixIntegers(program, claim.point));
  if (exact.status === "time-limit") return { status: exact.status, point: claim.point };
  if (exact.point && confirms(program, exact.point, claim.point)) {
    return { status: "optimal", point: exact.point };
  }
  const column = steepest(program, open, claim.point);
  return solveRanges(session, program, column, Math.round(claim.point[column]));
}

/**
 * Finds out why a search ended without a point. Its `infeasible` is not taken on trust: the first
 * phase of its simplex sometimes stalls a hair from a feasible point and says the same.
 */
function diagnose(session: Session, program: FlatProgram): MasterResult {
  const relaxed = solveLp(session, program);
  // The relaxation's point stands in as the claim, to be confirmed or split.
  if (relaxed.status === "optimal") return relaxed;
  if (relaxed.status !== "unbounded") return { status: relaxed.status };
  const { status } = solveMilp(session, { ...program, costs: program.costs.map(() => 0) });
  return { status: status === "optimal" ? "unbounded" : status };
}

function confirms(program: FlatProgram, exact: Float64Array, claimed: Float64Array): boolean {
  const claim = objectiveAt(program, claimed);
  const tolerance = CLAIM_TOLERANCE * (largestMagnitude(program.costs) + Math.abs(claim));
  return objectiveAt(program, exact) <= claim + tolerance;
}

/** The open column with the largest coefficient in a row that `point` breaks, else the first. */
function steepest({ rows }: FlatProgram, open: number[], point: Float64Array): number {
  const isOpen = new Set(open);
  let best = { column: open[0], harm: 0 };
  for (const { indices, values, lower, upper } of rows) {
    const sum = indices.reduce((total, j, k) => {
      return total + values[k] * (isOpen.has(j) ? Math.round(point[j]) : point[j]);
    }, 0);
    const violation = Math.max(lower - sum, sum - upper);
    indices.forEach((column, k) => {
      const harm = violation * Math.abs(values[k]);
      if (isOpen.has(column) && harm > best.harm) best = { column, harm };
    });
  }
  return best.column;
}

/** Solves with one column at, below and above a value, and keeps the best. */
function solveRanges(
  session: Session,
  program: FlatProgram,
  j: number,
  value: number,
): MasterResult {
  const ranges = [
    [value, value],
    [program.lower[j], value - 1],
    [value + 1, program.upper[j]],
  ];
  let best: Float64Array | undefined;
  for (const [low, high] of ranges) {
    const narrowed = {
      ...program,
      lower: program.lower.with(j, low),
      upper: program.upper.with(j, high),
    };
    const { status, point } = solveMilp(session, narrowed);
    if (point && (!best || objectiveAt(program, point) < objectiveAt(program, best))) best = point;
    if (status === "time-limit") return { status, point: best };
  }
  return { status: best ? "optimal" : "infeasible", point: best };
}
