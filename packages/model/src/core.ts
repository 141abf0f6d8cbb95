// What `fit` needs to make a model. It serves slowvary itself, and may change.
export { describeFit } from "./describe.js";
export { hasMatrices } from "./predict-matrices.js";
