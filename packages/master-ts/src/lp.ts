import { rowScale, type FlatProgram, type Row } from "@slowvary/master";
import { largestMagnitude } from "@slowvary/master/core";
import {
  certifyInfeasible,
  certifyOptimum,
  certifyUnbounded,
  UNPROVEN,
  type LpResult,
} from "./certify.js";
import { Relaxation, type Settings } from "./relaxation.js";
import type { Steps } from "./steps.js";

const toUnitLength = ({ values }: Row): number => 1 / (largestMagnitude(values) || 1);

/** Tried in turn until one gives an answer that can be certified. */
const ATTEMPTS: readonly Settings[] = [
  { precision: 1e-9, perturbation: 1e-7, scaleOf: rowScale },
  { precision: 1e-9, perturbation: 1e-5, scaleOf: toUnitLength },
  { precision: 1e-7, perturbation: 1e-4, scaleOf: rowScale },
  { precision: 1e-11, perturbation: 1e-3, scaleOf: toUnitLength },
  { precision: 1e-8, perturbation: 1e-2, scaleOf: toUnitLength },
  { precision: 1e-12, perturbation: 1e-6, scaleOf: rowScale },
];

/** At least this many broken rows enter the tableau in a round, and more as it grows. */
const ROWS_PER_ROUND = 8;

/**
 * Solves the program without its integrality. `likely` names rows that will probably bind, as
 * `bindingRows` gives them for a similar program.
 */
export function* solveLp(program: FlatProgram, likely: readonly number[] = []): Steps<LpResult> {
  const { costs, lower, upper, rows } = program;
  if (lower.some((low, j) => low > upper[j]) || rows.some((row) => row.lower > row.upper)) {
    return { status: "infeasible", bound: Infinity };
  }
  const lp = { costs, lower, upper, rows, integers: [] };
  let bound = -Infinity;
  for (const settings of ATTEMPTS) {
    const result = yield* attempt(lp, new Relaxation(lp, settings), likely);
    if (result.status !== "unproven") return result;
    bound = Math.max(bound, result.bound);
  }
  return { status: "unproven", bound };
}

/** The sides of the rows that have a price, as keys for `Relaxation.include`. */
export function bindingRows(duals: Float64Array): number[] {
  const keys: number[] = [];
  duals.forEach((dual, i) => {
    if (dual !== 0) keys.push(2 * i + Number(dual > 0));
  });
  return keys;
}

function* attempt(
  lp: FlatProgram,
  relaxation: Relaxation,
  likely: readonly number[],
): Steps<LpResult> {
  let entering = likely;
  for (;;) {
    relaxation.perturbCosts();
    do {
      for (const key of entering) relaxation.include(key);
      yield;
      const ending = yield* relaxation.simplex.restoreFeasibility();
      if (ending === "stalled") return UNPROVEN;
      if (ending === "infeasible") return certifyInfeasible(lp, relaxation.conflict());
      entering = worstOf(relaxation, relaxation.broken(relaxation.point()));
    } while (entering.length > 0);

    relaxation.restoreCosts();
    const ending = yield* relaxation.simplex.optimise();
    if (ending === "stalled") return UNPROVEN;
    const point = relaxation.point();
    const ray = ending === "unbounded" ? relaxation.ray() : undefined;
    entering = worstOf(relaxation, relaxation.broken(point));
    if (ray && entering.length === 0) entering = worstOf(relaxation, relaxation.broken(ray, true));
    if (entering.length > 0) continue;
    return ray ? certifyUnbounded(lp, point, ray) : certifyOptimum(lp, point, relaxation.duals());
  }
}

function worstOf({ simplex }: Relaxation, keys: number[]): number[] {
  return keys.slice(0, ROWS_PER_ROUND + (simplex.height >> 3));
}
