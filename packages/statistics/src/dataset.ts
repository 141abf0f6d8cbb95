import { mergePoints } from "@slowvary/graphs";
import type { GraphPlan, LabelledGraph, MeanPoint, SeenVertices } from "@slowvary/graphs";
import {
  checkSize,
  counted,
  createWarning,
  emptyMoments,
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

/**
 * Merges each vertex's sums, as moments of the features. The sums need not be those that the
 * features were chosen on, so held-out sums can be scored. With `consume`, they are spent.
 */
export function datasetOf(
  statistics: TableStatistics,
  features: Features,
  labelled: LabelledGraph,
  { consume }: { consume: boolean },
): Dataset {
  const { labels, graph, graphKind } = labelled;
  checkSize(labels.length, features.names.length);
  const indices = new Map(labels.map((label, t) => [keyOf(label), t]));
  const convert = mapMoments(features.combinations, { consume });
  const found: (Moments | undefined)[] = [];
  const counts = labels.map(() => 0);
  for (const sums of statistics.sums) {
    const t = indices.get(keyOf(sums.vertex))!;
    const [earlier, moments] = [found[t], convert(sums.moments)];
    if (earlier) mergeMoments(earlier, moments);
    else found[t] = moments;
    counts[t] += sums.count;
  }
  const { target, vertex, weight } = statistics.dropped;
  return {
    target: statistics.terms[0].column,
    features: features.names,
    included: features.included,
    labels,
    graph,
    graphKind,
    moments: labels.map((_, t) => found[t] ?? emptyMoments(features.combinations.length)),
    counts,
    droppedRows: target + vertex + weight,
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
  { columns }: Features,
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
