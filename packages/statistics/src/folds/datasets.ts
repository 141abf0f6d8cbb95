import { emptyMoments, mapMoments, unionOf } from "@slowvary/problem";
import type { Dataset, Moments, SplitData } from "@slowvary/problem";
import { indicesOf } from "../dataset.js";
import { refill, type Features } from "../features.js";
import type { TableStatistics } from "../statistics.js";
import { latest } from "./buckets.js";

/** The rows of one vertex and bucket. */
interface Part {
  readonly vertex: number;
  readonly fold: number | undefined;
  readonly count: number;
  readonly moments: Moments;
}

/** Each fold that holds rows out and leaves some to train on. Gaps are filled from the latter alone. */
export function foldsOf(
  statistics: TableStatistics,
  features: Features,
  whole: Dataset,
): SplitData[] {
  const indices = indicesOf(statistics, whole.labels);
  const all = statistics.sums
    .flatMap(({ buckets = [] }, k) =>
      buckets.map(({ bucket, count, moments }): Part => {
        return { vertex: indices[k], fold: latest(bucket).fold, count, moments };
      }),
    )
    .sort((a, b) => a.vertex - b.vertex);
  const folds = [...new Set(all.map(({ fold }) => fold))].filter((fold) => fold !== undefined);
  const hasGaps = features.combinations.some(({ other }) => other !== undefined);
  return folds
    .sort((a, b) => a - b)
    .flatMap((fold) => {
      const training = all.filter((part) => part.fold !== fold);
      if (training.length === 0) return [];
      const combinations = hasGaps
        ? refill(
            features,
            statistics,
            training.map(({ moments }) => moments),
          )
        : features.combinations;
      const convert = mapMoments(combinations, { consume: false });
      const { moments, counts } = byVertex(
        all.filter((part) => part.fold === fold),
        whole,
        convert,
      );
      return {
        fold,
        training: { ...whole, ...byVertex(training, whole, convert) },
        heldOut: moments,
        count: counts.reduce((a, b) => a + b),
      };
    });
}

/** The parts must be in the order of their vertices. */
function byVertex(
  parts: readonly Part[],
  { labels, features }: Dataset,
  convert: (moments: Moments) => Moments,
): Pick<Dataset, "moments" | "counts"> {
  const moments = new Array<Moments>(labels.length).fill(emptyMoments(features.length + 1));
  const counts = labels.map(() => 0);
  for (let k = 0; k < parts.length;) {
    const { vertex } = parts[k];
    const own: Moments[] = [];
    for (; k < parts.length && parts[k].vertex === vertex; k++) {
      own.push(parts[k].moments);
      counts[vertex] += parts[k].count;
    }
    moments[vertex] = convert(unionOf(own));
  }
  return { moments, counts };
}
