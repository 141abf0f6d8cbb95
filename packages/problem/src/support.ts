import type { Graph } from "./graph.js";
import type { Budgets, Problem } from "./problem.js";

/** For each vertex, the indices of its selected features, ascending. */
export type Support = readonly (readonly number[])[];

/** The support of the entries of z above a threshold. */
export function supportOf(z: ArrayLike<number>, features: number, threshold = 0): number[][] {
  const support: number[][] = [];
  for (let at = 0; at < z.length; at += features) {
    const selected: number[] = [];
    for (let d = 0; d < features; d++) if (z[at + d] > threshold) selected.push(d);
    support.push(selected);
  }
  return support;
}

/** Spreads values that are listed in the support's order, or else ones, over all coefficients. */
export function spread(support: Support, features: number, values?: Float64Array): Float64Array {
  const all = new Float64Array(support.length * features);
  let k = 0;
  for (let t = 0; t < support.length; t++) {
    for (const d of support[t]) all[t * features + d] = values ? values[k++] : 1;
  }
  return all;
}

/** The inverse of `spread`: the entries on the support, in its order. */
export function gather(support: Support, features: number, all: ArrayLike<number>): Float64Array {
  const values = new Float64Array(support.reduce((sum, selected) => sum + selected.length, 0));
  let k = 0;
  for (let t = 0; t < support.length; t++) {
    for (const d of support[t]) values[k++] = all[t * features + d];
  }
  return values;
}

/** The features used anywhere, ascending. */
export function usedFeatures(support: Support): number[] {
  const used = new Set<number>();
  for (const selected of support) for (const d of selected) used.add(d);
  return [...used].sort((a, b) => a - b);
}

/** The least budgets that a support meets. */
export function budgetsUsed(graph: Pick<Graph, "edges">, support: Support): Budgets {
  let changes = 0;
  for (const [s, t] of graph.edges) {
    const [a, b] = [support[s], support[t]];
    changes += a.length + b.length;
    for (let i = 0, j = 0; i < a.length; i++) {
      while (j < b.length && b[j] < a[i]) j++;
      if (j < b.length && b[j] === a[i]) changes -= 2;
    }
  }
  const local = support.reduce((most, selected) => Math.max(most, selected.length), 0);
  return { local, global: usedFeatures(support).length, changes };
}

export function meetsBudgets(problem: Problem, support: Support): boolean {
  const { local, global, changes } = budgetsUsed(problem.graph, support);
  return local <= problem.local && global <= problem.global && changes <= problem.changes;
}
