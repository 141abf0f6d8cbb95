import { buildGraph, type GraphPlan, type LabelledGraph } from "../src/index.js";
import type { GeoJson } from "@slowvary/table";

export interface Built extends LabelledGraph {
  /** As "a-b", each sorted, in order. */
  readonly edges: string[];
  /** All the warnings' text. */
  readonly said: string;
}

export async function build(
  labels: readonly (string | number)[],
  plan: GraphPlan,
  maps?: GeoJson[],
): Promise<Built> {
  const built = await buildGraph(
    { by: { column: "zone" }, labels: labels.map(String), maps },
    plan,
  );
  const edges = built.graph.edges.map((edge) =>
    edge
      .map((t) => built.labels[t])
      .sort()
      .join("-"),
  );
  return {
    ...built,
    edges: edges.sort(),
    said: built.warnings.map(({ message }) => message).join("\n"),
  };
}
