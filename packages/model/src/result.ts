import type { Edge, Solution, Status, Validation } from "@slowvary/problem";
import type { Inputs } from "@slowvary/statistics";
import type { Forms } from "./forms.js";
import type { Settings } from "./settings.js";
import type { Training } from "./training.js";
import type { Uncertainty } from "./uncertainty.js";

export const MODEL_FORMAT = "slowvary-model";

/** The best objective and bound so many seconds into the solve. */
export interface Milestone {
  readonly seconds: number;
  readonly objective: number;
  readonly bound: number | null;
}

/** The result of a fit, which is also the saved model. */
export interface ModelData extends Forms, Uncertainty {
  readonly format: typeof MODEL_FORMAT;
  /** 2 for a model fitted with `auto`, shapes, the calendar, a logarithm or another family. */
  readonly version: 1 | 2;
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
  /** A level of a text column is named `column=level`, and a calendar term `column:part`. */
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
  readonly seconds: {
    readonly read: number;
    readonly tune: number;
    readonly solve: number;
    /** For the errors, the intervals and the stability. Older models lack it. */
    readonly uncertainty?: number;
  };
  readonly warnings: readonly string[];
  /** How a new row becomes a vertex and features. */
  readonly inputs: Inputs;
}

/** Whether several vertices share one model. */
export function sharesOneModel({ settings, vertices }: ModelData): boolean {
  return settings.method === "sparse-regression" && vertices.length > 1;
}
