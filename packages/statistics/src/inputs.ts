import type { Grouping, InputPlaces, Outlines } from "@slowvary/graphs";
import * as v from "valibot";
import { CALENDAR_PARTS, type CalendarPart } from "./calendar.js";
import type { Origin } from "./origin.js";
import { groupingSchema, spellingSchema } from "./saved/format.js";
import { SAVED_NUMBERS } from "./saved/parse.js";
import type { Spelling } from "./statistics.js";

/** A column of the table, and the features that it gives. */
export type InputColumn = {
  readonly name: string;
  /** If it is a calendar term, the part of the named column's dates. `kind` is then the part's. */
  readonly part?: CalendarPart;
} & (
  | {
      /** One feature. A date is days since 1970-01-01. */
      readonly kind: "number" | "boolean" | "date";
      /** What stands in for a missing value. */
      readonly fill: number;
    }
  | {
      /** One feature a level, unless it has a shape. Null is the level of missing values. */
      readonly kind: "text";
      readonly levels: readonly (string | null)[];
    }
);

/** How a new row becomes a vertex and features. */
export interface Inputs {
  readonly by: Grouping | null;
  /** In the order of the features. */
  readonly columns: readonly InputColumn[];
  readonly spelling: Spelling;
  /** For counts: the column that a prediction is proportional to. */
  readonly exposure?: string;
  readonly places?: InputPlaces;
  /** These two serve the report, and prediction needs neither. */
  readonly outlines?: Outlines;
  readonly origin?: Origin;
}

const { number, count } = SAVED_NUMBERS;
const given = v.array(v.nullable(v.string()));
/** Valibot would take an array for a record. */
const byName = v.pipe(
  v.unknown(),
  v.check((value) => !Array.isArray(value)),
  v.record(v.string(), given),
);
const ring = v.pipe(
  v.array(number),
  v.check(({ length }) => length > 0 && length % 2 === 0),
);

const named = { name: v.string(), part: v.optional(v.picklist(CALENDAR_PARTS)) };

export const inputsSchema: v.GenericSchema<unknown, Inputs> = v.object({
  by: v.nullable(groupingSchema),
  columns: v.array(
    v.variant("kind", [
      v.object({ ...named, kind: v.picklist(["number", "boolean", "date"]), fill: number }),
      v.object({
        ...named,
        kind: v.literal("text"),
        levels: v.array(v.nullable(v.string())),
      }),
    ]),
  ),
  spelling: spellingSchema,
  exposure: v.optional(v.string()),
  places: v.optional(
    v.object({
      columns: v.pipe(v.array(v.string()), v.length(2)),
      nearest: v.pipe(count, v.minValue(1)),
      points: v.array(v.object({ label: v.string(), x: number, y: number })),
    }),
  ),
  outlines: v.optional(v.array(v.array(ring))),
  origin: v.optional(v.object({ files: given, options: byName })),
});

/** How many features a column gives, if it has no shape. */
export function widthOf(column: InputColumn): number {
  return column.kind === "text" ? column.levels.length : 1;
}
