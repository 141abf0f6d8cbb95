import type { Grouping, MeanPoint } from "@slowvary/graphs";
import type { Moments, Warning } from "@slowvary/problem";
import type { ColumnKind, ColumnStyle, DateOrder, Decimal, GeoJson } from "@slowvary/table";
import type { BucketSums } from "./folds/bucket-sums.js";
import type { Dealing } from "./folds/options.js";
import type { Tally } from "./gather/identifiers.js";
import type { Outcome } from "./gather/target.js";
import type { Term } from "./gather/terms.js";
import type { Feature, HeldRows } from "./rows/held.js";
import type { KeptRows } from "./rows/keeper.js";

/** A column that may give features. */
export interface ColumnProfile {
  readonly name: string;
  kind: ColumnKind;
  /** Whether the user asked for it by name, so that it stays whatever it looks like. */
  readonly named: boolean;
  /** A date or an identifier, of which nothing was gathered. */
  skipped: boolean;
  /** If it was skipped for holding numbers in several units, those. */
  units?: readonly string[];
  /** How many of the rows used have no value. */
  missing: number;
  /** While all values are whole numbers. */
  tally?: Tally;
}

/** Some rows of one vertex. A vertex may have many such, which are merged last of all. */
export interface VertexSums {
  readonly vertex: string;
  /** How many rows, whatever their weights. */
  readonly count: number;
  /** Over all the terms. */
  readonly moments: Moments;
  readonly place?: MeanPoint;
  /** The same rows again, divided for tuning. */
  readonly buckets?: readonly BucketSums[];
}

/** Over all the rows: the features, and then the target or its logarithm. */
export type SumFeatures = (
  rows: HeldRows,
  features: readonly Feature[],
  logarithm: boolean,
) => Promise<VertexSums[]>;

/** How the rows were spelled, so that new ones can be read alike. */
export interface Spelling {
  /** The edition of the reading rules. The first is not written. */
  readonly rules?: number;
  readonly missing: readonly string[];
  readonly decimal?: Decimal;
  readonly dateOrder?: DateOrder;
  /** The columns of which something was settled, such as a unit or a century. */
  readonly columns?: readonly ColumnStyle[];
}

/** A table reduced to raw moments: all that a fit needs, before any choice that depends on all rows. */
export interface TableStatistics {
  readonly by: Grouping | null;
  /** The names of all the table's columns. */
  readonly header: readonly string[];
  readonly columns: readonly ColumnProfile[];
  /** The first is the target. */
  readonly terms: readonly Term[];
  readonly sums: readonly VertexSums[];
  /** The columns averaged in each vertex's place. */
  readonly coordinates?: readonly string[];
  readonly spelling: Spelling;
  /** How many rows were dropped for want of each. */
  readonly dropped: { target: number; vertex: number; weight: number; exposure?: number };
  readonly warnings: readonly Warning[];
  /** In words, how the rows were split, if they were. */
  readonly split?: string;
  /** If the folds are saved, or are to be: how they were dealt, on which shards must agree. */
  readonly dealing?: Dealing;
  /** If shards did not agree on that, the message that says so. The sums then have no buckets. */
  readonly lostFolds?: string;
  /** The tables that were GeoJSON, whose polygons can be drawn. */
  readonly maps?: readonly GeoJson[];
  /** Some of the rows themselves, if they were asked for. They are never saved. */
  readonly sample?: KeptRows & {
    /** What the code of each level stands for. */
    readonly codes: readonly Term[];
    /** The target's values, if it was read as yes or no and has at most two. */
    readonly outcomes?: readonly Outcome[];
    vertexOf(key: unknown): string;
    /** If an engine has the table, and will sum the features once they are learned. */
    readonly sumFeatures?: SumFeatures;
  };
}
