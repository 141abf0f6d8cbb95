import type { MasterSolver } from "@slowvary/master";
import { GlpkModel } from "./model.js";

/** GLPK, compiled to WASM: LPs with duals, and MILPs that prove a bound only by finishing. */
export const glpk: MasterSolver = {
  name: "glpk",
  capabilities: { duals: true, milpBound: false, lazyCuts: false },
  createModel: async (program) => new GlpkModel(program),
};
