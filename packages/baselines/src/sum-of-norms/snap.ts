import type { Edge } from "@slowvary/problem";

/**
 * Makes exact what the penalties have nearly achieved. Feature by feature, vertices joined by
 * differences of zero share their mean, or 0 if the lasso has zeroed any of them.
 */
export function snap(
  beta: Float64Array,
  D: number,
  edges: readonly Edge[],
  differences: Float64Array | undefined,
  shrunk: Float64Array | undefined,
): void {
  const T = beta.length / D;
  const parent = new Int32Array(T);
  const [sum, count, zeroed] = [new Float64Array(T), new Int32Array(T), new Uint8Array(T)];
  const find = (t: number): number => {
    while (parent[t] !== t) t = parent[t] = parent[parent[t]];
    return t;
  };
  for (let d = 0; d < D; d++) {
    for (let t = 0; t < T; t++) parent[t] = t;
    for (const list of [sum, count, zeroed]) list.fill(0);
    for (let e = 0; differences && e < edges.length; e++) {
      if (differences[e * D + d] === 0) parent[find(edges[e][0])] = find(edges[e][1]);
    }
    for (let t = 0; t < T; t++) {
      const root = find(t);
      sum[root] += beta[t * D + d];
      count[root]++;
      if (shrunk?.[t * D + d] === 0) zeroed[root] = 1;
    }
    for (let t = 0; t < T; t++) {
      const root = find(t);
      beta[t * D + d] = zeroed[root] ? 0 : sum[root] / count[root];
    }
  }
}
