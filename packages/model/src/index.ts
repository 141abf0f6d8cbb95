export type { Warning } from "@slowvary/problem";
export type { Shape } from "@slowvary/statistics";
export { Model, type Coefficient, type PredictedRows, type PredictOptions } from "./model.js";
export type { PredictionInterval } from "./intervals.js";
export type { NewMatrices } from "./predict-matrices.js";
export type { Milestone, ModelData } from "./result.js";
export type { Settings } from "./settings.js";
export type { Training } from "./training.js";
