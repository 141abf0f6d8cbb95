import type { ColumnProfile, TableStatistics } from "@slowvary/statistics";
import type { TableHead } from "@slowvary/table";
import type { Sample } from "./sample.js";

/** A counter may skip this share of its values. */
const GAPS = 0.1;
/** A sample falls a little short of both ends of a counter's range. */
const SEEN = 0.99;
const LEAST_ROWS = 10;
/** The hours in daily files are no counter, nor the days in yearly ones. */
const LEAST_ROWS_A_FILE = 400;

/** A file shows a row counter by its steps. Here it is whole numbers that all differ, with a range as long as the table. */
export function withoutCounters(statistics: TableStatistics, sample: Sample): TableStatistics {
  const total = rowsIn(statistics);
  return without(statistics, ({ name, tally }) => {
    if (!tally || total < LEAST_ROWS) return false;
    const span = tally.max - tally.min + 1;
    if (span < SEEN * total || (1 - GAPS) * span > total) return false;
    const c = sample.columns.indexOf(name);
    return new Set(sample.rows.map((row) => row[c])).size === sample.rows.length;
  });
}

/** Each of several files may count its own rows: in steps of one in the first, and far enough for them all. */
export function withoutCountersOfFiles(
  statistics: TableStatistics,
  first: TableHead,
  files: number,
): TableStatistics {
  const { columns, sample } = first;
  const total = rowsIn(statistics);
  return without(statistics, ({ name, tally }) => {
    const c = columns.indexOf(name);
    if (!tally || sample.length < LEAST_ROWS_A_FILE || Number(sample[0][c]) > 1) return false;
    const steps = sample.filter((row, r) => Number(row[c]) === Number(sample[r - 1]?.[c]) + 1);
    const span = tally.max - tally.min + 1;
    return steps.length >= (1 - GAPS) * sample.length && span * files >= SEEN * total;
  });
}

function rowsIn({ sums, dropped }: TableStatistics): number {
  return [...sums.map(({ count }) => count), ...Object.values(dropped)].reduce((a, b) => a + b, 0);
}

function without(
  statistics: TableStatistics,
  isCounter: (column: ColumnProfile) => boolean,
): TableStatistics {
  const columns = statistics.columns.map((column) =>
    isCounter(column) ? { ...column, skipped: true } : column,
  );
  return { ...statistics, columns };
}
