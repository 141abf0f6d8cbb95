import type { BackendName, MethodName } from "@slowvary/options";
import type {
  Chosen,
  Edge,
  Intercept,
  Scale,
  Solution,
  Status,
  Validation,
} from "@slowvary/problem";
import type { Inputs } from "@slowvary/statistics";

export const MODEL_FORMAT = "slowvary-model";

/** The options of a fit, as used. */
export interface Settings extends Chosen {
  /** The ridge weight with which the support was re-estimated, or null. */
  readonly refit: number | null;
  readonly scale: Scale;
  readonly intercept: Intercept;
  /** Its kind, or "edges" for one that was listed. */
  readonly graph: string;
  /** The features used at every vertex. */
  readonly include: readonly string[];
  /** A model from a later release may name another. */
  readonly method: MethodName | (string & {});
  /** A backend of your own has the name that you gave it. */
  readonly backend: BackendName | (string & {});
  /** Null for none. */
  readonly timeLimit: number | null;
  readonly gap: number;
  readonly mu: number;
  /** For sum-of-norms alone. */
  readonly maxIterations?: number;
  readonly seed: number;
  readonly threads: number;
}

/** How the model does on the rows it was fitted to, in the user's units. */
export interface Training {
  /** Against the overall mean. Null if the target is constant. */
  readonly r2: number | null;
  readonly rmse: number;
  /** Each vertex's number of rows, and its error on them. */
  readonly rows: readonly number[];
  readonly vertexRmse: readonly (number | null)[];
  /** Each feature's standard deviation, which makes coefficients comparable. */
  readonly deviations: readonly number[];
}

/** The best objective and bound so many seconds into the solve. */
export interface Milestone {
  readonly seconds: number;
  readonly objective: number;
  readonly bound: number | null;
}

/** The result of a fit, which is also the saved model. */
export interface ModelData {
  readonly format: typeof MODEL_FORMAT;
  readonly version: 1;
  readonly status: Status;
  /** Of the scaled problem. */
  readonly objective: number;
  /** No model within the budgets has a lower objective. Null without a proof, as is `gap`. */
  readonly bound: number | null;
  /** (objective − bound) / objective. */
  readonly gap: number | null;
  /**
   * The target's sum of squares in the objective's units: about its mean, or with the scale "vertex"
   * about each vertex's. With the penalties counted as error, no model within the budgets explains
   * more than 1 − bound / totalSquares of it. Older models lack it.
   */
  readonly totalSquares?: number;
  /** From the method "cutplane" alone. */
  readonly cuts?: Solution["cuts"];
  /** The course of the solve, thinned to about 200 points at most. */
  readonly history?: readonly Milestone[];
  readonly target: string;
  readonly vertices: readonly string[];
  readonly edges: readonly Edge[];
  /** A level of a text column is named `column=level`. */
  readonly features: readonly string[];
  /** [vertex][feature] with zeros written out, in the user's units. */
  readonly coefficients: readonly (readonly number[])[];
  readonly intercepts: readonly number[];
  /** For each vertex, the indices of its selected features. */
  readonly support: readonly (readonly number[])[];
  readonly settings: Settings;
  readonly rows: { readonly used: number; readonly dropped: number };
  readonly training: Training;
  /** How well held-out rows were predicted. Null if nothing was tuned. */
  readonly validation: Validation | null;
  readonly seconds: { readonly read: number; readonly tune: number; readonly solve: number };
  readonly warnings: readonly string[];
  /** How a new row becomes a vertex and features. */
  readonly inputs: Inputs;
}

/** Whether several vertices share one model. */
export function sharesOneModel({ settings, vertices }: ModelData): boolean {
  return settings.method === "sparse-regression" && vertices.length > 1;
}
