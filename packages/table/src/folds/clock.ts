import type { Context } from "../gather/feature-column.js";
import { judgeColumn } from "../gather/kinds.js";
import { findColumn } from "../names.js";
import { CellError, type TableHead } from "../table.js";
import { formatMoment } from "../values/date-parts.js";
import { DateReader } from "../values/date-reader.js";
import { NumberReader } from "../values/number-reader.js";

export const DAY = 86_400;

/** A column that says when each row happened: in seconds if it holds dates. */
export class Clock {
  readonly isDate: boolean;
  /** The distinct times among the first rows, ascending. */
  readonly sampled: number[];

  constructor(
    readonly column: string,
    first: readonly TableHead[],
    private readonly context: Context,
  ) {
    const cellsOf = (table: TableHead): unknown[] => {
      const c = this.indexIn(table);
      return table.sample.map((row) => row[c]);
    };
    this.isDate = judgeColumn(first.flatMap(cellsOf), context.missing).kind === "date";
    const times = first.flatMap((table) => cellsOf(table).map(this.reader(table, false)));
    this.sampled = [...new Set(times.filter(Number.isFinite))].sort((a, b) => a - b);
  }

  indexIn(table: TableHead): number {
    return findColumn(table, this.column, "for --time");
  }

  /**
   * A function from a cell to its time, or NaN if it has none. Unless `strict`, nothing is an error:
   * a column that nobody asked for must not stop a fit, and blocks need no true order.
   */
  reader(table: TableHead, strict: boolean): (cell: unknown) => number {
    const read = this.isDate ? this.dateReader(table, strict) : this.numberReader(table);
    if (strict) return read;
    return (cell) => {
      try {
        return read(cell);
      } catch (error) {
        if (error instanceof CellError) return NaN;
        throw error;
      }
    };
  }

  format(time: number): string {
    if (!this.isDate) return String(time);
    const day = Math.floor(time / DAY);
    return formatMoment({ day, seconds: time - day * DAY || undefined });
  }

  private dateReader(table: TableHead, strict: boolean): (cell: unknown) => number {
    const dates = new DateReader(this.context.missing, this.context.dateOrder);
    dates.learnFrom(table, this.indexIn(table));
    return (cell) => {
      const moment = strict ? dates.read(cell) : dates.readings(cell)?.dmy;
      return moment?.day === undefined ? NaN : moment.day * DAY + (moment.seconds ?? 0);
    };
  }

  private numberReader(table: TableHead): (cell: unknown) => number {
    const numbers = new NumberReader(table, this.indexIn(table), this.context);
    return (cell) => numbers.require(cell);
  }
}
