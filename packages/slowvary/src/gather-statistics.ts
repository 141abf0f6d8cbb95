import { readOptions } from "@slowvary/options";
import {
  readSavedSplit,
  readStatistics,
  readTableOptions,
  saveStatistics,
} from "@slowvary/statistics";
import type { ColumnOptions, DealingOptions, SavedStatistics } from "@slowvary/statistics";
import { openPath } from "@slowvary/table";
import type { Cancellable, TableInput } from "./prepare/read-table.js";

export interface StatisticsOptions extends ColumnOptions, DealingOptions, Cancellable {}

/**
 * Sums a table's rows into plain JSON that `fit` takes in the table's place. Given an array of such
 * statistics, it merges them into what one pass over all their rows would give. With `folds`,
 * `split`, `time`, `group` or `seed`, it keeps the folds apart, so that the fit can be tuned.
 */
export async function gatherStatistics(
  data: TableInput,
  options: StatisticsOptions = {},
): Promise<SavedStatistics> {
  readOptions("statistics", options);
  const settings = {
    ...readTableOptions(options),
    split: readSavedSplit(options),
    openPath,
    signal: options.signal,
  };
  return saveStatistics(await readStatistics(data, settings));
}
