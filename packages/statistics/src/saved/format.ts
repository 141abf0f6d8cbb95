import { COLUMN_KINDS, DATE_ORDERS, DATE_PARTS, DECIMALS } from "@slowvary/table";
import * as z from "zod/mini";

export const STATISTICS_FORMAT = "slowvary-statistics";

const count = z.int().check(z.minimum(0));
const numbers = z.array(z.number());
const names = z.array(z.string());

/** A term by name alone is a column of numbers, which is all that a simple SQL query needs. */
const term = z.union([
  z.string(),
  z.strictObject({ column: z.string(), placeholder: z.optional(z.number()) }),
  z.strictObject({ column: z.string(), level: z.string() }),
  z.strictObject({ column: z.string(), missing: z.literal(true) }),
]);

const tally = z.object({
  ...{ count, min: z.number(), max: z.number(), sum: z.number() },
  ...{ parts: count, steps: count, falls: count, distinct: z.boolean() },
});

const column = z.object({
  name: z.string(),
  kind: z.enum(COLUMN_KINDS),
  named: z.boolean(),
  skipped: z.boolean(),
  missing: count,
  tally: z.optional(tally),
});

/** The format's name for a `VertexSums`. */
const cell = z.object({
  vertex: z.optional(z.union([z.string(), z.number()])),
  rows: count,
  weight: z.optional(z.number().check(z.positive())),
  means: z.optional(numbers),
  scatter: z.optional(z.array(numbers)),
  sums: z.optional(numbers),
  products: z.optional(z.array(numbers)),
  place: z.optional(
    z.object({ x: z.number(), y: z.number(), weight: z.number().check(z.positive()) }),
  ),
});

export const groupingSchema = z.object({
  column: z.string(),
  part: z.optional(z.enum([...DATE_PARTS, "moment"])),
  bins: z.optional(count),
  cuts: z.optional(numbers),
});

export const spellingSchema = z.object({
  missing: names,
  decimal: z.optional(z.enum(DECIMALS)),
  dateOrder: z.optional(z.enum(DATE_ORDERS)),
});

export const statisticsSchema = z.object({
  format: z.literal(STATISTICS_FORMAT),
  version: z.literal(1),
  target: z.string(),
  by: z.optional(z.nullable(z.union([z.string(), groupingSchema]))),
  terms: z.array(term),
  cells: z.array(cell),
  header: z.optional(names),
  columns: z.optional(z.array(column)),
  coordinates: z.optional(names.check(z.length(2))),
  spelling: z.optional(spellingSchema),
  dropped: z.optional(z.object({ target: count, vertex: count, weight: count })),
  warnings: z.optional(names),
});

export type StatisticsFile = z.infer<typeof statisticsSchema>;

/** A table's sums, as plain JSON. They can be stored, sent, merged and fitted. */
export interface SavedStatistics {
  readonly format: typeof STATISTICS_FORMAT;
  readonly version: 1;
  readonly warnings?: readonly string[];
  readonly [field: string]: unknown;
}
