import { Gatherer, splitterFor } from "@slowvary/statistics";
import type { GatherSettings, RowNeeds, TableStatistics } from "@slowvary/statistics";
import { findColumns } from "@slowvary/table";
import { Folds } from "./folds.js";
import type { Sample } from "./sample.js";
import type { Source } from "./source.js";

/** A sample that was read as a file would be, and the readers that have seen it. */
export interface Sampled {
  readonly sample: Sample;
  readonly gatherer: Gatherer;
  readonly folds: Folds | undefined;
  readonly statistics: TableStatistics;
}

const EVERYTHING = { rows: Infinity, cells: Infinity };

/** It settles what each column holds, how it is spelled, and how the rows are split. */
export function gatherSample(source: Source, sample: Sample, settings: GatherSettings): Sampled {
  const header = source.columns.map(({ name }) => name);
  const among = (option: "features" | "drop" | "categorical"): string[] =>
    findColumns({ columns: header }, settings[option] ?? [], option).filter((name) =>
      sample.columns.includes(name),
    );
  const own = {
    ...settings,
    features: settings.features && among("features"),
    drop: among("drop"),
    categorical: among("categorical"),
  };
  const { split } = settings;
  let folds: Folds | undefined;
  const gatherer = new Gatherer([sample], own, split, needsOf(sample, settings), (...given) => {
    folds = new Folds(splitterFor(...given), sample, split!, source.engine.name);
    return folds.splitter;
  });
  const add = gatherer.open(sample);
  for (const batch of sample.batches) add(batch);
  return { sample, gatherer, folds, statistics: { ...gatherer.finish(sample.warnings), header } };
}

/** A part of the table is held as it is, since the engine will do the summing. */
function needsOf({ isWhole }: Sample, { needs }: GatherSettings): RowNeeds | undefined {
  if (isWhole) return needs;
  return needs && !needs.learning ? needs : { seed: 0, ...needs, capacity: EVERYTHING };
}
