import { createGraph } from "@slowvary/problem";
import type { FamilyInstance } from "@slowvary/reference";
import { FAMILIES, rowsOf, tightenFamily, type FamilyProblem } from "../src/index.js";

export function problemOf({ vertices, edges, ...instance }: FamilyInstance): FamilyProblem {
  const samples = vertices.map((vertex) => ({ ...vertex, x: vertex.X.flat() }));
  return tightenFamily({
    ...instance,
    family: FAMILIES[instance.family],
    graph: createGraph(vertices.length, edges),
    rows: rowsOf(samples, instance.features),
  });
}
