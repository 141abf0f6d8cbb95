import { mergePoints, type MeanPoint } from "@slowvary/graphs";
import {
  checkSize,
  checkTuningSize,
  heldRows,
  mergeMoments,
  MomentAccumulator,
  widenMoments,
} from "@slowvary/problem";
import { mergeBuckets, OpenBuckets, widenBuckets } from "../folds/bucket-sums.js";
import type { Bucket } from "../folds/buckets.js";
import type { VertexSums } from "../statistics.js";
import { Terms } from "./terms.js";

/** What comes with a row, beside its values. */
export interface RowFacts {
  readonly weight: number;
  readonly place?: MeanPoint;
  readonly bucket?: Bucket;
}

/** Where encoded rows go. The key of a row is its vertex's label, or the number to be binned. */
export interface RowSink<Key> {
  add(key: Key, row: Float64Array, facts: RowFacts): void;
  finish(): VertexSums[];
}

/** One vertex's sums while its rows arrive. */
export class OpenSums {
  private readonly accumulator: MomentAccumulator;
  count = 0;
  private place: MeanPoint | undefined;
  /** Summed apart from the whole, which is then the same to the last bit as without tuning. */
  private buckets: OpenBuckets | undefined;

  constructor(private readonly terms: Terms) {
    this.accumulator = new MomentAccumulator(terms.list.length);
  }

  add(row: Float64Array, { weight, place, bucket }: RowFacts): void {
    this.accumulator.widen(this.terms.past);
    this.accumulator.add(row, weight);
    this.count++;
    if (bucket) (this.buckets ??= new OpenBuckets(this.terms)).add(bucket, row, weight);
    if (place) this.place = mergePoints(this.place, place);
  }

  close(vertex: string): VertexSums {
    this.accumulator.widen(this.terms.past);
    return {
      vertex,
      count: this.count,
      moments: this.accumulator.finish(),
      place: this.place,
      buckets: this.buckets?.close(),
    };
  }
}

export function widenSums(sums: VertexSums, terms: Terms): VertexSums {
  return {
    ...sums,
    moments: widenMoments(sums.moments, terms.past),
    buckets: sums.buckets && widenBuckets(sums.buckets, terms),
  };
}

/** The rows of two sums with the same terms. The first one's moments are overwritten. */
export function joinSums(first: VertexSums, second: VertexSums): VertexSums {
  mergeMoments(first.moments, [second.moments]);
  const place = second.place ? mergePoints(first.place, second.place) : first.place;
  const buckets = first.buckets && mergeBuckets([...first.buckets, ...(second.buckets ?? [])]);
  return { ...first, count: first.count + second.count, place, buckets };
}

/** Sums the rows of each key. */
export class KeyedSums implements RowSink<string> {
  private readonly open = new Map<string, OpenSums>();
  /** The sum of `heldRows` over the keys, at this width. */
  private held = 0;
  private width = 0;

  constructor(
    private readonly terms: Terms,
    private readonly folds?: number,
  ) {}

  add(key: string, row: Float64Array, facts: RowFacts): void {
    const { open } = this;
    const width = row.length;
    const before = this.held * this.width;
    if (width !== this.width) {
      this.width = width;
      this.held = [...open.values()].reduce((sum, { count }) => sum + heldRows(count, width), 0);
    }
    let sums = open.get(key);
    if (sums) this.held -= heldRows(sums.count, width);
    else open.set(key, (sums = new OpenSums(this.terms)));
    this.held += heldRows(sums.count + 1, width);
    if (this.held * width !== before) {
      checkSize(open.size, this.terms.features, width, this.held);
      if (this.folds) checkTuningSize(open.size, width, this.held, this.folds);
    }
    sums.add(row, facts);
  }

  finish(): VertexSums[] {
    return [...this.open].map(([key, sums]) => sums.close(key));
  }
}
