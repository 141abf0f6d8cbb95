import type { ColumnProfile, TableStatistics } from "@slowvary/statistics";
import type { Sample } from "./sample.js";

/** A counter may skip this share of its values. */
const GAPS = 0.1;
const LEAST_ROWS = 10;

/** A file shows a row counter by its steps. Here it is whole numbers that all differ, with a range as long as the table. */
export function withoutCounters(statistics: TableStatistics, sample: Sample): TableStatistics {
  const { sums, dropped } = statistics;
  const total = [...sums.map(({ count }) => count), ...Object.values(dropped)].reduce(
    (a, b) => a + b,
    0,
  );
  const isCounter = ({ name, tally }: ColumnProfile): boolean => {
    if (!tally || total < LEAST_ROWS) return false;
    const span = tally.max - tally.min + 1;
    // A sample falls a little short of both ends.
    if (span < 0.99 * total || (1 - GAPS) * span > total) return false;
    const c = sample.columns.indexOf(name);
    return new Set(sample.rows.map((row) => row[c])).size === sample.rows.length;
  };
  const columns = statistics.columns.map((column) =>
    isCounter(column) ? { ...column, skipped: true } : column,
  );
  return { ...statistics, columns };
}
