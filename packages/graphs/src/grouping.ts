import { checkNumber, checkWithin, InputError, quote } from "@slowvary/problem";
import {
  CellError,
  columnFor,
  DATE_PARTS,
  formatDateTime,
  indexOfName,
  partOf,
  textOf,
} from "@slowvary/table";
import type { DatePart, DateTime, TableHead } from "@slowvary/table";

/** How a row's vertex follows from one of its cells. */
export interface Grouping {
  readonly column: string;
  /** A part of a date or time, or "moment" for the whole of it. */
  readonly part?: DatePart | "moment";
  /** How many quantile bins were asked for. */
  readonly bins?: number;
  /** The largest value of each bin but the last. */
  readonly cuts?: readonly number[];
}

/** The label of the one vertex of a model without `by`. */
export const ONLY_VERTEX = "all";

const MOST_BINS = 1000;

/** The names that a `by` option may refer to. */
export function namesIn(by: string): string[] {
  return [by, by.replace(/:[^:]*$/, "")];
}

export function parseGrouping(by: string, table: Pick<TableHead, "name" | "columns">): Grouping {
  const colon = indexOfName(table.columns, by) < 0 ? by.lastIndexOf(":") : -1;
  const column = table.columns[columnFor(table, colon < 0 ? by : by.slice(0, colon), "by")];
  if (colon < 0) return { column };
  const suffix = by
    .slice(colon + 1)
    .trim()
    .toLowerCase();
  const part = DATE_PARTS.find((name) => name === suffix);
  if (part) return { column, part };
  if (!/^bins=-?[\d.]+$/.test(suffix)) {
    throw new InputError(
      `--by takes COLUMN, or COLUMN followed by :${DATE_PARTS.join(", :")} or :bins=N, but is ${quote(by)}.`,
      { code: "bad-option", option: "by" },
    );
  }
  const allowed = (n: number): boolean => Number.isInteger(n) && n >= 1 && n <= MOST_BINS;
  const count = Number(suffix.slice("bins=".length));
  return {
    column,
    bins: checkWithin("by", () =>
      checkNumber("bins", count, `a whole number from 1 to ${MOST_BINS}`, allowed),
    ),
  };
}

/** As the user writes it. */
export function formatGrouping({ column, part, bins }: Grouping): string {
  if (bins) return `${column}:bins=${bins}`;
  return part && part !== "moment" ? `${column}:${part}` : column;
}

/** Longer periods have only a year. */
const PARTS_OF_PERIOD: Partial<Record<string, readonly Grouping["part"][]>> = {
  month: ["year", "month", "moment"],
  week: ["year", "month", "week"],
};

export function labelOfDateTime(
  dateTime: DateTime,
  part: NonNullable<Grouping["part"]>,
  cell: unknown,
): string {
  const { period } = dateTime;
  if (period && !(PARTS_OF_PERIOD[period] ?? ["year"]).includes(part)) {
    const name = period === "half" ? "half-year" : period;
    const lack = part === "moment" ? "is not one date" : `has no ${part}`;
    throw new CellError(`${quote(textOf(cell))} is a whole ${name}, so it ${lack}.`, {
      code: "not-a-date",
      option: "by",
      cell: textOf(cell),
      advice: part === "moment" ? undefined : "Give --by the column alone, or with :year.",
    });
  }
  const label = part === "moment" ? formatDateTime(dateTime) : partOf(dateTime, part);
  if (label !== undefined) return label;
  throw new CellError(`${quote(textOf(cell))} is a time with no date, so it has no ${part}.`, {
    code: "not-a-date",
    option: "by",
    cell: textOf(cell),
  });
}
