export { codesAsNumbers } from "./codes.js";
export { leak } from "./leak.js";
export { outliers } from "./outliers.js";
export type { PredictedSample } from "./sample.js";
export { fillsIn, manyVertices, splitPeriods } from "./vertices.js";
export { weakFeatures } from "./weak-features.js";
