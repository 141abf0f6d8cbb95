export { solveExact, type ExactOptions } from "./exact.js";
