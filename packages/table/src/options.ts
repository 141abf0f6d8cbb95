import { checkChoice, InputError, quote } from "@slowvary/problem";
import { checkEncoding } from "./files/decode.js";
import type { ByteSource } from "./files/file.js";
import type { GeoJson } from "./files/json.js";
import type { TableData } from "./memory.js";
import { DATE_ORDERS, type DateOrder } from "./values/dates.js";
import { DECIMALS, type Decimal } from "./values/numbers.js";

/** An array of names, or one text with commas between them. */
export type Names = string | readonly string[];

/** A File or Blob, any stream of bytes, or in Node a path. */
export type FileInput = string | Blob | ByteSource;

/** What is usually detected, for the files where it cannot be. */
export interface ReadOptions {
  /** More spellings of "missing". A numeric one matches by value. */
  readonly missing?: string | number | readonly (string | number)[];
  /** The decimal mark. */
  readonly decimal?: Decimal;
  /** Whether 03/04/2020 has the day or the month first. */
  readonly dateOrder?: DateOrder;
  /** Of a text file that is not UTF-8, UTF-16 or Latin-1, such as "shift_jis". */
  readonly encoding?: string;
  /** Of a workbook. Default: the first that has the columns. */
  readonly sheet?: string;
}

/** How a table's rows become statistics. */
export interface ColumnOptions extends ReadOptions {
  /** What to predict. */
  readonly target?: string;
  /** Each value is a vertex: COLUMN, COLUMN:hour, :weekday, :week, :month, :year or :bins=N. */
  readonly by?: string;
  /** Default: every column but the target, vertex, weight and coordinate columns. */
  readonly features?: Names;
  /** Columns that are not features. */
  readonly drop?: Names;
  /** Columns of numbers to treat as categories. */
  readonly categorical?: Names;
  /** The column of row weights. */
  readonly weights?: string;
  /** Two columns, averaged by vertex; or a table or file of vertices. */
  readonly coordinates?: Names | FileInput | TableData;
}

export interface TableOptions extends ColumnOptions {
  /** "chain", "cycle", "complete", "none", "knn=K", "radius=R", pairs of labels, GeoJSON or a file. */
  readonly graph?: FileInput | GeoJson | readonly (readonly (string | number)[])[];
  /** Features used at every vertex. They count toward the budgets. */
  readonly include?: Names;
}

export const READ_OPTIONS = ["missing", "decimal", "dateOrder", "encoding", "sheet"] as const;
export const COLUMN_OPTIONS = [
  ...["target", "by", "features", "drop", "categorical", "weights", "coordinates"],
  ...READ_OPTIONS,
] as const;
export const TABLE_OPTIONS = [...COLUMN_OPTIONS, "graph", "include"] as const;

export interface ReadSettings extends ReadOptions {
  readonly missing: readonly string[];
}

export interface TableSettings
  extends ReadSettings, Pick<TableOptions, "target" | "by" | "weights" | "graph"> {
  readonly features?: readonly string[];
  readonly drop: readonly string[];
  readonly categorical: readonly string[];
  readonly include: readonly string[];
  readonly coordinateColumns?: readonly string[];
  readonly coordinateTable?: FileInput | TableData;
}

function checkText(name: string, value: unknown): string | undefined {
  if (value === undefined || (typeof value === "string" && value.trim() !== "")) return value;
  throw new InputError(`${name} must be a name, but is ${quote(value)}.`);
}

export function checkNames(name: string, value: unknown = []): string[] {
  const entries: unknown[] = Array.isArray(value) ? value : [value];
  const wrong = entries.findIndex((entry) => typeof entry !== "string");
  if (wrong < 0) return entries as string[];
  throw new InputError(`${name} must hold names, but holds ${quote(entries[wrong])}.`);
}

export function readReadOptions(options: ReadOptions): ReadSettings {
  const { missing = [], decimal, dateOrder } = options;
  const tokens = [missing].flat().map((token) => (typeof token === "number" ? `${token}` : token));
  const encoding = checkText("encoding", options.encoding);
  return {
    missing: checkNames("missing", tokens),
    decimal: decimal === undefined ? undefined : checkChoice("decimal", decimal, DECIMALS),
    dateOrder:
      dateOrder === undefined ? undefined : checkChoice("dateOrder", dateOrder, DATE_ORDERS),
    encoding: encoding && checkEncoding(encoding),
    sheet: checkText("sheet", options.sheet),
  };
}

/** "X,Y" names two columns; a text with a file's extension, or no single comma, is a path. */
function readCoordinates(value: TableOptions["coordinates"]): Partial<TableSettings> {
  if (typeof value === "string") {
    const isPath =
      value.split(",").length !== 2 || /\.(csv|tsv|txt|xlsx|parquet|\w*json|gz)$/i.test(value);
    return isPath ? { coordinateTable: value } : { coordinateColumns: value.split(",") };
  }
  if (!Array.isArray(value) || typeof value[0] !== "string") {
    return { coordinateTable: value as TableData };
  }
  if (value.length === 2) return { coordinateColumns: checkNames("coordinates", value) };
  throw new InputError(`coordinates must name two columns, but names ${value.length}.`);
}

export function readTableOptions(options: TableOptions): TableSettings {
  return {
    ...readReadOptions(options),
    ...readCoordinates(options.coordinates),
    target: checkText("target", options.target),
    by: checkText("by", options.by),
    weights: checkText("weights", options.weights),
    features: options.features === undefined ? undefined : checkNames("features", options.features),
    drop: checkNames("drop", options.drop),
    categorical: checkNames("categorical", options.categorical),
    include: checkNames("include", options.include),
    graph: options.graph,
  };
}
