export { solveSparseRegression } from "./sparse-regression.js";
export type { SumOfNorms } from "./sum-of-norms/problem.js";
export { solveSumOfNorms } from "./sum-of-norms/solve.js";
