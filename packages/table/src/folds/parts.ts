import { mergeMoments, MomentAccumulator, widenMoments, type Moments } from "@slowvary/problem";
import type { Terms } from "../gather/terms.js";
import { latest, MOST_SPANS, type Bucket } from "./buckets.js";

/** The rows of a cell that are in one bucket. */
export interface Part {
  readonly bucket: Bucket;
  readonly count: number;
  readonly moments: Moments;
}

export function widenParts(parts: readonly Part[], terms: Terms): Part[] {
  return parts.map((part) => ({ ...part, moments: widenMoments(part.moments, terms.past) }));
}

/** One part a bucket. They must have the same terms, and their moments are overwritten. */
export function mergeParts(parts: readonly Part[]): Part[] {
  const merged = new Map<Bucket, Part>();
  for (const part of parts) {
    const bucket = latest(part.bucket);
    const earlier = merged.get(bucket);
    if (earlier) mergeMoments(earlier.moments, part.moments);
    merged.set(bucket, {
      bucket,
      count: (earlier?.count ?? 0) + part.count,
      moments: (earlier ?? part).moments,
    });
  }
  return [...merged.values()];
}

/** A cell's parts while its rows arrive. */
export class OpenParts {
  private readonly open = new Map<Bucket, { count: number; accumulator: MomentAccumulator }>();
  private closed: Part[] = [];

  constructor(private readonly terms: Terms) {}

  add(bucket: Bucket, row: Float64Array, weight: number): void {
    let part = this.open.get(bucket);
    if (!part) {
      // Buckets that have since been joined need not be held apart.
      if (this.open.size + this.closed.length > 2 * MOST_SPANS) this.close();
      part = { count: 0, accumulator: new MomentAccumulator(this.terms.list.length) };
      this.open.set(bucket, part);
    }
    part.accumulator.widen(this.terms.past);
    part.accumulator.add(row, weight);
    part.count++;
  }

  close(): Part[] {
    const fresh = [...this.open].map(([bucket, { count, accumulator }]) => {
      accumulator.widen(this.terms.past);
      return { bucket, count, moments: accumulator.finish() };
    });
    this.open.clear();
    return (this.closed = mergeParts([...widenParts(this.closed, this.terms), ...fresh]));
  }
}
