export { chainBlends, nearestBlends, type Blend, type InputPlaces } from "./blend.js";
export { buildGraph, type LabelledGraph, type SeenVertices } from "./build.js";
export { flattening, isGeographic, mergePoints, orderAxes, type MeanPoint } from "./geometry.js";
export {
  formatGrouping,
  labelOfDateTime,
  namesIn,
  ONLY_VERTEX,
  parseGrouping,
} from "./grouping.js";
export type { Grouping } from "./grouping.js";
export { checkEdgeCount } from "./limits.js";
export { orderLabels } from "./order.js";
export type { Outlines } from "./outlines.js";
export { placeReader } from "./places.js";
export { planGraph, type GraphPlan } from "./plan.js";
export { arePeriods, periodMatcher, timeline } from "./timeline.js";
