import {
  components,
  createGraph,
  mergeVertices,
  smoothOf,
  spread,
  squaresOf,
  tighten,
} from "@slowvary/problem";
import type { Problem } from "@slowvary/problem";
import { unchanged, type Surrogate } from "./surrogate.js";

/**
 * An η such that copying one vertex's coefficients to all of its component raises no model's objective
 * by more than that share. With e a vertex's difference from that one, Cauchy and Schwarz give
 * eᵀ(Gₜ + ridge)e ≤ Σ_d (Gₜ + ridge)_dd / smooth_d · (the edges between them) · (the whole smoothing term).
 */
export function collapseLoss(problem: Problem): number {
  const { features: D, vertices, graph, ridge, local } = problem;
  const distance = new Int32Array(graph.size).fill(-1);
  let loss = 0;
  for (const component of components(graph)) {
    distance[component[0]] = 0;
    for (const t of component) {
      for (const s of graph.neighbours[t]) if (distance[s] < 0) distance[s] = distance[t] + 1;
      if (distance[t] === 0) continue;
      let [sum, largest] = [0, 0];
      for (let d = 0; d < D; d++) {
        const term = (squaresOf(vertices[t], d) + ridge) / smoothOf(problem, d);
        sum += term;
        largest = Math.max(largest, term);
      }
      // The difference involves two supports at most.
      loss += distance[t] * Math.min(sum, 2 * local * largest);
    }
  }
  return loss;
}

/** Each component as one vertex, which is what an infinite weight makes of it. */
export function collapsed(problem: Problem, loss: number): Surrogate {
  const { features: D, graph, intercept, required, local, global } = problem;
  const parts = components(graph);
  const fewest = parts.reduce((least, { length }) => Math.min(least, length), Infinity);
  const owner = new Array<number>(graph.size);
  const vertices = parts.map((part, c) => {
    for (const t of part) owner[t] = c;
    const own = part.map((t) => problem.vertices[t]);
    const [{ gram, xy, yy }] = mergeVertices({ features: D, graph, vertices: own }).vertices;
    // Each of its vertices pays the ridge.
    const excess = (part.length - fewest) * problem.ridge;
    for (let d = 0; d < D; d++) if (d !== intercept) gram[d * D + d] += excess;
    return { gram, xy, yy };
  });
  const pooled = tighten({
    ...{ features: D, graph: createGraph(parts.length, []), vertices, intercept, required },
    ...{ ridge: fewest * problem.ridge, smooth: 0, local, global, changes: 0 },
  });
  return {
    ...unchanged(pooled),
    share: 1 / (1 + loss),
    reduce: (support) => parts.map(([first]) => support[first]),
    restore({ support, coefficients }) {
      const beta = spread(support, D, coefficients);
      const own = support.map((selected, c) => selected.map((d) => beta[c * D + d]));
      return {
        support: owner.map((c) => support[c]),
        coefficients: Float64Array.from(owner.flatMap((c) => own[c])),
      };
    },
  };
}
