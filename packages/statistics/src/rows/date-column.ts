import type { Grouping } from "@slowvary/graphs";
import { createWarning, InputError, quote } from "@slowvary/problem";
import { DateReader, daysOf, forEachCell, holdsDates } from "@slowvary/table";
import type { Batch, TableHead } from "@slowvary/table";
import { CALENDAR, CALENDAR_PARTS, calendarValue, type CalendarPart } from "../calendar.js";
import type { Context } from "../gather/context.js";
import type { Roles } from "../gather/roles.js";
import type { Source } from "./source.js";

/** The calendar terms that each kind of vertex already is. */
const OF_VERTEX: Record<NonNullable<Grouping["part"]>, readonly CalendarPart[]> = {
  hour: ["hour"],
  weekday: ["weekend", "weekday"],
  week: ["month"],
  month: ["month"],
  year: [],
  moment: ["trend"],
};

/** "wanted" takes the date columns that can be read; "required" refuses the others. */
export type CalendarNeed = "required" | "wanted" | "none";

/** The columns that give calendar terms. Unless those are required, --features limits them. */
export function dateColumnsOf(
  need: CalendarNeed,
  { by, features, undropped, named, categorical }: Roles,
  cellsOf: (name: string) => unknown[],
  context: Context,
): DateColumn[] {
  if (need === "none") return [];
  const isVertex = (name: string): boolean => by?.column === name && by.part !== undefined;
  return undropped
    .filter((name) => need === "required" || features.includes(name) || isVertex(name))
    .filter((name) => !categorical.has(name))
    .filter((name) => isVertex(name) || holdsDates(name, cellsOf(name), context.missing))
    .map((name) => {
      return new DateColumn(name, { by, isFeature: named.has(name) }, need === "wanted", context);
    });
}

/** Reads a column of dates for its calendar terms. */
export class DateColumn {
  readonly sources: readonly Source[];
  /** Whether a cell could not be read, so that the column gives no terms. */
  abandoned = false;
  private readonly dates: DateReader;
  private days = new Float64Array(0);
  private hasDays = false;

  /** A column that is `lenient` was not asked for, and so must not stop a fit. */
  constructor(
    readonly name: string,
    taken: { by: Grouping | null; isFeature: boolean },
    private readonly lenient: boolean,
    private readonly context: Context,
  ) {
    this.dates = new DateReader(context.missing, context.dateOrder, context.styles);
    const { by, isFeature } = taken;
    const without = [
      ...(by?.column === name && by.part ? OF_VERTEX[by.part] : []),
      ...(isFeature ? ["trend"] : []),
    ];
    this.sources = CALENDAR_PARTS.filter((part) => !without.includes(part)).map((part) => {
      let [last, value] = [NaN, NaN];
      return {
        name,
        part,
        isText: () => CALENDAR[part].kind === "text",
        valueAt: (r) => {
          if (part !== "hour" && !this.hasDays) return NaN;
          // Rows of one day often come together.
          const days =
            part === "hour" || part === "trend" ? this.days[r] : Math.floor(this.days[r]);
          if (days !== last) [last, value] = [days, calendarValue(part, days)];
          return value;
        },
      };
    });
  }

  /** A function that reads a table's batches. */
  open(table: TableHead, column: number): (batch: Batch, weights: Float64Array) => void {
    this.dates.learnFrom(table, column);
    return (batch, weights) => {
      const days = (this.days = new Float64Array(weights.length).fill(NaN));
      if (this.abandoned) return;
      try {
        forEachCell(table, batch, column, (cell, r) => {
          const dateTime = weights[r] > 0 ? this.dates.read(cell) : undefined;
          if (dateTime) days[r] = daysOf(dateTime);
          this.hasDays ||= dateTime?.day !== undefined;
        });
      } catch (error) {
        if (!this.lenient || !(error instanceof InputError)) throw error;
        this.abandon(error);
      }
    };
  }

  get order(): DateReader["order"] {
    return this.dates.order;
  }

  private abandon({ message, option }: InputError): void {
    this.abandoned = true;
    this.context.warnings.push(
      createWarning(`No calendar terms come from ${quote(this.name)}. ${message}`, {
        code: "left-out-columns",
        option,
        column: this.name,
      }),
    );
  }
}
