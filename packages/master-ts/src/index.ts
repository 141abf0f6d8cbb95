import type { MasterSolver } from "@slowvary/master";
import { TsModel } from "./model.js";

/** Branch and bound in pure TypeScript, with lazy cuts in one tree and a bound rebuilt from duals. */
export const ts: MasterSolver = {
  name: "ts",
  capabilities: { duals: true, milpBound: true, lazyCuts: true },
  createModel: async (program) => new TsModel(program),
};
