export type { Column, Program, Row } from "./program.js";
export type {
  Capabilities,
  MasterModel,
  MasterResult,
  MasterSolver,
  MasterStatus,
  SolveOptions,
} from "./solver.js";
