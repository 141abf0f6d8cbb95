export { solveCutplane } from "./cutting-planes.js";
export { solveQuadratic } from "./quadratic.js";
