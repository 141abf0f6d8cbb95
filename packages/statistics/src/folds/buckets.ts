import type { Batch, TableHead } from "@slowvary/table";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";
import type { Dealing } from "./options.js";
import type { TimeAxis } from "./time-axis.js";

/** Rows that are held out together. */
export interface Bucket {
  /** The fold that holds them out; none if they always train. It may be known only after the last row. */
  fold?: number;
  /** The bucket that this one has become part of. */
  into?: Bucket;
}

/** What is held out together. A block's index is its time over its length, rounded down; without an axis, time counts rows. */
export type Unit =
  | { readonly kind: "row" | "group" | "period" }
  | { readonly kind: "block"; readonly axis: TimeAxis | undefined; readonly length: number }
  | { readonly kind: "latest"; readonly axis: TimeAxis | undefined };

/** Decides, as rows arrive, which are held out together. */
export interface Splitter {
  readonly unit: Unit;
  /** A function from a table's batch to the buckets of its rows; those of weight 0 have none. */
  open(table: TableHead): (batch: Batch, weights: Float64Array) => Bucket[];
  /** Settles each bucket's fold, and says in words how the rows were split. */
  finish(): string;
  /** If the folds are to be saved. */
  readonly dealing?: Dealing;
}

export function latest(bucket: Bucket): Bucket {
  return bucket.into ? latest(bucket.into) : bucket;
}

/** Beyond this many groups, any new one is dealt by a hash, which needs no memory. */
const MOST_REMEMBERED = 100_000;

/** Deals the folds like cards, reshuffling after each round, so that they stay even. */
export class Dealer {
  private readonly buckets: Bucket[];
  private readonly random: ReturnType<typeof mersenne>;
  private readonly groups = new Map<string | number, Bucket>();
  private hand: Bucket[] = [];

  constructor(folds: number, seed: number) {
    this.buckets = Array.from({ length: folds }, (_, fold) => ({ fold }));
    this.random = mersenne(seed | 0);
  }

  next(): Bucket {
    if (this.hand.length === 0) this.hand = [...this.buckets];
    return this.hand.splice(uniformInt(this.random, 0, this.hand.length - 1), 1)[0];
  }

  /** The same bucket for the same group. */
  of(group: string | number): Bucket {
    const known = this.groups.get(group);
    if (known) return known;
    if (this.groups.size < MOST_REMEMBERED) return this.groups.set(group, this.next()).get(group)!;
    let hash = 0;
    for (const letter of String(group)) hash = Math.imul(hash ^ letter.codePointAt(0)!, 0x01000193);
    return this.buckets[(hash >>> 8) % this.buckets.length];
  }
}

/** The rows of a stretch of time, which begins at `first`. */
export interface Span extends Bucket {
  rows: number;
  first: number;
}

/** Holds out the last spans, as near to a share of the rows as they allow. Returns the earliest of them. */
export function holdOutLast<Own extends Span>(
  spans: readonly Own[],
  share: number,
): Own | undefined {
  let wanted = share * spans.reduce((sum, { rows }) => sum + rows, 0);
  let earliest: Own | undefined;
  for (const span of spans.toSorted((a, b) => b.first - a.first).slice(0, -1)) {
    if (earliest && wanted < span.rows / 2 && span.first < earliest.first) break;
    [span.fold, earliest] = [0, span];
    wanted -= span.rows;
  }
  return earliest;
}

export const MOST_SPANS = 16;

/** Spans of time that double in length as rows arrive, so that one pass can find the latest rows. */
export class Timeline {
  private spans = new Map<number, Span>();

  constructor(private length: number) {}

  of(time: number): Bucket {
    const index = Math.floor(time / this.length);
    let span = this.spans.get(index);
    if (!span) this.spans.set(index, (span = { rows: 0, first: time }));
    span.rows++;
    span.first = Math.min(span.first, time);
    while (this.spans.size > MOST_SPANS) this.double();
    return latest(span);
  }

  /** Returns the first time that is held out. */
  holdOutLast(share: number): number {
    return holdOutLast([...this.spans.values()], share)?.first ?? NaN;
  }

  private double(): void {
    const old = this.spans;
    this.spans = new Map();
    this.length *= 2;
    for (const [index, span] of old) {
      const other = this.spans.get(Math.floor(index / 2));
      if (!other) {
        this.spans.set(Math.floor(index / 2), span);
        continue;
      }
      span.into = other;
      other.rows += span.rows;
      other.first = Math.min(other.first, span.first);
    }
  }
}
