import { mergeMoments, MomentAccumulator, widenMoments, type Moments } from "@slowvary/problem";
import { Terms } from "../gather/terms.js";
import { latest, MOST_SPANS, type Bucket } from "./buckets.js";

/** The rows of a vertex that are in one bucket. */
export interface BucketSums {
  readonly bucket: Bucket;
  readonly count: number;
  readonly moments: Moments;
}

export function widenBuckets(buckets: readonly BucketSums[], terms: Terms): BucketSums[] {
  return buckets.map((sums) => ({ ...sums, moments: widenMoments(sums.moments, terms.past) }));
}

/** One entry a bucket. They must have the same terms, and their moments are overwritten. */
export function mergeBuckets(buckets: readonly BucketSums[]): BucketSums[] {
  const merged = new Map<Bucket, BucketSums>();
  for (const sums of buckets) {
    const bucket = latest(sums.bucket);
    const earlier = merged.get(bucket);
    if (earlier) mergeMoments(earlier.moments, [sums.moments]);
    merged.set(bucket, {
      bucket,
      count: (earlier?.count ?? 0) + sums.count,
      moments: (earlier ?? sums).moments,
    });
  }
  return [...merged.values()];
}

/** A vertex's buckets while its rows arrive. */
export class OpenBuckets {
  private readonly open = new Map<Bucket, { count: number; accumulator: MomentAccumulator }>();
  private closed: BucketSums[] = [];

  constructor(private readonly terms: Terms) {}

  add(bucket: Bucket, row: Float64Array, weight: number): void {
    let sums = this.open.get(bucket);
    if (!sums) {
      // Buckets that have since been joined need not be held apart.
      if (this.open.size + this.closed.length > 2 * MOST_SPANS) this.close();
      sums = { count: 0, accumulator: new MomentAccumulator(this.terms.list.length) };
      this.open.set(bucket, sums);
    }
    sums.accumulator.widen(this.terms.past);
    sums.accumulator.add(row, weight);
    sums.count++;
  }

  close(): BucketSums[] {
    const fresh = [...this.open].map(([bucket, { count, accumulator }]) => {
      accumulator.widen(this.terms.past);
      return { bucket, count, moments: accumulator.finish() };
    });
    this.open.clear();
    if (this.closed.length === 0 && fresh.every(({ bucket }) => !bucket.into))
      return (this.closed = fresh);
    return (this.closed = mergeBuckets([...widenBuckets(this.closed, this.terms), ...fresh]));
  }
}
