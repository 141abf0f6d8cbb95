import type { MeanPoint } from "@slowvary/graphs";
import { counted, InputError, LIMITS } from "@slowvary/problem";
import type { Bucket } from "../folds/buckets.js";
import type { TargetColumn, TargetNeed } from "../gather/target.js";
import type { Terms } from "../gather/terms.js";
import { Basis } from "./basis.js";
import type { CalendarNeed } from "./date-column.js";
import { rowsWithin, type Capacity } from "./held.js";
import { knotsOf, sortedValues } from "./knots.js";
import { EXPOSURE, FILE, FIRST_COLUMN, LINE, Reservoir, TARGET, WEIGHT } from "./reservoir.js";
import type { Source } from "./source.js";

/** What a fit needs of the rows themselves. */
export interface RowNeeds {
  readonly capacity: Capacity;
  readonly seed: number;
  /** If the features are to be made from the held rows, and so are not yet known. */
  readonly learning?: {
    readonly calendar: CalendarNeed;
    readonly target: TargetNeed;
  };
}

/** A batch's rows, of which those of weight 0 are not used. */
export interface ReadRows {
  readonly targets: Float64Array;
  readonly weights: Float64Array;
  readonly exposures: Float64Array | undefined;
  readonly keys: readonly unknown[];
  readonly places: readonly (MeanPoint | undefined)[] | undefined;
  readonly buckets: readonly Bucket[] | undefined;
  readonly lines: readonly number[];
}

/** The held rows, before their vertices and levels are put in order. */
export interface KeptRows {
  readonly reservoir: Reservoir;
  readonly files: readonly (string | undefined)[];
  readonly sources: readonly (Pick<Source, "name" | "part"> & {
    readonly lane: number;
    readonly basis?: Basis;
  })[];
  /** Over all the rows, held or not. */
  readonly leastTarget: number;
}

/** The terms that come before the columns'. */
export const [TARGET_TERM, LOGARITHM_TERM] = [0, 1];
/** All the hats together are about so many, in about so many bytes, and a column has at most so many. */
const [HATS, HAT_BYTES, MOST_KNOTS] = [200, 200e6, 16];

/**
 * Holds a sample of the rows. Where features are to be learned from it, it also does the summing:
 * of the target alone if the sample is the whole table, and else of a basis for each column.
 */
export class RowKeeper {
  private readonly reservoir: Reservoir;
  private readonly files: (string | undefined)[] = [];
  private bases: (Basis | undefined)[] | undefined;
  private leastTarget = Infinity;
  private row = new Float64Array(0);

  constructor(
    private readonly sources: readonly Source[],
    { capacity, seed }: RowNeeds,
    private readonly summing?: {
      readonly sorter: {
        add(key: unknown, row: Float64Array, facts: { weight: number; place?: MeanPoint }): void;
      };
      readonly terms: Terms;
      readonly target: TargetColumn;
    },
  ) {
    this.reservoir = new Reservoir(sources.length, rowsWithin(capacity, sources.length), seed);
  }

  open(file: string | undefined): void {
    this.files.push(file);
  }

  add({ targets, weights, exposures, keys, places, buckets, lines }: ReadRows): void {
    const { reservoir, sources, summing } = this;
    for (let r = 0; r < weights.length; r++) {
      if (weights[r] === 0) continue;
      if (targets[r] < this.leastTarget) this.leastTarget = targets[r];
      if (summing && reservoir.offered === reservoir.capacity) {
        if (summing.target.needsAllRows) this.makeRoom();
        else this.startSumming();
      }
      if (this.bases)
        this.sum(keys[r], targets[r], weights[r], places?.[r], (c) => sources[c].valueAt(r));
      const slot = reservoir.offer();
      if (slot < 0) continue;
      const { lanes } = reservoir;
      lanes[TARGET][slot] = targets[r];
      lanes[WEIGHT][slot] = weights[r];
      if (exposures) lanes[EXPOSURE][slot] = exposures[r];
      lanes[LINE][slot] = lines[r];
      lanes[FILE][slot] = this.files.length - 1;
      for (let c = 0; c < sources.length; c++)
        lanes[FIRST_COLUMN + c][slot] = sources[c].valueAt(r);
      reservoir.keys[slot] = keys[r];
      if (buckets) reservoir.buckets[slot] = buckets[r];
      if (places && summing) reservoir.places[slot] = places[r];
    }
  }

  finish(): KeptRows {
    const { reservoir, files, leastTarget } = this;
    if (this.summing && !this.bases) this.sumHeldRows();
    const sources = this.sources.map(({ name, part }, c) => {
      return { name, part, lane: FIRST_COLUMN + c, basis: this.bases?.[c] };
    });
    return { reservoir, files, sources, leastTarget };
  }

  private makeRoom(): void {
    const { reservoir } = this;
    const most = Math.floor(LIMITS.heldCells / reservoir.lanes.length);
    if (reservoir.capacity >= most) {
      throw new InputError(
        `A yes-or-no or count target needs its rows in memory, and with these columns the limit is ${counted(most, "row")}.`,
        {
          code: "too-large",
          option: "family",
          advice: "Fit a sample or fewer columns, or use --family gaussian.",
        },
      );
    }
    reservoir.capacity = Math.min(most, 2 * reservoir.capacity);
  }

  /** The table is larger than the sample. Its first rows give the knots. */
  private startSumming(): void {
    const { lanes, keys } = this.reservoir;
    const vertices = typeof keys[0] === "number" ? 1 : new Set(keys).size;
    const hats = Math.min(HATS, Math.sqrt(HAT_BYTES / 8 / vertices));
    const numbers = this.sources.filter((source) => source.isText() === false).length;
    const count = Math.max(2, Math.min(MOST_KNOTS, Math.floor(hats / numbers)));
    this.bases = this.sources.map(({ name, isText }, c) => {
      if (isText() === undefined) return undefined;
      const knots = isText() ? undefined : knotsOf(sortedValues(lanes[FIRST_COLUMN + c]), count);
      return new Basis(name, this.summing!.terms, knots);
    });
    this.sumHeldRows();
  }

  private sumHeldRows(): void {
    const { lanes, keys, places, count } = this.reservoir;
    for (let r = 0; r < count; r++) {
      const valueOf = (c: number): number => lanes[FIRST_COLUMN + c][r];
      this.sum(keys[r], lanes[TARGET][r], lanes[WEIGHT][r], places[r], valueOf);
    }
  }

  private sum(
    key: unknown,
    target: number,
    weight: number,
    place: MeanPoint | undefined,
    valueOf: (c: number) => number,
  ): void {
    const { sorter, terms } = this.summing!;
    this.row.fill(0);
    this.put(TARGET_TERM, target);
    this.put(LOGARITHM_TERM, target > 0 ? Math.log(target) : 0);
    for (let c = 0; this.bases && c < this.bases.length; c++)
      (this.bases[c] ?? this.lateBasis(c))?.spread(valueOf(c), this.put);
    sorter.add(key, this.row.subarray(0, terms.list.length), { weight, place });
  }

  private readonly put = (term: number, value: number): void => {
    const width = this.summing!.terms.list.length;
    if (width > this.row.length) {
      const wider = new Float64Array(width);
      wider.set(this.row);
      this.row = wider;
    }
    this.row[term] = value;
  };

  /** For a column that was empty so far. */
  private lateBasis(c: number): Basis | undefined {
    const { name, isText } = this.sources[c];
    if (isText() === undefined) return undefined;
    return (this.bases![c] = new Basis(name, this.summing!.terms, isText() ? undefined : []));
  }
}
