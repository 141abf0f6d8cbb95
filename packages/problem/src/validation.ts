import type { Dataset } from "./dataset.js";
import type { Moments } from "./moments.js";

/** How well held-out rows were predicted, in the user's units. */
export interface Score {
  /** Against the held-out rows' own mean. Null if their target is constant. */
  readonly r2: number | null;
  readonly rmse: number;
}

/** The hyperparameters of a fit. Sum-of-norms has `lasso`, and null for the budgets and `ridge`. */
export interface Chosen {
  readonly local: number | null;
  readonly global: number | null;
  readonly changes: number | null;
  readonly ridge: number | null;
  readonly smooth: number;
  /** What a smoothed intercept has in place of `smooth`. Where it is absent, they are equal. */
  readonly interceptSmooth?: number;
  readonly lasso?: number;
}

/** One set of hyperparameters that the tuning tried. */
export interface SearchPoint extends Chosen, Score {
  /** Where the tuning chose one: the ridge weight with which the support was re-estimated. */
  readonly refit?: number;
  /** The features used at a vertex, and over all vertices, averaged over the folds. */
  readonly meanFeatures: number;
  readonly totalFeatures: number;
}

/** One way to make features that `auto` tried, with its score after a rough tuning. */
export interface FormScore extends Score {
  readonly shapes: string;
  readonly calendar: boolean;
  readonly transform: string;
  /** How many were used. */
  readonly features: number;
}

/** What the tuning found. Its own score is that of the hyperparameters chosen. */
export interface Validation extends Score {
  /** In words, how rows were held out. */
  readonly split: string;
  /** The method that fitted the folds, if it was not the model's own. */
  readonly standIn?: string;
  readonly folds: number;
  /** Each vertex's mean, and one ridge model on all features for all vertices. */
  readonly vertexMeans: Score;
  readonly pooledRidge: Score;
  /** Whether the model is meaningfully better than `pooledRidge`. */
  readonly varyingHelped: boolean;
  readonly search: readonly SearchPoint[];
  /** Under `auto`. */
  readonly forms?: readonly FormScore[];
}

/** One fold's rows: those to fit, and each vertex's others, with the same features. */
export interface SplitData {
  /** Its number among those that rows were dealt into. */
  readonly fold?: number;
  readonly training: Dataset;
  readonly heldOut: readonly Moments[];
  /** How many rows are held out, whatever their weights. */
  readonly count: number;
}
