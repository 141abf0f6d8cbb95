import { mergePoints, type MeanPoint } from "@slowvary/graphs";
import { unionOf } from "@slowvary/problem";
import type { BucketSums } from "../folds/bucket-sums.js";
import { latest } from "../folds/buckets.js";
import type { VertexSums } from "../statistics.js";

/** What is saved as one cell. Without a fold, its rows always train. */
export interface FoldCell extends VertexSums {
  readonly fold?: number;
}

type Part = Omit<BucketSums, "bucket">;

interface Vertex {
  place?: MeanPoint;
  readonly folds: Map<number | undefined, Part[]>;
}

/** One cell for each vertex and fold. The whole is their union, so it is not saved beside them. */
export function foldCells(all: readonly VertexSums[]): FoldCell[] {
  const vertices = new Map<string, Vertex>();
  for (const sums of all) {
    const own: Vertex = vertices.get(sums.vertex) ?? { folds: new Map() };
    vertices.set(sums.vertex, own);
    if (sums.place) own.place = mergePoints(own.place, sums.place);
    for (const part of sums.buckets ?? [{ ...sums, bucket: {} }]) {
      if (part.count === 0) continue;
      const { fold } = latest(part.bucket);
      if (!own.folds.has(fold)) own.folds.set(fold, []);
      own.folds.get(fold)!.push(part);
    }
  }
  return [...vertices].flatMap(([vertex, { place, folds }]) =>
    [...folds]
      .sort(([a = -1], [b = -1]) => a - b)
      .map(([fold, parts], k) => ({
        vertex,
        fold,
        count: parts.reduce((sum, { count }) => sum + count, 0),
        moments: unionOf(parts.map(({ moments }) => moments)),
        place: k === 0 ? place : undefined,
      })),
  );
}
