import { quoteList } from "@slowvary/problem";
import {
  CellError,
  DateReader,
  findColumn,
  formatDateTime,
  holdsDates,
  NumberReader,
  periodsOf,
  sampledLabels,
} from "@slowvary/table";
import type { Row, TableHead } from "@slowvary/table";
import type { Context } from "../gather/context.js";

export const DAY = 86_400;

/** The names of columns that make a date between them. */
export const DATE_COLUMNS = ["year", "month", "day"];

/** Periods such as 2021 and 202111 are in order as numbers. */
const YEAR_FIRST = /^(1[6-9]|2[01])\d\d[\d.]*$/;

/** The columns of periods, the shortest first. A year may be of a birth, so it needs the plain name. */
export function periodColumns(table: TableHead, { missing }: Context): string[] {
  const found = table.columns.flatMap((name, c) => {
    const labels = sampledLabels([table], () => c, missing);
    const areYears = labels.every((label) => /^\d{4}$/.test(label));
    const isTime = areYears ? /^(year|yr|fy|fiscal.?year)$/i.test(name) : periodsOf(labels);
    return isTime ? [{ name, count: labels.length }] : [];
  });
  return found.sort((a, b) => b.count - a.count).map(({ name }) => name);
}

/**
 * Which cells are errors. "lenient": none, since a column that nobody asked for must not stop a fit,
 * and blocks need no true order. "sure": a date whose day and month another shard might swap.
 * "strict": any that is no time.
 */
export type Strictness = "lenient" | "sure" | "strict";

/** When each row happened: from one column, or from a year, a month and a day. Dates give seconds. */
export class TimeAxis {
  readonly isDate: boolean;
  /** The distinct times among the first rows, ascending. */
  readonly sampled: number[];

  constructor(
    readonly columns: readonly string[],
    first: readonly TableHead[],
    private readonly context: Context,
  ) {
    const cells = first.flatMap((table) => {
      const c = this.indexIn(table);
      return table.sample.map((row) => row[c]);
    });
    const labels = sampledLabels(first, (table) => this.indexIn(table), context.missing);
    const spelled = !labels.every((label) => YEAR_FIRST.test(label)) && !!periodsOf(labels);
    this.isDate = columns.length > 1 || spelled || holdsDates(columns[0], cells, context.missing);
    const times = first.flatMap((table) => table.sample.map(this.reader(table, "lenient")));
    this.sampled = [...new Set(times.filter(Number.isFinite))].sort((a, b) => a - b);
  }

  get name(): string {
    return quoteList(this.columns);
  }

  indexIn(table: TableHead, k = 0): number {
    return findColumn(table, this.columns[k], "(which orders the rows in time)");
  }

  /** A function from a row to its time, or NaN if it has none. */
  reader(table: TableHead, strictness: Strictness): (row: Row) => number {
    const sure = strictness !== "lenient";
    const read =
      this.isDate && this.columns.length === 1
        ? this.dateReader(table, sure)
        : this.numberReader(table);
    if (strictness === "strict") return read;
    return (row) => {
      try {
        return read(row);
      } catch (error) {
        if (!(error instanceof CellError)) throw error;
        if (sure && error.concern.option === "dateOrder") throw error;
        return NaN;
      }
    };
  }

  format(time: number): string {
    if (!this.isDate) return String(time);
    const day = Math.floor(time / DAY);
    return formatDateTime({ day, seconds: time - day * DAY || undefined });
  }

  private dateReader(table: TableHead, sure: boolean): (row: Row) => number {
    const c = this.indexIn(table);
    const dates = new DateReader(this.context.missing, this.context.dateOrder, this.context.styles);
    dates.learnFrom(table, c);
    return (row) => {
      const dateTime = sure ? dates.read(row[c]) : dates.readings(row[c])?.dmy;
      return dateTime?.day === undefined ? NaN : dateTime.day * DAY + (dateTime.seconds ?? 0);
    };
  }

  private numberReader(table: TableHead): (row: Row) => number {
    const [first, month, day] = this.columns.map((_, k) => {
      const c = this.indexIn(table, k);
      const numbers = new NumberReader(table, c, this.context);
      return (row: Row) => numbers.require(row[c]);
    });
    return month ? (row) => Date.UTC(first(row), month(row) - 1, day(row)) / 1000 : first;
  }
}
