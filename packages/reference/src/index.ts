export { optimumCases, oracleCases, sumOfNormsCases, type Instance } from "./cases.js";
export { denseForm, forEachSupport, meetsBudgets, objectiveOf, optimumOf } from "./enumerate.js";
export { meansOf, randomInstance, withIntercept, withRequired } from "./instances.js";
export { extremeInstance } from "./extreme.js";
export { exactLeast, exactObjective, exactOptimum, type Weighted } from "./rational.js";
export { seeded } from "./random.js";
export { abortsAfter } from "./signal.js";
export { sumOfNormsObjective, sumOfNormsOptimum } from "./sum-of-norms.js";
export { forEachSharedSupport, sharedInstance, sharedOptimumOf } from "./shared.js";
