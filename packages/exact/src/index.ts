export { solveExact, type ExactOptions } from "./exact.js";
export { isQuickToProve } from "./shared-support/probe.js";
