export { learnShapes, type Layout } from "./learn.js";
export { placeRows, type Placed } from "./placed.js";
export { withSpread } from "./spread.js";
export type { Lesson } from "./sums.js";
