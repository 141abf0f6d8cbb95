import {
  checkSize,
  counted,
  emptyMoments,
  InputError,
  mapMoments,
  mergeMoments,
  quote,
} from "@slowvary/problem";
import type { Dataset, Moments } from "@slowvary/problem";
import type { Features } from "./features.js";
import type { Layout } from "./graphs/layout.js";
import type { GraphPlan } from "./graphs/plan.js";
import type { Inputs } from "./inputs.js";
import type { Summary } from "./summary.js";
import { keyOf } from "./values/labels.js";

/** How many vertices a new place draws on, unless the graph is of K nearest neighbours. */
const NEAREST = 3;

function droppedWarnings({ dropped, terms, by }: Summary): string[] {
  const reasons: [number, string][] = [
    [dropped.target, `with no ${quote(terms[0].column)}`],
    [dropped.vertex, `with no ${quote(by?.column)} (empty, or spelled like NA)`],
    [dropped.weight, "with a weight that is 0 or missing"],
  ];
  return reasons.flatMap(([count, reason]) =>
    count > 0 ? [`Dropped ${counted(count, "row")} ${reason}.`] : [],
  );
}

export function checkHasRows(summary: Summary): void {
  if (summary.cells.length > 0) return;
  const reasons = droppedWarnings(summary);
  throw new InputError(
    reasons.length > 0 ? `No row is left to fit. ${reasons.join(" ")}` : "The table has no rows.",
  );
}

/**
 * Merges each vertex's cells, as moments of the features. The cells need not be those that the
 * features were chosen on, so held-out cells can be scored. With `consume`, they are spent.
 */
export function datasetOf(
  summary: Summary,
  features: Features,
  layout: Layout,
  { consume }: { consume: boolean },
): Dataset {
  const { labels, graph, graphKind } = layout;
  checkSize(labels.length, features.names.length);
  const indices = new Map(labels.map((label, t) => [keyOf(label), t]));
  const convert = mapMoments(features.combinations, { consume });
  const found: (Moments | undefined)[] = [];
  const counts = labels.map(() => 0);
  for (const cell of summary.cells) {
    const t = indices.get(keyOf(cell.vertex))!;
    const [earlier, moments] = [found[t], convert(cell.moments)];
    if (earlier) mergeMoments(earlier, moments);
    else found[t] = moments;
    counts[t] += cell.count;
  }
  const { target, vertex, weight } = summary.dropped;
  return {
    target: summary.terms[0].column,
    features: features.names,
    included: features.included,
    labels,
    graph,
    graphKind,
    moments: labels.map((_, t) => found[t] ?? emptyMoments(features.combinations.length)),
    counts,
    droppedRows: target + vertex + weight,
    warnings: [
      ...summary.warnings,
      ...droppedWarnings(summary),
      ...features.warnings,
      ...layout.warnings,
    ],
  };
}

export function inputsOf(
  { by, spelling }: Summary,
  { columns }: Features,
  { places, outlines }: Layout,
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
