export { solveCutplane } from "./cutting-planes.js";
export { quadraticAsProblem, solveQuadratic } from "./quadratic.js";
