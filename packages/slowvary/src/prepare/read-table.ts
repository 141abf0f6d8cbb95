import { buildGraph, planGraph } from "@slowvary/graphs";
import { optionNames } from "@slowvary/options";
import {
  arrangeRows,
  checkHasRows,
  chooseFeatures,
  datasetOf,
  foldsOf,
  inputsOf,
  OriginRecord,
  readStatistics,
  readTableOptions,
  verticesOf,
} from "@slowvary/statistics";
import type { SavedStatistics, SplitSettings, TableOptions } from "@slowvary/statistics";
import { openPath, type FileInput, type GeoJson, type TableData } from "@slowvary/table";
import { GRID_OPTIONS } from "../tune/grid.js";
import { plainSample, SAMPLE, type Reading } from "./reading.js";

/** A table in memory; or files with the same columns; or saved statistics. */
export type TableInput =
  TableData | GeoJson | FileInput | SavedStatistics | readonly (FileInput | SavedStatistics)[];

export interface Cancellable {
  /** Stops the reading of files, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** What steers the tuning, of which a model's settings keep only the outcome. */
const TUNING_OPTIONS = [
  ...GRID_OPTIONS,
  "refit",
  ...optionNames(({ group }) => group === "tuning"),
];

export async function readTable(
  data: unknown,
  options: TableOptions & Cancellable,
  split: SplitSettings | undefined,
  seed: number,
): Promise<Reading> {
  const settings = readTableOptions(options);
  const plan = planGraph(settings, openPath);
  const statistics = await readStatistics(data, {
    ...settings,
    openPath,
    signal: options.signal,
    split,
    needs: { capacity: SAMPLE, seed },
  });
  checkHasRows(statistics);
  const labelled = await buildGraph(verticesOf(statistics), plan);
  const features = chooseFeatures(statistics, settings);
  const dataset = datasetOf(statistics, features, labelled);
  const record = new OriginRecord(data, options);
  const origin = record.origin(TUNING_OPTIONS);
  const inputs = { ...inputsOf(statistics, features, labelled, plan), origin };
  const names = features.columns.map(({ name }) => name);
  return {
    dataset: {
      ...dataset,
      warnings: dataset.warnings.map((warning) => record.withoutPaths(warning)),
    },
    inputs,
    sample:
      statistics.sample && plainSample(arrangeRows(statistics, names, labelled.labels), inputs),
    split:
      statistics.split === undefined
        ? undefined
        : { words: statistics.split, folds: () => foldsOf(statistics, features, dataset) },
  };
}
