export { pooledSensitivity, sensitivityOf, type Sensitivity } from "./covariance.js";
export { unscaleErrors, type Errors } from "./errors.js";
export { noiseOf } from "./noise.js";
export { stabilityOf, twinsOf } from "./stability.js";
export { squaredStandIn } from "./stand-in.js";
export { calibrate, type Misses } from "./calibrate.js";
export { driftOf } from "./drift.js";
export { normalQuantiles } from "./quantiles.js";
export { factorsOf } from "./factors.js";
