import { counted, InputError, quote } from "@slowvary/problem";
import type { Cell } from "../summary.js";
import { CellError, type TableHead } from "../table.js";
import { formatMoment, partOf } from "../values/date-parts.js";
import { ambiguousDate, DateReader } from "../values/date-reader.js";
import type { DateOrder, Moment } from "../values/dates.js";
import { LabelReader, textOf } from "../values/labels.js";
import { NumberReader } from "../values/number-reader.js";
import { BinnedCells } from "./bins.js";
import { KeyedCells, type CellSink } from "./cells.js";
import type { Context } from "./feature-column.js";
import type { Grouping } from "./grouping.js";

/** The label of the one vertex of a model without `by`. */
export const ONLY_VERTEX = "all";

/** Sorts rows into cells by their vertex. */
export interface Sorter<Key = unknown> {
  /** A function from a table's cell to its row's key, or to null if it has no vertex. */
  reader(table: TableHead, column: number): (cell: unknown) => Key | null;
  readonly add: CellSink<Key>["add"];
  finish(): { cells: Cell[]; by: Grouping | null; dateOrder?: DateOrder };
}

export function sorterFor(by: Grouping | null, context: Context): Sorter {
  if (by?.bins) return binSorter(by, by.bins, context) as Sorter;
  return (by?.part ? dateSorter(by, by.part, context) : labelSorter(by, context)) as Sorter;
}

export function labelOfMoment(
  moment: Moment,
  part: NonNullable<Grouping["part"]>,
  cell: unknown,
): string {
  const label = part === "moment" ? formatMoment(moment) : partOf(moment, part);
  if (label !== undefined) return label;
  throw new CellError(`${quote(textOf(cell))} is a time with no date, so it has no ${part}.`);
}

function labelSorter(by: Grouping | null, context: Context): Sorter<string> {
  const sink = new KeyedCells(context.terms, context.folds);
  return {
    reader(table, column) {
      if (!by) return () => ONLY_VERTEX;
      const labels = new LabelReader(table, column, context);
      return (cell) => labels.read(cell);
    },
    add: sink.add.bind(sink),
    finish: () => ({ cells: sink.finish(), by }),
  };
}

function binSorter(by: Grouping, bins: number, context: Context): Sorter<number> {
  const sink = new BinnedCells(context.terms, bins);
  return {
    reader(table, column) {
      const numbers = new NumberReader(table, column, context);
      return (cell) => {
        const value = numbers.require(cell);
        return Number.isNaN(value) ? null : value;
      };
    },
    add: sink.add.bind(sink),
    finish() {
      const cells = sink.finish();
      const weights = cells.map(({ moments }) => moments.rows);
      if (cells.length < bins || Math.max(...weights) > 2 * Math.min(...weights)) {
        const sizes = cells.map(({ count }) => count);
        context.warnings.push(
          `${quote(by.column)} could not be cut into ${bins} equal bins, and gives ` +
            `${counted(cells.length, "bin")} of ${Math.min(...sizes)} to ${Math.max(...sizes)} rows.`,
        );
      }
      return { cells, by: { ...by, cuts: sink.cuts } };
    },
  };
}

/** Until a date shows whether the day or the month is first, a row's key holds both its labels. */
function dateSorter(
  by: Grouping,
  part: NonNullable<Grouping["part"]>,
  context: Context,
): Sorter<string> {
  const sink = new KeyedCells(context.terms, context.folds);
  const dates = new DateReader(context.missing, context.dateOrder);
  let doubtful: string | undefined;
  let hasTime = false;
  return {
    reader(table, column) {
      dates.learnFrom(table, column);
      return (cell) => {
        const readings = dates.readings(cell);
        if (!readings) return null;
        hasTime ||= readings.dmy.seconds !== undefined;
        const dayFirst = labelOfMoment(readings.dmy, part, cell);
        if (readings.dmy === readings.mdy) return dayFirst;
        const monthFirst = labelOfMoment(readings.mdy, part, cell);
        if (dayFirst === monthFirst) return dayFirst;
        doubtful ??= textOf(cell);
        return `${dayFirst}|${monthFirst}`;
      };
    },
    add: sink.add.bind(sink),
    finish() {
      const { order, convention } = dates;
      const column = quote(by.column);
      if (doubtful && !order) {
        throw new InputError(`In column ${column}, ${ambiguousDate(doubtful)}`);
      }
      if (convention) context.warnings.push(`The numbers in ${column} were read as ${convention}.`);
      const settle = (key: string): string => key.split("|").at(order === "mdy" ? -1 : 0)!;
      const cells = sink.finish().map((cell) => ({ ...cell, vertex: settle(cell.vertex) }));
      if (part === "hour" && !hasTime && cells.length > 0) {
        throw new InputError(
          `Column ${column} has dates with no time of day, so they have no hour.`,
        );
      }
      return { cells, by, dateOrder: order };
    },
  };
}
