import {
  checkCount,
  checkPositive,
  checkWithin,
  GRAPH_KINDS,
  InputError,
  quote,
} from "@slowvary/problem";
import type { GraphKind } from "@slowvary/problem";
import type { ByteSource, OpenPath } from "@slowvary/table";

/** The graph and coordinates that were asked for. Checked before any row is read. */
export interface GraphPlan {
  readonly kind?: GraphKind;
  /** One of these two, for a graph of nearby vertices. */
  readonly knn?: number;
  readonly radius?: number;
  /** Pairs of labels, GeoJSON or a file. */
  readonly links?: unknown;
  /** A table or file of vertices. */
  readonly places?: unknown;
  /** The table's, which these files share unless they are Unicode. */
  readonly encoding?: string;
}

interface GraphOptions {
  readonly graph?: unknown;
  readonly coordinateTable?: unknown;
  readonly encoding?: string;
}

export function planGraph(options: GraphOptions, openPath: OpenPath): GraphPlan {
  return { ...planSources(options, openPath), encoding: options.encoding };
}

function planSources({ graph, coordinateTable }: GraphOptions, openPath: OpenPath): GraphPlan {
  const places = typeof coordinateTable === "string" ? openPath(coordinateTable) : coordinateTable;
  if (typeof graph !== "string") return { links: graph, places };
  const kind = GRAPH_KINDS.find((name) => name === graph);
  if (kind) return { kind, places };
  const [, rule, text] = /^(knn|radius)=(.*)$/.exec(graph) ?? [];
  const value = Number.isNaN(parseFloat(text) + Number(text)) ? text : Number(text);
  if (rule === "knn")
    return { knn: checkWithin("graph", () => checkCount("K in knn=K", value, 1)), places };
  if (rule === "radius")
    return { radius: checkWithin("graph", () => checkPositive("R in radius=R", value)), places };
  return { links: openGraphFile(graph, openPath), places };
}

function openGraphFile(path: string, openPath: OpenPath): ByteSource {
  try {
    return openPath(path);
  } catch (cause) {
    // With no extension and no folder, it is more likely a misspelled kind.
    if (/[./\\]/.test(path)) throw cause;
    throw new InputError(
      `graph must be ${GRAPH_KINDS.join(", ")}, knn=K, radius=R or a file, but is ${quote(path)}.`,
      { code: "bad-option", option: "graph", cause },
    );
  }
}
