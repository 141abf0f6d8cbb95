import type { MasterSolver } from "@slowvary/master";
import { WarmLp } from "./lp.js";
import { Milp } from "./milp.js";
import { runtime } from "./runtime.js";

/** HiGHS, compiled to WASM: warm LP re-solves with duals, and MILPs with a proven bound. */
export const highs: MasterSolver = {
  name: "highs",
  capabilities: { duals: true, milpBound: true, lazyCuts: false },
  async createModel(program) {
    // Loading here keeps it out of the first solve's time limit.
    await runtime();
    const isMilp = program.columns.some((column) => column.integer);
    return isMilp ? new Milp(program) : new WarmLp(program);
  },
};
