export { solveExact, type ExactOptions } from "./exact.js";
export { isQuickToProve } from "./shared-support/probe.js";

// The parts that do not depend on the loss.
export { Region } from "./region.js";
export { minimiseOverHull, type HullPoint, type Mixture } from "./relaxation/hull.js";
export { Relaxation } from "./relaxation/relaxation.js";
export type { SharedCut } from "./shared-support/perspective.js";
export { SharedRelaxation } from "./shared-support/relaxation.js";
export { SubsetTree } from "./shared-support/subset-tree.js";
export { lowestOf, type Subsets } from "./shared-support/subsets.js";
export { branchAndBound, type Searcher } from "./tree.js";
