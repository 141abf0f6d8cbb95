export { createFold, type Fold } from "./fold.js";
export { HYPERPARAMETERS, paperGrid, problemOf, refitRidge } from "./hyperparameters.js";
export type { Grid, Hyperparameters, Refit } from "./hyperparameters.js";
export { PREFERENCES, type Preference } from "./selection.js";
export type { FitMany } from "./trials.js";
export { tune, type Tuned } from "./tune.js";
