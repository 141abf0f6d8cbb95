import type { SplitData } from "@slowvary/problem";
import { datasetOf } from "../dataset.js";
import { refill, type Features } from "../features.js";
import type { Layout } from "../graphs/layout.js";
import type { Cell, Summary } from "../summary.js";
import { latest } from "./buckets.js";

/** Each fold that holds rows out and leaves some to train on. Gaps are filled from the latter alone. */
export function splitsOf(summary: Summary, features: Features, layout: Layout): SplitData[] {
  const parts = summary.cells.flatMap(({ vertex, parts = [] }) =>
    parts.map(({ bucket, count, moments }) => ({
      vertex,
      count,
      moments,
      fold: latest(bucket).fold,
    })),
  );
  const folds = [...new Set(parts.flatMap(({ fold }) => fold ?? []))].sort((a, b) => a - b);
  return folds.flatMap((fold) => {
    const training = parts.filter((part) => part.fold !== fold);
    if (training.length === 0) return [];
    const own = refill(features, { ...summary, cells: training });
    const of = (cells: Cell[]): SplitData["training"] =>
      datasetOf({ ...summary, cells }, own, layout, { consume: false });
    const { moments, counts } = of(parts.filter((part) => part.fold === fold));
    return [{ training: of(training), heldOut: moments, count: counts.reduce((a, b) => a + b) }];
  });
}
