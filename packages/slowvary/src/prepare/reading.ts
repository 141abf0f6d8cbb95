import type { ScaledRows } from "@slowvary/families";
import type { Dataset, FormScore, SplitData } from "@slowvary/problem";
import { plainFeatures } from "@slowvary/statistics";
import type {
  Capacity,
  Feature,
  HeldRows,
  HeldTable,
  Inputs,
  Outcomes,
  Shape,
} from "@slowvary/statistics";
import { createFold, type FamilyFold, type Fold } from "@slowvary/tuning";
import type { Form } from "../forms/form.js";
import type { Scaling } from "../methods/method.js";

/** Enough rows to calibrate intervals on, and to draw. */
export const SAMPLE: Capacity = { rows: 20_000, cells: 1_000_000 };

/** Held rows, and how they give the dataset's features. */
export interface Sample {
  readonly rows: HeldRows;
  readonly features: readonly Feature[];
  /** As they were learned without a fold's rows. */
  featuresIn(fold: number): readonly Feature[];
}

export function plainSample(rows: HeldRows, { columns }: Inputs): Sample {
  const features = plainFeatures(rows, columns);
  return { rows, features, featuresIn: () => features };
}

export type NumberedFold = Fold & { readonly fold: number };

export function plainSplit(words: string, parts: () => SplitData[]): Reading["split"] {
  return {
    words,
    folds: ({ scale, intercept }) =>
      parts().map((data) => ({ ...createFold(data, scale, intercept), fold: data.fold! })),
  };
}

/** The user's data, read. */
export interface Reading {
  readonly dataset: Dataset;
  readonly inputs: Inputs;
  /** If it was divided for tuning: how, in words, and the folds, which are made on request. */
  readonly split?: { readonly words: string; folds(scaling: Scaling): NumberedFold[] };
  /** Saved statistics have none. */
  readonly sample?: Sample;
  /** If the features are yet to be made from it. Until then the dataset has none, and the split no folds. */
  readonly held?: HeldTable;
  /** For a yes-or-no or count target: its scaled rows, and its folds, which are made on request. */
  readonly family?: {
    readonly scaled: ScaledRows;
    readonly outcomes?: Outcomes;
    folds(): (FamilyFold & { readonly fold: number })[];
  };
  /** Once the features are made. */
  readonly learned?: {
    readonly form: Form;
    readonly forms?: readonly FormScore[];
    readonly shapes?: readonly Shape[];
    readonly seconds: number;
  };
}
