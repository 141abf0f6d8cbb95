import { NewRows } from "@slowvary/statistics";
import { openPath, openTable, textOf, type Batch } from "@slowvary/table";

/** A table held whole, to be read a column at a time. */
export interface Columns {
  readonly names: readonly string[];
  texts(name: string): string[];
  /** Dates are days since 1970. NaN is a missing value. */
  numbers(name: string, kind?: "number" | "date"): number[];
}

export async function readColumns(path: string): Promise<Columns> {
  const table = await openTable(openPath(path), {});
  const batches: Batch[] = [];
  for await (const batch of table.batches) batches.push(batch);
  const spelling = { missing: [] };
  const rows = new NewRows(table, { by: null, columns: [], spelling }, spelling);
  return {
    names: table.columns,
    texts: (name) =>
      batches.flatMap((batch) => batch.rows.map((row) => textOf(row[table.columns.indexOf(name)]))),
    numbers: (name, kind = "number") => batches.flatMap(rows.numbers(name, kind)),
  };
}
