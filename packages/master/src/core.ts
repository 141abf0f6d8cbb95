// The arithmetic that slowvary's own adapters share. It may change in any release.
export { dualBound } from "./bound.js";
export { findViolation, fixIntegers, objectiveAt, snap } from "./point.js";
export { largestMagnitude } from "./scale.js";
export { sizeOf } from "./state.js";
