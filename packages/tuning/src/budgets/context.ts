import type { Hyperparameters, Refit } from "../hyperparameters.js";
import type { Judge } from "../selection.js";
import type { Trials } from "../trials.js";
import type { Chooser } from "./choice.js";
import type { Space } from "./space.js";

/** What the steps of one search share. A grid has a search for each of its combinations. */
export interface Context {
  readonly trials: Trials<Hyperparameters>;
  readonly judge: Judge;
  readonly chooser: Chooser;
  readonly space: Space;
  readonly fixed: Partial<Hyperparameters>;
  /** The user's refit. Null forbids one, and undefined leaves it to the search. */
  readonly refit: Refit | null | undefined;
  readonly tunesIntercept: boolean;
  /** Whether forward paths may stand in for the method where the support is shared. */
  readonly byPaths: boolean;
}
