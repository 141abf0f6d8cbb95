import { forestOf, smoothOf, type Regression } from "@slowvary/problem";

/**
 * At least eᵀ(weight · L)⁺e, for a balanced residual e. That is the least energy of a flow that
 * carries e over the edges, so the flow on a spanning tree gives a bound. It spends e.
 */
export function interceptSlack(regression: Omit<Regression, "vertices">, e: Float64Array): number {
  const weight = smoothOf(regression, regression.intercept!);
  if (weight === 0) return 0;
  const { trees, parent } = forestOf(regression.graph);
  let energy = 0;
  for (const tree of trees) {
    for (let i = tree.length - 1; i > 0; i--) {
      energy += e[tree[i]] ** 2;
      e[parent[tree[i]]] += e[tree[i]];
    }
  }
  return energy / weight;
}
