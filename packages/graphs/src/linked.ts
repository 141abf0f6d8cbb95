import {
  checkSize,
  components,
  counted,
  createGraph,
  createWarning,
  quote,
  quoteList,
} from "@slowvary/problem";
import type { Graph, Warning } from "@slowvary/problem";
import { keyOf } from "@slowvary/table";
import type { Grouping } from "./grouping.js";
import { checkEdgeCount } from "./limits.js";
import { badGraph, type Links } from "./links.js";
import { orderLabels } from "./order.js";

/** The vertices, in order, and how they are joined. */
export interface JoinedLabels {
  readonly labels: readonly string[];
  readonly graph: Graph;
  readonly graphKind: string;
  readonly warnings: readonly Warning[];
}

export function isolatedWarning(
  labels: readonly string[],
  reason: string,
  option: string,
  more = "",
): Warning[] {
  if (labels.length === 0) return [];
  return [
    createWarning(
      `No neighbours for ${counted(labels.length, "vertex", "vertices")} ${reason}: ${quoteList(labels, 5)}.${more}`,
      { code: "isolated-vertices", option },
    ),
  ];
}

/** The graph on the table's vertices and on those that only the links name. */
export function linkedGraph(observed: readonly string[], links: Links, by: Grouping): JoinedLabels {
  const { source, pairs, warnings } = links;
  const spelled = new Map([...links.labels, ...observed].map((label) => [keyOf(label), label]));
  const named = new Set(links.labels.map(keyOf));
  const absent = observed.filter((label) => !named.has(keyOf(label)));
  if (absent.length === observed.length && named.size > 0) {
    throw badGraph(
      links,
      `No label in ${source} (${quoteList([...named], 3)}) is a value of ${quote(by.column)} (${quoteList(observed, 3)}).`,
    );
  }

  // Text has no order of its own, so it keeps the file's.
  const all = [...[...named].map((key) => spelled.get(key)!), ...absent];
  const ordering = orderLabels(all, by);
  const labels = ordering.basis === "alphabet" ? all : ordering.labels;
  if (by.bins && labels.length > observed.length) {
    throw badGraph(
      links,
      `Some labels in ${source} are not bins. The bins are ${quoteList(observed)}.`,
    );
  }
  checkSize(labels.length, 0);
  checkEdgeCount(pairs.length / 2);
  const indices = new Map(labels.map((label, t) => [keyOf(label), t]));
  const edges = pairs.map((pair) => pair.map((label) => indices.get(keyOf(label))!));
  const graph = createGraph(labels.length, edges);
  const pieces = components(graph)
    .map((piece) => piece.map((t) => labels[t]))
    .filter(([label]) => named.has(keyOf(label)));
  return {
    labels,
    graph,
    graphKind: "edges",
    warnings: [
      ...warnings,
      ...piecesWarning(pieces, links),
      ...isolatedWarning(absent, `missing from ${source}`, "graph"),
    ],
  };
}

/** Whoever lists edges may want several pieces, but a map falls apart unseen, at any strait. */
function piecesWarning(pieces: readonly string[][], { source, file, regions }: Links): Warning[] {
  if (pieces.length < 2) return [];
  const islands = pieces.filter(({ length }) => length === 1).flat();
  const advice = regions ? " To join them, use --graph knn=K or a file of edges." : "";
  const count = `falls into ${counted(pieces.length, "piece")}, with no smoothing between them`;
  if (islands.length > 0) {
    return isolatedWarning(islands, `in ${source}`, "graph", ` The graph ${count}.${advice}`);
  }
  if (!regions) return [];
  const smallest = pieces.reduce((a, b) => (b.length < a.length ? b : a));
  const text = `The graph of ${source} ${count}. The smallest is ${quoteList(smallest, 5)}.${advice}`;
  return [createWarning(text, { code: "isolated-vertices", option: "graph", file })];
}
