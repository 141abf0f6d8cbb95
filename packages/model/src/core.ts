// What `fit` and the report share with this package. It serves slowvary itself, and may change.
export * from "./explain/index.js";
export { describeFit } from "./describe.js";
export { formatGap, NO_GAP, SMALL_GAP } from "./gap.js";
export { checkModel } from "./load.js";
export { gapAdvice, gapMeaning } from "./open-gap.js";
export { hasMatrices } from "./predict-matrices.js";
export { sharesOneModel } from "./result.js";
export { expectedTarget, type Forms } from "./forms.js";
export { announce, recallWarnings, recordWarnings } from "./warnings.js";
export { lineWithin, linkOf, toLogOdds } from "./intervals.js";
export { LOG_ODDS, type Calibration } from "./uncertainty.js";
export { varyingVerdict } from "./validation-facts.js";
