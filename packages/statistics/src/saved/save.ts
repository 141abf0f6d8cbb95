import { counted, InputError, messagesOf, scatterOf } from "@slowvary/problem";
import type { Dealing } from "../folds/options.js";
import type { Term } from "../gather/terms.js";
import type { TableStatistics } from "../statistics.js";
import { foldCells, type FoldCell } from "./fold-cells.js";
import { STATISTICS_FORMAT, type SavedStatistics, type StatisticsFile } from "./format.js";

/** About what fits in the longest string that JavaScript allows. */
const MOST_NUMBERS = 20_000_000;

export function saveStatistics(statistics: TableStatistics): SavedStatistics {
  const { terms, sums, split, dealing, lostFolds, ...rest } = statistics;
  const hasFolds = split !== undefined && !lostFolds;
  const cells: readonly FoldCell[] = hasFolds ? foldCells(sums) : sums;
  if ((cells.length * terms.length ** 2) / 2 > MOST_NUMBERS) {
    throw new InputError(
      `The statistics hold more than ${counted(MOST_NUMBERS, "number")}, the limit for saving them. ` +
        `Choose fewer features${hasFolds ? " or --folds" : ""}, save groups of vertices apart, or fit the files directly.`,
      { code: "too-large", option: "features" },
    );
  }
  const description = {
    target: terms[0].column,
    ...rest,
    warnings: [...messagesOf(rest.warnings), ...(lostFolds ? [lostFolds] : [])],
    terms: terms.map(saveTerm),
    folds: hasFolds ? saveFolds(split, dealing, cells) : undefined,
  };
  // Through JSON and back, so that the result shares nothing and holds no undefined.
  const plain = JSON.parse(JSON.stringify(description)) as object;
  return { format: STATISTICS_FORMAT, version: 1, ...plain, cells: cells.map(saveCell) };
}

function saveFolds(
  heldOut: string,
  dealing: Dealing | undefined,
  cells: readonly FoldCell[],
): StatisticsFile["folds"] {
  const { folds, ...how } = dealing ?? {
    folds: cells.reduce((most, { fold = 0 }) => Math.max(most, fold + 1), 2),
  };
  return { count: folds, heldOut, ...how };
}

function saveTerm(term: Term): StatisticsFile["terms"][number] {
  const { column } = term;
  if (term.role === "value") return { column, placeholder: term.placeholder };
  return term.role === "level" ? { column, level: term.level } : { column, missing: true };
}

function saveCell({
  vertex,
  fold,
  count,
  moments,
  place,
}: FoldCell): StatisticsFile["cells"][number] {
  const { rows, mean } = moments;
  const scatter = scatterOf(moments);
  const n = mean.length;
  return {
    vertex,
    ...(fold !== undefined && { fold }),
    rows: count,
    weight: rows,
    means: [...mean],
    scatter: Array.from(mean, (_, i) => [...scatter.subarray(i * n, i * n + i + 1)]),
    ...(place && { place: { x: place.x, y: place.y, weight: place.weight } }),
  };
}
