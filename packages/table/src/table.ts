import { InputError, printable, quote } from "@slowvary/problem";
import type { Concern, ErrorCode, Warning } from "@slowvary/problem";
import type { GeoJson } from "./geojson.js";

/** One row's cells, as the source holds them: text, numbers, booleans, dates or nothing. */
export type Row = readonly unknown[];

export interface Batch {
  readonly rows: readonly Row[];
  /** Where each row is in its source, counted from 1 as a spreadsheet does. NaN if they have no order. */
  readonly lines: readonly number[];
}

/** What is known of a table before its rows are read. */
export interface TableHead {
  /** The file's name; none for a table in memory. */
  readonly name?: string;
  readonly columns: readonly string[];
  /** The first rows, from which kinds and spellings are detected. The batches repeat them. */
  readonly sample: readonly Row[];
  /** Of a delimited file. */
  readonly separator?: string;
  /** The GeoJSON whose properties are the rows. */
  readonly map?: GeoJson;
  /** Grows as the rows are read. */
  readonly warnings: Warning[];
}

/** A table that can be read once. */
export interface Table extends TableHead {
  readonly batches: AsyncIterable<Batch> | Iterable<Batch>;
}

/** How many rows make a sample: enough to judge by, and few enough to hold. */
export function sampleSize(columns: number): number {
  return Math.max(100, Math.min(4_000, Math.floor(300_000 / columns)));
}

export function nameOf(table: { readonly name?: string }): string {
  return table.name === undefined ? "the table" : printable(table.name);
}

/** A cell that cannot be read. Whoever knows its place turns this into an InputError. */
export class CellError extends Error {
  constructor(
    text: string,
    readonly concern: Concern<ErrorCode>,
  ) {
    super(text);
  }
}

export function errorAt(
  table: { readonly name?: string },
  line: number,
  column: string | undefined,
  message: string,
  concern: Concern<ErrorCode>,
): InputError {
  // The rows of a query have no numbers.
  if (Number.isNaN(line))
    return new InputError(`In column ${quote(column)}: ${message}`, { ...concern, column });
  const row = table.name === undefined ? `Row ${line}` : `${nameOf(table)}, row ${line}`;
  return new InputError(
    `${row}${column === undefined ? "" : `, column ${quote(column)}`}: ${message}`,
    { ...concern, file: table.name, row: line, column },
  );
}

/** Calls `visit` with each cell of a column, and adds the file, row and column to its errors. */
export function forEachCell(
  table: TableHead,
  { rows, lines }: Batch,
  column: number,
  visit: (cell: unknown, r: number) => void,
): void {
  let r = 0;
  try {
    for (; r < rows.length; r++) visit(rows[r][column], r);
  } catch (error) {
    throw located(error, table, lines[r], column);
  }
}

/** A CellError as an InputError that gives the file, row and column. Any other error as it is. */
export function located(error: unknown, table: TableHead, line: number, column: number): unknown {
  if (!(error instanceof CellError)) return error;
  return errorAt(table, line, table.columns[column], error.message, error.concern);
}
