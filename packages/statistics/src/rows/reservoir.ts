import type { MeanPoint } from "@slowvary/graphs";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import type { Bucket } from "../folds/buckets.js";

/** The lanes that come before the columns'. */
export const [TARGET, WEIGHT, EXPOSURE, LINE, FILE, FIRST_COLUMN] = [0, 1, 2, 3, 4, 5];

/** Holds rows while they fit, and from then on a uniform sample of all that were offered. */
export class Reservoir {
  count = 0;
  offered = 0;
  lanes: Float64Array[];
  readonly keys: unknown[] = [];
  readonly buckets: (Bucket | undefined)[] = [];
  readonly places: (MeanPoint | undefined)[] = [];
  private readonly random: ReturnType<typeof xoroshiro128plus>;

  constructor(
    columns: number,
    /** It may be raised until a row has been turned away. */
    public capacity: number,
    seed: number,
  ) {
    this.lanes = Array.from({ length: FIRST_COLUMN + columns }, () => new Float64Array(0));
    this.random = xoroshiro128plus(seed | 0);
  }

  /** Where to put the next row, or −1 if it is not to be held. */
  offer(): number {
    if (++this.offered > this.capacity) {
      const slot = uniformInt(this.random, 0, this.offered - 1);
      return slot < this.capacity ? slot : -1;
    }
    if (this.count === this.lanes[0].length) this.grow();
    return this.count++;
  }

  /** Drops the held rows whose keys fail a test. */
  keepOnly(test: (key: unknown) => boolean): void {
    const kept = [...this.keys.keys()].filter((r) => test(this.keys[r]));
    if (kept.length === this.count) return;
    for (const list of [...this.lanes, this.keys, this.buckets, this.places])
      kept.forEach((from, to) => (list[to] = list[from]));
    this.keys.length = this.count = kept.length;
  }

  private grow(): void {
    const length = Math.min(this.capacity, 2 * this.count + 256);
    this.lanes.forEach((lane, j) => (this.lanes[j] = new Float64Array(length)).set(lane));
  }
}
