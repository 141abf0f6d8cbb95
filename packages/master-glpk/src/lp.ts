import type { FlatProgram, MasterResult } from "@slowvary/master";
import { callGlpk, type Session } from "./call.js";

/** Solves the program without its integrality. */
export function solveLp(session: Session, program: FlatProgram): MasterResult {
  const relaxation = { ...program, integers: [] };
  // Only without the presolver does GLPK tell infeasible from unbounded. With it, GLPK also scales
  // the matrix and picks another first basis, which is worth a second try.
  const result = callGlpk(session, relaxation, false) ?? callGlpk(session, relaxation, true);
  if (!result)
    throw new Error("GLPK's simplex broke down on an LP, with and without its presolver");
  return result;
}
