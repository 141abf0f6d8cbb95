import type { Dataset, SplitData } from "@slowvary/problem";
import type { Inputs } from "@slowvary/statistics";

/** The user's data, read. */
export interface Reading {
  readonly dataset: Dataset;
  readonly inputs: Inputs;
  /** If it was divided for tuning: how, in words, and the folds, which are made on request. */
  readonly split?: { readonly words: string; folds(): SplitData[] };
}
