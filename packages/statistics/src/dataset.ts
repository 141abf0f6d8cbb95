import { mergePoints } from "@slowvary/graphs";
import type { GraphPlan, LabelledGraph, MeanPoint, SeenVertices } from "@slowvary/graphs";
import {
  checkSize,
  counted,
  createWarning,
  emptyMoments,
  heldRows,
  InputError,
  mapMoments,
  mergeMoments,
  messagesOf,
  quote,
} from "@slowvary/problem";
import type { Dataset, Moments, Warning } from "@slowvary/problem";
import { keyOf } from "@slowvary/table";
import type { Features } from "./features.js";
import type { Inputs } from "./inputs.js";
import type { TableStatistics } from "./statistics.js";

/** How many vertices a new place draws on, unless the graph is of K nearest neighbours. */
const NEAREST = 3;

function droppedWarnings({ dropped, terms, by }: TableStatistics): Warning[] {
  const reasons: [count: number, reason: string, option: string, column?: string][] = [
    [dropped.target, `with no ${quote(terms[0].column)}`, "target", terms[0].column],
    [dropped.vertex, `with no ${quote(by?.column)} (empty, or spelled like NA)`, "by", by?.column],
    [dropped.weight, "with a weight that is 0 or missing", "weights"],
    [dropped.exposure ?? 0, "with no exposure", "exposure"],
  ];
  return reasons
    .filter(([count]) => count > 0)
    .map(([count, reason, option, column]) =>
      createWarning(`Dropped ${counted(count, "row")} ${reason}.`, {
        code: "dropped-rows",
        option,
        column,
      }),
    );
}

export function checkHasRows(statistics: TableStatistics): void {
  if (statistics.sums.length > 0) return;
  const reasons = droppedWarnings(statistics);
  if (reasons.length === 0) throw new InputError("The table has no rows.", { code: "no-data" });
  const [{ option, column }] = reasons;
  throw new InputError(`No row is left to fit. ${messagesOf(reasons).join(" ")}`, {
    code: "no-data",
    option,
    column,
  });
}

/** The labels, places and maps that the graph is built on. */
export function verticesOf({ by, sums, coordinates, maps }: TableStatistics): SeenVertices {
  const points = new Map<string, MeanPoint>();
  for (const { vertex, place } of sums) {
    if (place) points.set(keyOf(vertex), mergePoints(points.get(keyOf(vertex)), place));
  }
  const places = coordinates && { columns: coordinates, points };
  return { by, labels: sums.map(({ vertex }) => vertex), places, maps };
}

/** The index of each of the sums' vertices among the labels. */
export function indicesOf({ sums }: TableStatistics, labels: readonly string[]): number[] {
  const indices = new Map(labels.map((label, t) => [keyOf(label), t]));
  return sums.map(({ vertex }) => indices.get(keyOf(vertex))!);
}

/** Merges each vertex's sums, as moments of the features. It spends them, but not their buckets. */
export function datasetOf(
  statistics: TableStatistics,
  features: Features,
  labelled: LabelledGraph,
): Dataset {
  const { labels, graph, graphKind } = labelled;
  const indices = indicesOf(statistics, labels);
  const counts = labels.map(() => 0);
  statistics.sums.forEach(({ count }, k) => (counts[indices[k]] += count));
  const columns = features.combinations.length;
  const held = counts.reduce((sum, count) => sum + heldRows(count, columns), 0);
  checkSize(labels.length, features.names.length, columns, held);

  const convert = mapMoments(features.combinations, { consume: true });
  const found = new Array<Moments | undefined>(labels.length);
  statistics.sums.forEach((sums, k) => {
    const [earlier, moments] = [found[indices[k]], convert(sums.moments)];
    if (earlier) mergeMoments(earlier, [moments]);
    else found[indices[k]] = moments;
  });
  const { target, vertex, weight, exposure = 0 } = statistics.dropped;
  return {
    target: statistics.terms[0].column,
    features: features.names,
    included: features.included,
    labels,
    graph,
    graphKind,
    moments: labels.map((_, t) => found[t] ?? emptyMoments(columns)),
    counts,
    droppedRows: target + vertex + weight + exposure,
    warnings: [
      ...statistics.warnings,
      ...droppedWarnings(statistics),
      ...features.warnings,
      ...labelled.warnings,
    ],
  };
}

export function inputsOf(
  { by, spelling }: TableStatistics,
  { columns }: Pick<Features, "columns">,
  { places, outlines }: LabelledGraph,
  { knn }: GraphPlan,
): Inputs {
  if (!places) return { by, columns, spelling, outlines };
  const points = [...places.points].map(([label, { x, y }]) => ({ label, x, y }));
  return {
    by,
    columns,
    spelling,
    outlines,
    places: { columns: places.columns, nearest: knn ?? NEAREST, points },
  };
}
