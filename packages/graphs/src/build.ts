import {
  checkSize,
  counted,
  createGraph,
  createWarning,
  graphOfKind,
  InputError,
  LIMITS,
  quote,
  quoteList,
} from "@slowvary/problem";
import type { Edge, Graph, GraphKind, Warning } from "@slowvary/problem";
import { keyOf, type GeoJson } from "@slowvary/table";
import { isGeographic } from "./geometry.js";
import type { Grouping } from "./grouping.js";
import type { Links } from "./links.js";
import { NearestPoints } from "./nearest.js";
import { orderLabels, type Ordering } from "./order.js";
import { outlinesOf, type Outlines } from "./outlines.js";
import { readPlaces, type Places } from "./places.js";
import type { GraphPlan } from "./plan.js";
import { readLinks } from "./read-links.js";

/** The vertices, in order, and how they are joined. */
export interface LabelledGraph {
  readonly labels: readonly string[];
  readonly graph: Graph;
  readonly graphKind: string;
  readonly places?: Places;
  readonly outlines?: Outlines;
  readonly warnings: readonly Warning[];
}

/** What a table's rows showed of the vertices. */
export interface SeenVertices {
  readonly by: Grouping | null;
  /** May repeat. */
  readonly labels: readonly string[];
  readonly places?: Places;
  /** The tables that were GeoJSON, whose polygons can be drawn. */
  readonly maps?: readonly GeoJson[];
}

export async function buildGraph(seen: SeenVertices, plan: GraphPlan): Promise<LabelledGraph> {
  const { by } = seen;
  const ordering = orderLabels(distinctLabels(seen.labels), by);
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
  const places = plan.places === undefined ? seen.places : await readPlaces(plan.places, by.column);
  const links = plan.links === undefined ? undefined : await readLinks(plan.links, by.column);
  const joined = links
    ? linkedGraph(ordering.labels, links, by)
    : (plan.knn ?? plan.radius)
      ? nearbyGraph(ordering.labels, plan, places)
      : plainGraph(ordering, plan.kind, by);
  const maps = links?.map ? [links.map] : by.part || by.bins ? [] : (seen.maps ?? []);
  return { ...joined, places, outlines: outlinesOf(maps, by.column, joined.labels) };
}

/** Of "007" and "7", the first. */
function distinctLabels(labels: readonly string[]): string[] {
  const first = new Map<string, string>();
  for (const label of labels) if (!first.has(keyOf(label))) first.set(keyOf(label), label);
  return [...first.values()];
}

export function checkEdgeCount(edges: number): void {
  if (edges <= LIMITS.edges) return;
  throw new InputError(
    `The graph has more than ${counted(LIMITS.edges, "edge")}, which is the limit. Choose a sparser --graph.`,
    { code: "too-large", option: "graph" },
  );
}

function plainGraph(
  { labels, basis }: Ordering,
  given: GraphKind | undefined,
  by: Grouping,
): LabelledGraph {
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

function isolatedWarning(labels: readonly string[], reason: string, option: string): Warning[] {
  if (labels.length === 0) return [];
  return [
    createWarning(
      `No neighbours for ${counted(labels.length, "vertex", "vertices")} ${reason}: ${quoteList(labels, 5)}.`,
      { code: "isolated-vertices", option },
    ),
  ];
}

/** Whether an edge list's first row joins two vertices, and so is no header. */
function isEdge(header: readonly string[], known: ReadonlySet<string>): boolean {
  return keyOf(header[0]) !== keyOf(header[1]) && header.some((label) => known.has(keyOf(label)));
}

function linkedGraph(observed: readonly string[], links: Links, by: Grouping): LabelledGraph {
  const { source, file, header = [], warnings } = links;
  const spelled = new Map([...links.labels, ...observed].map((label) => [keyOf(label), label]));
  const headless = header.length > 0 && isEdge(header, new Set(spelled.keys()));
  if (headless)
    warnings.push(
      createWarning(`${source} has no header, so its first row was read as an edge.`, {
        code: "guessed",
        option: "graph",
        file,
      }),
    );
  for (const label of headless ? header : []) {
    if (!spelled.has(keyOf(label))) spelled.set(keyOf(label), label);
  }
  const pairs = headless ? [header, ...links.pairs] : links.pairs;
  const named = new Set([...(headless ? header : []), ...links.labels].map(keyOf));
  const absent = observed.filter((label) => !named.has(keyOf(label)));
  if (absent.length === observed.length && named.size > 0) {
    throw new InputError(
      `No label in ${source} (${quoteList([...named], 3)}) is a value of ${quote(by.column)} (${quoteList(observed, 3)}).`,
      { code: "bad-graph", option: "graph", file },
    );
  }

  // Text has no order of its own, so it keeps the file's.
  const all = [...[...named].map((key) => spelled.get(key)!), ...absent];
  const ordering = orderLabels(all, by);
  const labels = ordering.basis === "alphabet" ? all : ordering.labels;
  if (by.bins && labels.length > observed.length) {
    throw new InputError(
      `Some labels in ${source} are not bins. The bins are ${quoteList(observed)}.`,
      { code: "bad-graph", option: "graph", file },
    );
  }
  checkSize(labels.length, 0);
  checkEdgeCount(pairs.length / 2);
  const indices = new Map(labels.map((label, t) => [keyOf(label), t]));
  const edges = pairs.map((pair) => pair.map((label) => indices.get(keyOf(label))!));
  return {
    labels,
    graph: createGraph(labels.length, edges),
    graphKind: "edges",
    warnings: [...warnings, ...isolatedWarning(absent, `missing from ${source}`, "graph")],
  };
}

/** Two vertices are joined if either is among the other's nearest. */
function nearbyGraph(
  labels: readonly string[],
  { knn, radius }: GraphPlan,
  places: Places | undefined,
): LabelledGraph {
  const graphKind = knn ? `knn=${knn}` : `radius=${radius}`;
  if (!places) {
    throw new InputError(
      `--graph ${graphKind} needs --coordinates: two columns, or a table of vertices.`,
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
