export { pooledSensitivity, sensitivityOf, type Sensitivity } from "./covariance.js";
export { unscaleErrors, type Errors } from "./errors.js";
export { noiseOf } from "./noise.js";
export { stabilityOf, twinsOf } from "./stability.js";
export { squaredStandIn } from "./stand-in.js";
