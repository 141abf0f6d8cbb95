export type { Warning } from "@slowvary/problem";
export { Model, type Coefficient, type PredictedRows, type PredictOptions } from "./model.js";
export type { NewMatrices } from "./predict-matrices.js";
export type { Milestone, ModelData, Settings, Training } from "./result.js";
