// A smoothed intercept has no ridge, so its residual needs a bound of its own.
import { multiplyGrams, ridgeAt, sumsOf, type SharedFit } from "@slowvary/oracle/core";
import { components, smoothOf, type Graph, type Regression } from "@slowvary/problem";

/** Each component in breadth-first order, and each vertex's parent in that order's spanning tree. */
interface Forest {
  readonly trees: readonly (readonly number[])[];
  readonly parent: Int32Array;
}

const forests = new WeakMap<Graph, Forest>();

function forestOf(graph: Graph): Forest {
  let forest = forests.get(graph);
  if (forest) return forest;
  const trees = components(graph);
  const parent = new Int32Array(graph.size).fill(-1);
  for (const tree of trees) {
    for (const t of tree)
      for (const s of graph.neighbours[t]) if (parent[s] < 0 && s !== tree[0]) parent[s] = t;
  }
  forests.set(graph, (forest = { trees, parent }));
  return forest;
}

/** Moves the intercept on each component until its residual sums to 0 there. Unsmoothed, each vertex is one. */
export function balanceIntercept(regression: Regression, fit: SharedFit): SharedFit {
  const { intercept, graph, features: D } = regression;
  if (intercept === undefined) return fit;
  const { xy, squares } = sumsOf(regression);
  const [k, place] = [fit.features.length, fit.features.indexOf(intercept)];
  const fitted = multiplyGrams(regression, fit.features, fit.coefficients, [intercept]);
  const coefficients = fit.coefficients.slice();
  const groups =
    smoothOf(regression, intercept) > 0
      ? forestOf(graph).trees
      : graph.neighbours.map((_, t) => [t]);
  for (const group of groups) {
    let residual = 0;
    let curvature = 0;
    for (const t of group) {
      const rows = squares[t * D + intercept];
      const pin = rows > 0 ? 0 : ridgeAt(regression, t, intercept);
      residual += xy[t * D + intercept] - fitted[t] - pin * coefficients[t * k + place];
      curvature += rows + pin;
    }
    for (const t of group) coefficients[t * k + place] += residual / curvature;
  }
  return { ...fit, coefficients };
}

/**
 * At least eᵀ(weight · L)⁺e, for a balanced residual e. That is the least energy of a flow that
 * carries e over the edges, so the flow on a spanning tree gives a bound. It spends e.
 */
export function interceptSlack(regression: Regression, e: Float64Array): number {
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
