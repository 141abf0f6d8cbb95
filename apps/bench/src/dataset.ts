import { createGraph, type Dataset, type Edge, type Moments } from "@slowvary/problem";

/** Each vertex's moments as an unnamed dataset, for work below `fit`. */
export function datasetOfMoments(moments: readonly Moments[], edges: readonly Edge[]): Dataset {
  return {
    target: "y",
    features: Array.from({ length: moments[0].mean.length - 1 }, (_, d) => `x${d}`),
    labels: moments.map((_, t) => String(t)),
    graph: createGraph(moments.length, edges),
    graphKind: "edges",
    moments,
    counts: moments.map(({ rows }) => rows),
    included: [],
    droppedRows: 0,
    warnings: [],
  };
}
