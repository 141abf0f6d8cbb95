export { optimumCases, oracleCases, type Instance } from "./cases.js";
export { denseForm, forEachSupport, meetsBudgets, objectiveOf, optimumOf } from "./enumerate.js";
export { randomInstance } from "./instances.js";
export { seeded } from "./random.js";
