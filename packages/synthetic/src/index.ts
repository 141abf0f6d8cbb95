export { generate, type Sample, type Synthetic } from "./generate.js";
export type { GeneratorParameters } from "./parameters.js";
