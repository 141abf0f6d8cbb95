export {
  badOption,
  checkChoice,
  checkCount,
  checkNonNegative,
  checkNumber,
  checkOptionNames,
  checkPositive,
  checkWithin,
  isList,
} from "./checks.js";
export { createWarning, messagesOf } from "./concern.js";
export type { Concern, ErrorCode, Warning, WarningCode } from "./concern.js";
export { budgetConstraints } from "./constraints.js";
export type { Dataset } from "./dataset.js";
export { components, createGraph, forestOf, GRAPH_KINDS, graphOfKind } from "./graph.js";
export type { Edge, Graph, GraphKind } from "./graph.js";
export { InputError, printable, quote, quoteList } from "./input-error.js";
export { checkGramSize, checkSize, checkTuningSize, heldRows, LIMITS } from "./limits.js";
export {
  checkVertices,
  countFeatures,
  forEachRow,
  momentsOfRows,
  readRow,
  readSymmetric,
  readVector,
  shapeOf,
} from "./matrices.js";
export type { MatrixInput, VectorInput, VertexRows } from "./matrices.js";
export { mapMoments, type Combination } from "./moment-map.js";
export { MomentAccumulator } from "./moment-accumulator.js";
export {
  centredSquares,
  emptyMoments,
  mergeMoments,
  scatterOf,
  unionOf,
  widenMoments,
} from "./moments.js";
export type { Moments } from "./moments.js";
export {
  bindingBudgets,
  emptyObjective,
  mostFeatures,
  sharesSupport,
  smoothOf,
  tighten,
  type Budgets,
  type Problem,
  type Regression,
} from "./problem.js";
export { offsetsOf, type Offset } from "./offsets.js";
export { mergeVertices, repeatFit } from "./pooling.js";
export { defaultIntercept, scaleDataset, type ScaledData } from "./scaling.js";
export { relativeGap, STATUSES } from "./solution.js";
export type { Fit, Progress, Solution, Status } from "./solution.js";
export { divisorsOf, INTERCEPTS, intoStatistics, overallSpread, SCALES } from "./statistics.js";
export type { Intercept, Scale } from "./statistics.js";
export { squaresOf, type Statistics } from "./vertex-statistics.js";
export { budgetsUsed, gather, meetsBudgets, spread, supportOf, usedFeatures } from "./support.js";
export type { Support } from "./support.js";
export { unscale, type LinearModels } from "./unscale.js";
export type { Chosen, FormScore, Score, SearchPoint, SplitData, Validation } from "./validation.js";
export { counted, grouped } from "./wording.js";
