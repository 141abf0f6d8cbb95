import { checkOptionNames } from "@slowvary/problem";
import * as table from "@slowvary/table";
import type {
  ColumnOptions,
  FileInput,
  GeoJson,
  SavedStatistics,
  SplitSettings,
  TableData,
  TableOptions,
} from "@slowvary/table";
import { GRID_OPTIONS } from "./grid.js";
import type { Reading } from "./reading.js";

/** A table in memory; or files with the same columns; or saved statistics. */
export type TableInput =
  TableData | GeoJson | FileInput | SavedStatistics | readonly (FileInput | SavedStatistics)[];

interface Cancellable {
  /** Stops the reading of files, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface StatisticsOptions extends ColumnOptions, Cancellable {}

/** What steers the tuning, of which a model's settings keep only the outcome. */
const TUNING_OPTIONS = [...GRID_OPTIONS, "refit", "prefer", "preset", ...table.SPLIT_OPTIONS];

export async function readTable(
  data: unknown,
  options: TableOptions & Cancellable,
  parts: SplitSettings | undefined,
): Promise<Reading> {
  const { openPath } = table;
  const settings = table.readTableOptions(options);
  const plan = table.planGraph(settings, openPath);
  const summary = await table.summarize(data, {
    ...settings,
    openPath,
    signal: options.signal,
    parts,
  });
  table.checkHasRows(summary);
  const layout = await table.layOut(summary, plan);
  const features = table.chooseFeatures(summary, settings);
  const dataset = table.datasetOf(summary, features, layout, { consume: true });
  const record = new table.OriginRecord(data, options);
  return {
    dataset: { ...dataset, warnings: dataset.warnings.map((text) => record.withoutPaths(text)) },
    inputs: {
      ...table.inputsOf(summary, features, layout, plan),
      origin: record.origin(TUNING_OPTIONS),
    },
    split:
      summary.split === undefined
        ? undefined
        : { words: summary.split, folds: () => table.splitsOf(summary, features, layout) },
  };
}

/**
 * Sums a table's rows into plain JSON that `fit` takes in the table's place. Given an array of such
 * statistics, it merges them into what one pass over all their rows would give.
 */
export async function gatherStatistics(
  data: TableInput,
  options: StatisticsOptions = {},
): Promise<SavedStatistics> {
  checkOptionNames(options, [...table.COLUMN_OPTIONS, "signal"]);
  const settings = {
    ...table.readTableOptions(options),
    openPath: table.openPath,
    signal: options.signal,
  };
  return table.saveStatistics(await table.summarize(data, settings));
}
