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
export { interceptSlack } from "./shared/slack.js";
export { familyCut, tangentAt, type Tangent } from "./families/dual.js";
export { FAMILIES, FAMILY_NAMES, type Family, type FamilyName } from "./families/family.js";
export { cappedVertices, INTERCEPT_CAP } from "./families/intercepts.js";
export { fitFamily, fitFamilyInSlices, ROW_WORK, stiffened } from "./families/newton.js";
export { supple } from "./families/stiff.js";
export { everywhere, fittedBy, predictorsOf } from "./families/rows.js";
export type { Coefficients, FamilyRegression, Rows } from "./families/rows.js";
export { withStatistics, withSums, workingInSlices, workingProblem } from "./families/working.js";
export type { Working } from "./families/working.js";
export { rowsOf, type Targets, type VertexSample } from "./families/layout.js";
