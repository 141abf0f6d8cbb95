import { buildGraph, planGraph, type GraphPlan } from "@slowvary/graphs";
import { optionNames } from "@slowvary/options";
import type { Dataset, SplitData } from "@slowvary/problem";
import {
  arrangeRows,
  checkHasRows,
  checkSavedFolds,
  chooseFeatures,
  datasetOf,
  foldsOf,
  holdTable,
  inputsOf,
  OriginRecord,
  readTableOptions,
  verticesOf,
} from "@slowvary/statistics";
import type {
  DealingOptions,
  SavedStatistics,
  SplitSettings,
  TableOptions,
  TableStatistics,
} from "@slowvary/statistics";
import { openPath, type FileInput, type GeoJson, type TableData } from "@slowvary/table";
import { formOption, needsOf, needsRows } from "../forms/form.js";
import type { FitSettings } from "../settings.js";
import { GRID_OPTIONS } from "../tune/grid.js";
import { plainSample, plainSplit, SAMPLE, type Reading } from "./reading.js";
import type { TableReader } from "./table-reader.js";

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
  reader: TableReader,
  options: TableOptions & DealingOptions & Cancellable,
  split: SplitSettings | undefined,
  fit: FitSettings,
): Promise<Reading> {
  const settings = readTableOptions(options);
  const plan = planGraph(settings, openPath);
  const learner = formOption(fit);
  const needs = learner ? needsOf(fit) : { capacity: SAMPLE, seed: fit.seed };
  const { signal } = options;
  const statistics = await reader.read({ ...settings, openPath, signal, split, needs });
  checkHasRows(statistics);
  if (learner && !statistics.sample) throw needsRows(learner);
  const labelled = await buildGraph(
    verticesOf(statistics),
    fit.auto ? roundTheYear(plan, statistics) : plan,
  );
  const record = new OriginRecord(data, options);
  const origin = record.origin(TUNING_OPTIONS);
  const withoutPaths = (dataset: Dataset): Dataset => ({
    ...dataset,
    warnings: dataset.warnings.map((warning) => record.withoutPaths(warning)),
  });
  const splitInto = (parts: () => SplitData[]): Reading["split"] =>
    statistics.split === undefined ? undefined : plainSplit(statistics.split, parts);

  if (learner) {
    const { held, frame } = holdTable(statistics, settings, labelled);
    const inputs = {
      ...inputsOf(statistics, { columns: [] }, labelled, plan),
      exposure: held.exposure,
      origin,
    };
    return { dataset: withoutPaths(frame), inputs, held, split: splitInto(() => []) };
  }
  const features = chooseFeatures(statistics, settings);
  const dataset = datasetOf(statistics, features, labelled);
  const inputs = { ...inputsOf(statistics, features, labelled, plan), origin };
  const names = features.columns.map(({ name }) => name);
  return {
    dataset: withoutPaths(dataset),
    inputs,
    sample:
      statistics.sample && plainSample(arrangeRows(statistics, names, labelled.labels), inputs),
    split: splitInto(() => {
      checkSavedFolds(statistics, options);
      return foldsOf(statistics, features, dataset);
    }),
  };
}

/** December is next to January, unless the user has said how the vertices are joined. */
function roundTheYear(plan: GraphPlan, { by }: TableStatistics): GraphPlan {
  const isSeasonal = by?.part === "month" || by?.part === "week";
  const isGiven = plan.kind ?? plan.knn ?? plan.radius ?? plan.links;
  return isSeasonal && !isGiven ? { ...plan, kind: "cycle" } : plan;
}
