import { counted, InputError, LIMITS } from "@slowvary/problem";

export function checkEdgeCount(edges: number): void {
  if (edges <= LIMITS.edges) return;
  throw new InputError(
    `The graph has more than ${counted(LIMITS.edges, "edge")}, which is the limit. Choose a sparser --graph.`,
    { code: "too-large", option: "graph" },
  );
}
