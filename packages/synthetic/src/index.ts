export { generate, type Sample, type Synthetic } from "./generate.js";
export type { Parameters } from "./parameters.js";
