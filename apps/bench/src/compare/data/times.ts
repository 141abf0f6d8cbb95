import { InputError, quote, quoteList } from "@slowvary/problem";
import { NewRows } from "@slowvary/statistics";
import { indexOfName, looksNumeric, type Batch, type TableHead } from "@slowvary/table";

/** When each row happened: in days for dates, and NaN where it is missing. */
export interface Timing {
  readonly columns: readonly string[];
  reader(rows: NewRows): (batch: Batch) => number[];
}

export const DAY_MS = 86_400_000;
const DATE_PARTS = ["year", "month", "day"];
/** Numbers such as 20240131 are dates only under such a name. */
const DATE_NAME = /(date|datetime|timestamp|datum)$/i;

function column(name: string, kind: "date" | "number"): Timing {
  return { columns: [name], reader: (rows) => rows.numbers(name, kind) };
}

const fromParts: Timing = {
  columns: DATE_PARTS,
  reader(rows) {
    const readers = DATE_PARTS.map((name) => column(name, "number").reader(rows));
    return (batch) => {
      const [years, months, days] = readers.map((read) => read(batch));
      return years.map((year, r) => Date.UTC(year, months[r] - 1, days[r]) / DAY_MS);
    };
  },
};

/** The named column; or else the first of dates, even a dropped one; or else year, month and day. */
export function findTiming(
  table: TableHead,
  rows: NewRows,
  time: string | undefined,
): Timing | undefined {
  const sample = { rows: table.sample, lines: table.sample.map((_, r) => r + 1) };
  const readsAs = (timing: Timing, holds: (value: number) => boolean): boolean => {
    try {
      return timing.reader(rows)(sample).some(holds);
    } catch (error) {
      // Dates whose day and month could be swapped are dates all the same: the user must say which.
      if (error instanceof InputError) return /could have the day or the month/.test(error.message);
      throw error;
    }
  };
  const isDated = (name: string, c: number): boolean =>
    (DATE_NAME.test(name) || !table.sample.some((row) => looksNumeric(row[c]))) &&
    // A bare time of day is less than one day, and orders nothing.
    readsAs(column(name, "date"), (days) => Math.abs(days) >= 1);

  if (time !== undefined) {
    const c = indexOfName(table.columns, time);
    if (c < 0) {
      const known = quoteList(table.columns, 30);
      throw new InputError(
        `There is no column ${quote(time)} for --time. The columns are ${known}.`,
      );
    }
    const numeric = table.sample.some((row) => looksNumeric(row[c]));
    return column(table.columns[c], numeric ? "number" : "date");
  }
  const dated = table.columns.find(isDated);
  if (dated !== undefined) return column(dated, "date");
  return readsAs(fromParts, Number.isFinite) ? fromParts : undefined;
}
