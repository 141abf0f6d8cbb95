import { readOptions } from "@slowvary/options";
import { readSavedSplit, readTableOptions, saveStatistics } from "@slowvary/statistics";
import type { ColumnOptions, DealingOptions, SavedStatistics } from "@slowvary/statistics";
import type { SqlOptions } from "@slowvary/sql";
import { openPath } from "@slowvary/table";
import type { Cancellable, TableInput } from "./prepare/read-table.js";
import { TableReader } from "./prepare/table-reader.js";

export interface StatisticsOptions extends ColumnOptions, DealingOptions, SqlOptions, Cancellable {}

/**
 * Sums a table's rows into plain JSON that `fit` takes in the table's place. Given an array of such
 * statistics, it merges them into what one pass over all their rows would give. With `folds`,
 * `split`, `time`, `group` or `seed`, it keeps the folds apart, so that the fit can be tuned.
 */
export async function gatherStatistics(
  data: TableInput | null,
  options: StatisticsOptions = {},
): Promise<SavedStatistics> {
  readOptions("statistics", options);
  const settings = {
    ...readTableOptions(options),
    split: readSavedSplit(options),
    openPath,
    signal: options.signal,
  };
  return saveStatistics(await TableReader.use(data, options, (reader) => reader.read(settings)));
}
