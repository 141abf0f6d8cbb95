export { solveCutplane, type CutplaneOptions } from "./cutting-planes.js";
export { OuterApproximation } from "./outer-approximation.js";
export { quadraticAsProblem, solveQuadratic } from "./quadratic.js";
