export { InputError } from "@slowvary/problem";
export type { Cut } from "./cut.js";
export type { OracleData, VertexStatistics } from "./input.js";
export { createOracle, type Evaluation, type Oracle, type OracleOptions } from "./oracle.js";
