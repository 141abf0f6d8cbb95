import { InputError } from "@slowvary/problem";
import { checkNames, checkText, READ_OPTIONS, readReadOptions } from "@slowvary/table";
import type {
  FileInput,
  GeoJson,
  Names,
  ReadOptions,
  ReadSettings,
  TableData,
} from "@slowvary/table";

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
  /** For the family "binomial": which value is "yes". Default: 1 against 0, true or yes; else the rarer. */
  readonly positive?: string | number | boolean;
  /** For the family "poisson": the expected count is proportional to this column. */
  readonly exposure?: string;
}

export const COLUMN_OPTIONS = [
  ...["target", "by", "features", "drop", "categorical", "weights", "coordinates"],
  ...READ_OPTIONS,
] as const;
export const TABLE_OPTIONS = [
  ...COLUMN_OPTIONS,
  "graph",
  "include",
  "positive",
  "exposure",
] as const;

export interface TableSettings
  extends ReadSettings, Pick<TableOptions, "target" | "by" | "weights" | "graph" | "exposure"> {
  readonly positive?: string;
  readonly features?: readonly string[];
  readonly drop: readonly string[];
  readonly categorical: readonly string[];
  readonly include: readonly string[];
  readonly coordinateColumns?: readonly string[];
  readonly coordinateTable?: FileInput | TableData;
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
  throw new InputError(`coordinates must name two columns, but names ${value.length}.`, {
    code: "bad-option",
    option: "coordinates",
  });
}

export function readTableOptions(options: TableOptions): TableSettings {
  return {
    ...readReadOptions(options),
    ...readCoordinates(options.coordinates),
    target: checkText("target", options.target),
    by: checkText("by", options.by),
    weights: checkText("weights", options.weights),
    exposure: checkText("exposure", options.exposure),
    positive: checkText(
      "positive",
      ["number", "boolean"].includes(typeof options.positive)
        ? String(options.positive)
        : options.positive,
    ),
    features: options.features === undefined ? undefined : checkNames("features", options.features),
    drop: checkNames("drop", options.drop),
    categorical: checkNames("categorical", options.categorical),
    include: checkNames("include", options.include),
    graph: options.graph,
  };
}
