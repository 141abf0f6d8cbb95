import { COLUMN_KINDS, DATE_ORDERS, DATE_PARTS, DECIMALS } from "@slowvary/table";
import * as v from "valibot";
import { MOST_FOLDS, SPLITS } from "../folds/options.js";
import { SAVED_NUMBERS } from "./parse.js";

export const STATISTICS_FORMAT = "slowvary-statistics";

const { number, count } = SAVED_NUMBERS;
const numbers = v.array(number);
const names = v.array(v.string());

/** A term by name alone is a column of numbers, which is all that a simple SQL query needs. */
const term = v.union([
  v.string(),
  v.strictObject({ column: v.string(), placeholder: v.optional(number) }),
  v.strictObject({ column: v.string(), level: v.string() }),
  v.strictObject({ column: v.string(), missing: v.literal(true) }),
]);

const tally = v.object({
  ...{ count, min: number, max: number, sum: number },
  ...{ parts: count, steps: count, falls: count, distinct: v.boolean() },
});

const column = v.object({
  name: v.string(),
  kind: v.picklist(COLUMN_KINDS),
  named: v.boolean(),
  skipped: v.boolean(),
  missing: count,
  tally: v.optional(tally),
  units: v.optional(names),
});

/** The format's name for a `VertexSums`. */
const cell = v.object({
  vertex: v.optional(v.union([v.string(), number])),
  fold: v.optional(v.nullable(count)),
  rows: count,
  weight: v.optional(v.pipe(number, v.gtValue(0))),
  means: v.optional(numbers),
  scatter: v.optional(v.array(numbers)),
  sums: v.optional(numbers),
  products: v.optional(v.array(numbers)),
  place: v.optional(v.object({ x: number, y: number, weight: v.pipe(number, v.gtValue(0)) })),
});

/** A `Dealing`, and its words. */
const folds = v.object({
  count: v.pipe(count, v.minValue(2), v.maxValue(MOST_FOLDS)),
  heldOut: v.optional(v.string()),
  split: v.optional(v.picklist(SPLITS)),
  time: v.optional(v.string()),
  group: v.optional(v.string()),
  seed: v.optional(v.pipe(number, v.integer(), v.minValue(0))),
});

export const groupingSchema = v.object({
  column: v.string(),
  part: v.optional(v.picklist([...DATE_PARTS, "moment"])),
  bins: v.optional(count),
  cuts: v.optional(numbers),
});

const style = v.object({
  name: v.string(),
  unit: v.optional(v.string()),
  years: v.optional(
    v.pipe(
      v.array(count),
      v.length(2),
      v.check(([first, last]) => first <= last && last < first + 100),
    ),
  ),
  na: v.optional(v.picklist(["label", "missing"])),
  zeros: v.optional(v.picklist(["kept", "dropped"])),
});

export const spellingSchema = v.object({
  rules: v.optional(count),
  missing: names,
  decimal: v.optional(v.picklist(DECIMALS)),
  dateOrder: v.optional(v.picklist(DATE_ORDERS)),
  columns: v.optional(v.array(style)),
});

export const statisticsSchema = v.object({
  format: v.literal(STATISTICS_FORMAT),
  version: v.literal(1),
  target: v.string(),
  by: v.optional(v.nullable(v.union([v.string(), groupingSchema]))),
  terms: v.array(term),
  cells: v.array(cell),
  folds: v.optional(folds),
  header: v.optional(names),
  columns: v.optional(v.array(column)),
  coordinates: v.optional(v.pipe(names, v.length(2))),
  spelling: v.optional(spellingSchema),
  dropped: v.optional(v.object({ target: count, vertex: count, weight: count })),
  warnings: v.optional(names),
});

export type StatisticsFile = v.InferOutput<typeof statisticsSchema>;

/** A table's sums, as plain JSON. They can be stored, sent, merged and fitted. */
export interface SavedStatistics {
  readonly format: typeof STATISTICS_FORMAT;
  readonly version: 1;
  readonly warnings?: readonly string[];
  readonly [field: string]: unknown;
}
