export { InputError } from "@slowvary/problem";
export type { Cut } from "./cut.js";
export type { OracleData, VertexStatistics } from "./input.js";
export type { Evaluation } from "./evaluate.js";
export type { FamilyVertex } from "./families/evaluator.js";
export { createOracle, type Oracle, type OracleOptions } from "./oracle.js";
