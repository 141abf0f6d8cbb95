import type { Grouping, InputPlaces, Outlines } from "@slowvary/graphs";
import * as z from "zod/mini";
import type { Origin } from "./origin.js";
import { groupingSchema, spellingSchema } from "./saved/format.js";
import type { Spelling } from "./statistics.js";

/** A column of the table, and the features that it gives. */
export type InputColumn = { readonly name: string } & (
  | {
      /** One feature. A date is days since 1970-01-01. */
      readonly kind: "number" | "boolean" | "date";
      /** What stands in for a missing value. */
      readonly fill: number;
    }
  | {
      /** One feature a level. Null is the level of missing values. */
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
  readonly places?: InputPlaces;
  /** These two serve the report, and prediction needs neither. */
  readonly outlines?: Outlines;
  readonly origin?: Origin;
}

const given = z.array(z.nullable(z.string()));
const ring = z.array(z.number()).check(z.refine(({ length }) => length > 0 && length % 2 === 0));

export const inputsSchema: z.ZodMiniType<Inputs> = z.object({
  by: z.nullable(groupingSchema),
  columns: z.array(
    z.discriminatedUnion("kind", [
      z.object({ name: z.string(), kind: z.enum(["number", "boolean", "date"]), fill: z.number() }),
      z.object({
        name: z.string(),
        kind: z.literal("text"),
        levels: z.array(z.nullable(z.string())),
      }),
    ]),
  ),
  spelling: spellingSchema,
  places: z.optional(
    z.object({
      columns: z.array(z.string()).check(z.length(2)),
      nearest: z.int().check(z.minimum(1)),
      points: z.array(z.object({ label: z.string(), x: z.number(), y: z.number() })),
    }),
  ),
  outlines: z.optional(z.array(z.array(ring))),
  origin: z.optional(z.object({ files: given, options: z.record(z.string(), given) })),
});

/** How many features a column gives. */
export function widthOf(column: InputColumn): number {
  return column.kind === "text" ? column.levels.length : 1;
}
