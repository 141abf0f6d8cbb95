import {
  createGraph,
  createWarning,
  graphOfKind,
  InputError,
  quote,
  quoteList,
} from "@slowvary/problem";
import type { Edge, GraphKind } from "@slowvary/problem";
import { keyOf, type GeoJson } from "@slowvary/table";
import { isGeographic } from "./geometry.js";
import type { Grouping } from "./grouping.js";
import { checkEdgeCount } from "./limits.js";
import { isolatedWarning, linkedGraph, type JoinedLabels } from "./linked.js";
import { NearestPoints } from "./nearest.js";
import { orderLabels, type Ordering } from "./order.js";
import { outlinesOf, type Outlines } from "./outlines.js";
import { placesOfRegions, readPlaces, type Places } from "./places.js";
import type { GraphPlan } from "./plan.js";
import { withLabels } from "./positions.js";
import { readLinks } from "./read-links.js";
import { regionsOfTables } from "./regions.js";
import { fromSideFile } from "./side-file.js";
import { VertexNames } from "./vertex-names.js";

/** A graph with what is known of where its vertices are. */
export interface LabelledGraph extends JoinedLabels {
  readonly places?: Places;
  readonly outlines?: Outlines;
}

/** What a table's rows showed of the vertices. */
export interface SeenVertices {
  readonly by: Grouping | null;
  /** In the order of their first rows. May repeat. */
  readonly labels: readonly string[];
  readonly places?: Places;
  /** The tables that were GeoJSON, whose geometry places the vertices. */
  readonly maps?: readonly GeoJson[];
}

export async function buildGraph(seen: SeenVertices, plan: GraphPlan): Promise<LabelledGraph> {
  const { by } = seen;
  const observed = distinctLabels(seen.labels);
  const ordering = orderLabels(observed, by);
  if (!by) {
    if (plan.links ?? plan.knn ?? plan.radius) {
      throw new InputError("--graph needs --by, which says what the vertices are.", {
        code: "missing-option",
        option: "by",
      });
    }
    return {
      labels: ordering.labels,
      graph: graphOfKind("none", 1),
      graphKind: "none",
      warnings: [],
    };
  }
  const names = new VertexNames(by.column, observed);
  const isNearby = Boolean(plan.knn ?? plan.radius);
  const own = by.part || by.bins ? [] : regionsOfTables(seen.maps ?? [], names);
  const { places: given, warnings } =
    plan.places === undefined
      ? { places: seen.places, warnings: [] }
      : await fromSideFile("coordinates", readPlaces(plan.places, names, plan.encoding));
  const places = given ?? (isNearby ? await placesOfRegions(own) : undefined);
  const links =
    plan.links === undefined
      ? undefined
      : await fromSideFile("graph", readLinks(plan.links, names, plan.encoding));
  const joined = links
    ? linkedGraph(ordering.labels, withLabels(links, names, ordering.labels), by)
    : isNearby
      ? nearbyGraph(ordering.labels, plan, places)
      : plainGraph(ordering, plan.kind, by);
  const outlines = [links?.regions, own, given?.regions].reduce<Outlines | undefined>(
    (found, regions = []) => found ?? outlinesOf(regions, joined.labels),
    undefined,
  );
  return { ...joined, places, outlines, warnings: [...warnings, ...joined.warnings] };
}

/** Of "007" and "7", the first. */
function distinctLabels(labels: readonly string[]): string[] {
  const first = new Map<string, string>();
  for (const label of labels) if (!first.has(keyOf(label))) first.set(keyOf(label), label);
  return [...first.values()];
}

function plainGraph(
  { labels, basis }: Ordering,
  given: GraphKind | undefined,
  by: Grouping,
): JoinedLabels {
  if (!given && basis !== "value" && labels.length > 1) {
    throw new InputError(
      `The values of ${quote(by.column)} are text (${quoteList(labels, 3)}), so say how they are joined:`,
      {
        code: "missing-option",
        option: "graph",
        column: by.column,
        advice: "--graph complete, none, chain, cycle, knn=K, radius=R, or a file of edges.",
      },
    );
  }
  const kind = given ?? (by.part === "hour" || by.part === "weekday" ? "cycle" : "chain");
  if (kind === "complete") checkEdgeCount((labels.length * (labels.length - 1)) / 2);
  const arbitrary =
    basis === "alphabet" && labels.length > 2 && (kind === "chain" || kind === "cycle");
  const warnings = arbitrary
    ? [
        createWarning(
          `The ${kind} runs in alphabetical order (${quoteList(labels, 4)}). For another, give --graph a file of edges.`,
          { code: "guessed", option: "graph", column: by.column },
        ),
      ]
    : [];
  return { labels, graph: graphOfKind(kind, labels.length), graphKind: kind, warnings };
}

/** Two vertices are joined if either is among the other's nearest. */
function nearbyGraph(
  labels: readonly string[],
  { knn, radius }: GraphPlan,
  places: Places | undefined,
): JoinedLabels {
  const graphKind = knn ? `knn=${knn}` : `radius=${radius}`;
  if (!places) {
    throw new InputError(
      `--graph ${graphKind} needs --coordinates: two columns, a table of vertices or a map.`,
      { code: "missing-option", option: "coordinates" },
    );
  }
  const located = [...labels.keys()].filter((t) => places.points.has(keyOf(labels[t])));
  if (located.length === 0) {
    throw new InputError(
      `--coordinates gives a position to none of the vertices (${quoteList(labels, 3)}).`,
      { code: "bad-graph", option: "coordinates" },
    );
  }
  const points = located.map((t) => places.points.get(keyOf(labels[t]))!);
  const search = new NearestPoints(points, isGeographic(places.columns));
  const edges: Edge[] = [];
  points.forEach((point, k) => {
    const others = search
      .nearest(point, (knn ?? points.length) + 1, radius)
      .filter(({ index }) => index !== k);
    for (const { index } of others.slice(0, knn)) edges.push([located[k], located[index]]);
    checkEdgeCount(edges.length / 2);
  });
  const graph = createGraph(labels.length, edges);
  const unplaced = labels.filter((label) => !places.points.has(keyOf(label)));
  const remote = radius
    ? located.filter((t) => graph.neighbours[t].length === 0).map((t) => labels[t])
    : [];
  const warnings = [
    ...isolatedWarning(unplaced, "without coordinates", "coordinates"),
    ...isolatedWarning(remote, `at ${graphKind}`, "graph"),
  ];
  return { labels, graph, graphKind, warnings };
}
