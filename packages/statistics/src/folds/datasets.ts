import type { LabelledGraph } from "@slowvary/graphs";
import type { SplitData } from "@slowvary/problem";
import { datasetOf } from "../dataset.js";
import { refill, type Features } from "../features.js";
import type { TableStatistics, VertexSums } from "../statistics.js";
import { latest } from "./buckets.js";

/** Each fold that holds rows out and leaves some to train on. Gaps are filled from the latter alone. */
export function foldsOf(
  statistics: TableStatistics,
  features: Features,
  labelled: LabelledGraph,
): SplitData[] {
  const all = statistics.sums.flatMap(({ vertex, buckets = [] }) =>
    buckets.map(({ bucket, count, moments }) => ({
      vertex,
      count,
      moments,
      fold: latest(bucket).fold,
    })),
  );
  const folds = [...new Set(all.flatMap(({ fold }) => fold ?? []))].sort((a, b) => a - b);
  return folds.flatMap((fold) => {
    const training = all.filter((sums) => sums.fold !== fold);
    if (training.length === 0) return [];
    const own = refill(features, { ...statistics, sums: training });
    const of = (sums: VertexSums[]): SplitData["training"] =>
      datasetOf({ ...statistics, sums }, own, labelled, { consume: false });
    const { moments, counts } = of(all.filter((sums) => sums.fold === fold));
    return [{ training: of(training), heldOut: moments, count: counts.reduce((a, b) => a + b) }];
  });
}
