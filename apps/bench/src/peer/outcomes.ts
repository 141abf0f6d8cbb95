import { outcomeKey } from "@slowvary/statistics";
import { columnFor, Missing, openPath, openTable, type ReadSettings } from "@slowvary/table";

/** A table whose target has two values, with those as 1 and 0. Which is which changes no deviance. */
export interface Coded {
  /** The `outcomeKey` of the value that is 1. */
  readonly yes: string;
  readonly records: Record<string, unknown>[];
  /** Each row's target, or NaN. */
  readonly targets: readonly number[];
}

/** Undefined unless the target has just two values. */
export async function codeOutcomes(
  path: string,
  settings: ReadSettings & { readonly target?: string },
): Promise<Coded | undefined> {
  const table = await openTable(openPath(path), settings);
  const { columns } = table;
  const column = settings.target ? columnFor(table, settings.target, "target") : columns.length - 1;
  const missing = new Missing(settings.missing);
  const keys: string[] = [];
  const [records, targets]: [Coded["records"], number[]] = [[], []];
  for await (const { rows } of table.batches) {
    for (const row of rows) {
      const key = missing.inText(row[column]) ? undefined : outcomeKey(row[column]);
      if (key !== undefined && !keys.includes(key) && keys.push(key) > 2) return undefined;
      const y = key === undefined ? NaN : keys.indexOf(key);
      targets.push(y);
      records.push(Object.fromEntries(columns.map((name, c) => [name, c === column ? y : row[c]])));
    }
  }
  return keys.length === 2 ? { yes: keys[1], records, targets } : undefined;
}
