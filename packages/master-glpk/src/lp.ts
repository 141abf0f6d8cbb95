import type { FlatProgram, MasterResult } from "@slowvary/master";
import { callGlpk, type Session } from "./call.js";

/** Solves the program without its integrality. */
export function solveLp(session: Session, program: FlatProgram): MasterResult {
  const relaxation = { ...program, integers: [] };
  // Only without the presolver does GLPK tell infeasible from unbounded.
  const plain = callGlpk(session, relaxation, false);
  if (plain && plain.status !== "infeasible") return plain;
  // With it, GLPK scales the matrix and picks another first basis, which makes a second opinion.
  const result = callGlpk(session, relaxation, true) ?? plain;
  if (!result)
    throw new Error("GLPK's simplex broke down on an LP, with and without its presolver");
  return result;
}
