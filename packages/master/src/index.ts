export type { CheckedResult } from "./audit.js";
export { openMaster, type CheckedMaster, type CheckedOptions } from "./checked.js";
export { BackendError } from "./error.js";
export type { Column, Program, Row } from "./program.js";
export type {
  Capabilities,
  MasterModel,
  MasterResult,
  MasterSolver,
  MasterStatus,
  SolveOptions,
} from "./solver.js";

// For those who write an adapter.
export { costScale, rowScale } from "./scale.js";
export { ProgramState, type FlatProgram } from "./state.js";
export { tighten } from "./tighten.js";
