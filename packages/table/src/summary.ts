import type { Moments } from "@slowvary/problem";
import type { GeoJson } from "./files/json.js";
import type { Part } from "./folds/parts.js";
import type { Tally } from "./gather/identifiers.js";
import type { Grouping } from "./gather/grouping.js";
import type { MeanPoint } from "./graphs/geometry.js";
import type { DateOrder } from "./values/dates.js";
import type { Decimal } from "./values/numbers.js";

export const COLUMN_KINDS = ["number", "boolean", "date", "text", "empty"] as const;
export type ColumnKind = (typeof COLUMN_KINDS)[number];

/** A column that may give features. */
export interface ColumnSummary {
  readonly name: string;
  kind: ColumnKind;
  /** Whether the user asked for it by name, so that it stays whatever it looks like. */
  readonly named: boolean;
  /** A date or an identifier, of which nothing was gathered. */
  skipped: boolean;
  /** How many of the rows used have no value. */
  missing: number;
  /** While all values are whole numbers. */
  tally?: Tally;
}

/**
 * One column of the raw moments. No mean enters them: a missing number is held as its column's
 * placeholder, with a 1 in the column's "missing" term, so any fill can be put in afterwards.
 */
export type Term = { readonly column: string } & (
  | { readonly role: "value"; readonly placeholder: number }
  | { readonly role: "level"; readonly level: string }
  | { readonly role: "missing" }
);

/** Some rows of one vertex. A vertex may have many cells, which are merged last of all. */
export interface Cell {
  readonly vertex: string;
  /** How many rows, whatever their weights. */
  readonly count: number;
  /** Over all the terms. */
  readonly moments: Moments;
  readonly place?: MeanPoint;
  /** The same rows again, divided for tuning. */
  readonly parts?: readonly Part[];
}

/** How the rows were spelled, so that new ones can be read alike. */
export interface Spelling {
  readonly missing: readonly string[];
  readonly decimal?: Decimal;
  readonly dateOrder?: DateOrder;
}

/** A table reduced to raw moments: all that a fit needs, before any choice that depends on all rows. */
export interface Summary {
  readonly by: Grouping | null;
  /** The names of all the table's columns. */
  readonly header: readonly string[];
  readonly columns: readonly ColumnSummary[];
  /** The first is the target. */
  readonly terms: readonly Term[];
  readonly cells: readonly Cell[];
  /** The columns averaged in each cell's place. */
  readonly coordinates?: readonly string[];
  readonly spelling: Spelling;
  /** How many rows were dropped for want of each. */
  readonly dropped: { target: number; vertex: number; weight: number };
  readonly warnings: readonly string[];
  /** In words, how the cells were divided into parts, if they were. */
  readonly split?: string;
  /** The tables that were GeoJSON, whose polygons can be drawn. */
  readonly maps?: readonly GeoJson[];
}
