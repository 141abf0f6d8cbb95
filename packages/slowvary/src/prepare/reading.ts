import type { Dataset, SplitData } from "@slowvary/problem";
import { plainFeatures } from "@slowvary/statistics";
import type { Capacity, Feature, HeldRows, Inputs } from "@slowvary/statistics";

/** Enough rows to calibrate intervals on, and to draw. */
export const SAMPLE: Capacity = { rows: 50_000, cells: 1_000_000 };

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

/** The user's data, read. */
export interface Reading {
  readonly dataset: Dataset;
  readonly inputs: Inputs;
  /** If it was divided for tuning: how, in words, and the folds, which are made on request. */
  readonly split?: { readonly words: string; folds(): SplitData[] };
  /** Saved statistics have none. */
  readonly sample?: Sample;
}
