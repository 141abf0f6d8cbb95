export { createFold, mergeFold, type Fold, type Scorer } from "./fold.js";
export {
  chosenOf,
  HYPERPARAMETERS,
  paperGrid,
  PENALTIES,
  problemOf,
  refitRidge,
} from "./hyperparameters.js";
export type { Grid, Hyperparameters, Penalties, Refit } from "./hyperparameters.js";
export { PREFERENCES, type Preference } from "./selection.js";
export { tuneBudgets, tunePenalties, type Tuned } from "./tune.js";
export { createFamilyFold, type FamilyFold } from "./families/fold.js";
export { tuneFamily, type FamilyTuneOptions } from "./families/tune.js";
export { sketchBudgets, type Sketch } from "./budgets/sketch.js";
export { workingFolds } from "./families/working-folds.js";
