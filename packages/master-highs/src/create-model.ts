import type { MasterSolver } from "@slowvary/master";
import { WarmLp } from "./lp.js";
import { Milp } from "./milp.js";
import { runtime } from "./runtime.js";

export const createModel: MasterSolver["createModel"] = async (program) => {
  // Loading here keeps it out of the first solve's time limit.
  await runtime();
  const isMilp = program.columns.some((column) => column.integer);
  return isMilp ? new Milp(program) : new WarmLp(program);
};
