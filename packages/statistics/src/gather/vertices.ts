import { labelOfDateTime, ONLY_VERTEX, type Grouping } from "@slowvary/graphs";
import { counted, createWarning, InputError, quote, type Warning } from "@slowvary/problem";
import {
  ambiguousDate,
  DateReader,
  LabelReader,
  NumberReader,
  periodsOf,
  sampledLabels,
  textOf,
} from "@slowvary/table";
import type { DateOrder, TableHead } from "@slowvary/table";
import type { VertexSums } from "../statistics.js";
import { BinnedSums, binOf } from "./bins.js";
import type { Context } from "./context.js";
import { KeyedSums, type RowSink } from "./vertex-sums.js";

/** Sums rows by their vertex. */
export interface Sorter<Key = unknown> {
  /** A function from a table's cell to its row's key, or to null if it has no vertex. */
  reader(table: TableHead, column: number): (cell: unknown) => Key | null;
  readonly add: RowSink<Key>["add"];
  finish(): {
    sums: VertexSums[];
    by: Grouping | null;
    dateOrder?: DateOrder;
    /** The label of the vertex that a key turned out to be in. */
    vertexOf(key: Key): string;
  };
}

/** Whether a graph is edges or a map, as opposed to a kind such as "chain" or "knn=3". */
export function listsVertices(graph: unknown): boolean {
  return typeof graph === "string" ? /^(?!radius=).*[./\\]/.test(graph) : graph !== undefined;
}

export function sorterFor(by: Grouping | null, context: Context): Sorter {
  if (by?.bins) return binSorter(by, by.bins, context) as Sorter;
  if (by?.part === "moment") return momentSorter(by, context) as Sorter;
  return (by?.part ? dateSorter(by, by.part, context) : labelSorter(by, context)) as Sorter;
}

/** Years like 2010-11 and weeks like 2021-05 pass for dates, unless the labels beside them cannot. */
function momentSorter(by: Grouping, context: Context): Sorter<string> {
  let sorter = dateSorter(by, "moment", context);
  let isFirst = true;
  return {
    reader(table, column) {
      const labels = isFirst ? sampledLabels([table], () => column, context.missing) : [];
      const unit = periodsOf(labels)?.unit;
      if (unit === "year" || unit === "week") sorter = labelSorter({ column: by.column }, context);
      isFirst = false;
      return sorter.reader(table, column);
    },
    add: (key, row, extras) => sorter.add(key, row, extras),
    finish: () => sorter.finish(),
  };
}

function labelSorter(by: Grouping | null, context: Context): Sorter<string> {
  const sink = new KeyedSums(context.terms, context.folds);
  return {
    reader(table, column) {
      if (!by) return () => ONLY_VERTEX;
      const labels = new LabelReader(table, column, context);
      return (cell) => labels.read(cell);
    },
    add: sink.add.bind(sink),
    finish: () => ({ sums: sink.finish(), by, vertexOf: (key) => key }),
  };
}

function binSorter(by: Grouping, bins: number, context: Context): Sorter<number> {
  const sink = new BinnedSums(context.terms, bins);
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
      const sums = sink.finish();
      context.warnings.push(...unevenBins(by, sums));
      const { cuts } = sink;
      return { sums, by: { ...by, cuts }, vertexOf: (key) => sums[binOf(cuts, key)].vertex };
    },
  };
}

export function unevenBins({ column, bins }: Grouping, sums: readonly VertexSums[]): Warning[] {
  const weights = sums.map(({ moments }) => moments.rows);
  if (sums.length === bins && Math.max(...weights) <= 2 * Math.min(...weights)) return [];
  const sizes = sums.map(({ count }) => count);
  return [
    createWarning(
      `${quote(column)} could not be cut into ${bins} equal bins, and gives ` +
        `${counted(sums.length, "bin")} of ${Math.min(...sizes)} to ${Math.max(...sizes)} rows.`,
      { code: "uneven-bins", option: "by", column },
    ),
  ];
}

/** Until a date shows whether the day or the month is first, a row's key holds both its labels. */
function dateSorter(
  by: Grouping,
  part: NonNullable<Grouping["part"]>,
  context: Context,
): Sorter<string> {
  const sink = new KeyedSums(context.terms, context.folds);
  const dates = new DateReader(context.missing, context.dateOrder, context.styles);
  let doubtful: string | undefined;
  let hasTime = false;
  return {
    reader(table, column) {
      dates.learnFrom(table, column);
      return (cell) => {
        const readings = dates.readings(cell);
        if (!readings) return null;
        hasTime ||= readings.dmy.seconds !== undefined;
        const dayFirst = labelOfDateTime(readings.dmy, part, cell);
        if (readings.dmy === readings.mdy) return dayFirst;
        const monthFirst = labelOfDateTime(readings.mdy, part, cell);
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
        const { message, concern } = ambiguousDate(doubtful);
        throw new InputError(`In column ${column}, ${message}`, { ...concern, column: by.column });
      }
      if (convention)
        context.warnings.push(
          createWarning(`The numbers in ${column} were read as ${convention}.`, {
            code: "guessed",
            option: "by",
            column: by.column,
          }),
        );
      const settle = (key: string): string => key.split("|").at(order === "mdy" ? -1 : 0)!;
      const sums = sink.finish().map((own) => ({ ...own, vertex: settle(own.vertex) }));
      if (part === "hour" && !hasTime && sums.length > 0) {
        throw new InputError(
          `Column ${column} has dates with no time of day, so they have no hour.`,
          { code: "not-a-date", option: "by", column: by.column },
        );
      }
      return { sums, by, dateOrder: order, vertexOf: settle };
    },
  };
}
