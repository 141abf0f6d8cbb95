import type { FlatProgram, MasterResult } from "@slowvary/master";
import type { GLPK } from "glpk.js/node";
import { translate } from "./translate.js";

/** What every call in one solve shares. */
export interface Session {
  readonly module: GLPK;
  /** The `Date.now()` at which to stop. */
  readonly deadline: number;
}

/** GLPK's limit is a 32-bit count of milliseconds. */
const LONGEST_MS = 2e9;
/** GLPK stops up to a millisecond early, and glpk.js truncates the limit. */
const CLOCK_MARGIN_MS = 3;

/**
 * One call to GLPK. Returns undefined where its status says nothing: that is how its presolver
 * reports both an infeasible and an unbounded program, and how numerical failure looks.
 */
export function callGlpk(
  { module, deadline }: Session,
  program: FlatProgram,
  presolve: boolean,
): MasterResult | undefined {
  const translation = translate(module, program);
  if (!translation) return { status: "infeasible" };
  // GLPK aborts on a problem without columns.
  if (translation.lp.objective.vars.length === 0) {
    const duals = new Float64Array(program.rows.length);
    return { status: "optimal", point: program.lower.slice(), duals };
  }
  const remaining = deadline - Date.now();
  if (remaining <= 0) return { status: "time-limit" };

  const answer = module.solve(translation.lp, {
    msglev: module.GLP_MSG_OFF,
    presol: presolve,
    tmlim: (Math.min(remaining, LONGEST_MS) + CLOCK_MARGIN_MS) / 1000,
    // Reaching a gap would end with the same status as a time-out, and prove nothing.
    mipgap: 0,
  });

  const { status } = answer.result;
  if (status === module.GLP_OPT) {
    return {
      status: "optimal",
      point: translation.point(answer),
      duals: translation.duals(answer),
    };
  }
  if (status === module.GLP_NOFEAS) return { status: "infeasible" };
  if (status === module.GLP_UNBND) return { status: "unbounded" };
  if (Date.now() < deadline) return undefined;
  const point = status === module.GLP_FEAS ? translation.point(answer) : undefined;
  return { status: "time-limit", point };
}
