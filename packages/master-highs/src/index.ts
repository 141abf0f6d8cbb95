import type { MasterSolver } from "@slowvary/master";

/** HiGHS, compiled to WASM: warm LP re-solves with duals, and MILPs with a proven bound. */
export const highs: MasterSolver = {
  name: "highs",
  capabilities: { duals: true, milpBound: true, lazyCuts: false },
  // Most fits need no backend, so even the binding is loaded only now.
  createModel: async (program) => (await import("./create-model.js")).createModel(program),
};
