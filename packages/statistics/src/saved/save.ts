import { counted, InputError, messagesOf, scatterOf } from "@slowvary/problem";
import type { Term } from "../gather/terms.js";
import type { TableStatistics, VertexSums } from "../statistics.js";
import { STATISTICS_FORMAT, type SavedStatistics, type StatisticsFile } from "./format.js";

/** About what fits in the longest string that JavaScript allows. */
const MOST_NUMBERS = 20_000_000;

export function saveStatistics(statistics: TableStatistics): SavedStatistics {
  const { terms, sums, ...rest } = statistics;
  if ((sums.length * terms.length ** 2) / 2 > MOST_NUMBERS) {
    throw new InputError(
      `The statistics hold more than ${counted(MOST_NUMBERS, "number")}, the limit for saving them. ` +
        "Choose fewer features, save groups of vertices apart, or fit the files directly.",
      { code: "too-large", option: "features" },
    );
  }
  const description = {
    target: terms[0].column,
    ...rest,
    warnings: messagesOf(rest.warnings),
    terms: terms.map(saveTerm),
  };
  // Through JSON and back, so that the result shares nothing and holds no undefined.
  const plain = JSON.parse(JSON.stringify(description)) as object;
  return { format: STATISTICS_FORMAT, version: 1, ...plain, cells: sums.map(saveSums) };
}

function saveTerm(term: Term): StatisticsFile["terms"][number] {
  const { column } = term;
  if (term.role === "value") return { column, placeholder: term.placeholder };
  return term.role === "level" ? { column, level: term.level } : { column, missing: true };
}

function saveSums({ vertex, count, moments, place }: VertexSums): StatisticsFile["cells"][number] {
  const { rows, mean } = moments;
  const scatter = scatterOf(moments);
  const n = mean.length;
  return {
    vertex,
    rows: count,
    weight: rows,
    means: [...mean],
    scatter: Array.from(mean, (_, i) => [...scatter.subarray(i * n, i * n + i + 1)]),
    ...(place && { place: { x: place.x, y: place.y, weight: place.weight } }),
  };
}
