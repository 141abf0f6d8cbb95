import type { CalendarPart } from "../calendar.js";
import type { Shape } from "../shape.js";

/** A column's cells in the held rows. */
export interface HeldColumn {
  readonly name: string;
  readonly kind: "number" | "boolean" | "date" | "text";
  /** If it is a part of the named column's dates. */
  readonly part?: CalendarPart;
  /** Of a text, in order. */
  readonly levels?: readonly string[];
  /** Numbers, or indices of levels. NaN is an empty cell. */
  readonly values: Float64Array;
  /** Where rows were also summed: the terms of those sums, each with the value that it stands for. */
  readonly basis?: readonly { readonly term: number; readonly value: number }[];
}

/** A table's rows, or a seeded sample of them, in the order of their vertices. */
export interface HeldRows {
  readonly count: number;
  /** Whether these are all the rows that are used. */
  readonly isWhole: boolean;
  /** Vertex t has the rows from starts[t] to just before starts[t + 1]. */
  readonly starts: Int32Array;
  /** In its own units. */
  readonly target: Float64Array;
  readonly weight: Float64Array;
  /** The logarithm of any exposure, which is added to the intercept. */
  readonly offset?: Float64Array;
  /** The fold that holds each row out, or `NO_FOLD`. */
  readonly fold: Int8Array;
  readonly columns: readonly HeldColumn[];
  /** Where a row came from. Rows count from 1, as a spreadsheet's do. */
  locate(r: number): { readonly file?: string; readonly row: number };
}

export const NO_FOLD = -1;

/** The most rows and cells to hold. */
export interface Capacity {
  readonly rows: number;
  readonly cells: number;
}

/** However wide they are, a sample has this many rows. */
const LEAST_ROWS = 1000;

export function rowsWithin({ rows, cells }: Capacity, columns: number): number {
  return Math.max(Math.min(rows, LEAST_ROWS), Math.min(rows, Math.floor(cells / columns)));
}

/** A feature, as a function of one held column. */
export interface Feature {
  readonly column: number;
  at(value: number): number;
  /** If `at` is that of a shape. */
  readonly shape?: Shape;
}
