// The entry for slowvary's own solvers, which have checked their input already.
export { costOf, NEGLIGIBLE, OF_TARGET, ROUNDING } from "./cost.js";
export { balancingWeights, stiffnessOf, SUPPLE } from "./stiffness.js";
export { cancellationError, checkCancellation, checkOffsets, variationOf } from "./uncentred.js";
export { cutAt, residualAt, type Cut } from "./cut.js";
export { readSemidefinite } from "./input.js";
export { evaluate, evaluateInSlices } from "./evaluate.js";
export { evenShift } from "./shift.js";
export { fitInSlices, fitSupport, SupportSystem } from "./support-system.js";
export { plainDelta, ridgeAt } from "./ridge.js";
export {
  dotColumns,
  multiplyGrams,
  multiplyLaplacian,
  pickColumns,
  pooledGram,
  sumsOf,
} from "./shared/columns.js";
export {
  asFit,
  coefficientsOn,
  sharedFeatures,
  sharedMatrix,
  solveShared,
} from "./shared/system.js";
export type { Effort, SharedFit } from "./shared/system.js";
