export { solveExact, type ExactOptions } from "./exact.js";
export { solveCutplane } from "./outer/cutting-planes.js";
export { solveQuadratic } from "./outer/quadratic.js";
