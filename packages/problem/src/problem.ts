import { leastCut, type Graph } from "./graph.js";
import type { Statistics } from "./vertex-statistics.js";

/**
 * The objective Σₜ ‖yᵗ − Xᵗβᵗ‖² + ridge · Σₜ ‖βᵗ‖² + smooth · Σ₍s,t₎ ‖βˢ − βᵗ‖².
 * A vector over all coefficients holds feature d of vertex t at t · features + d.
 */
export interface Regression {
  readonly features: number;
  readonly graph: Graph;
  readonly vertices: readonly Statistics[];
  readonly ridge: number;
  readonly smooth: number;
  /** The index of a column of ones, if there is one: a smoothed intercept, which has no ridge term. */
  readonly intercept?: number;
  /** What the intercept has in place of `smooth`. Default: `smooth`. */
  readonly interceptSmooth?: number;
  /** A weight for each feature, in place of those two. It is 0 where they are. */
  readonly smoothByFeature?: Float64Array;
}

/** The weight on one feature's differences between neighbours. */
export function smoothOf(
  weights: Pick<Regression, "smooth" | "intercept" | "interceptSmooth" | "smoothByFeature">,
  d: number,
): number {
  const { smooth, intercept, interceptSmooth, smoothByFeature } = weights;
  if (smoothByFeature) return smoothByFeature[d];
  return d === intercept ? (interceptSmooth ?? smooth) : smooth;
}

export interface Budgets {
  /** The most features at one vertex. */
  readonly local: number;
  /** The most features over all vertices. */
  readonly global: number;
  /** The most (edge, feature) pairs where only one end uses the feature. */
  readonly changes: number;
}

export interface Problem extends Regression, Budgets {
  /** Features that every vertex uses, `intercept` among them. They count toward the budgets, and fit. */
  readonly required?: readonly number[];
}

/** The same problem with no budget above what the others and the problem's size allow. */
export function tighten(problem: Problem): Problem {
  const { features, graph } = problem;
  const local = Math.min(problem.local, problem.global, features);
  const global = Math.min(problem.global, features, graph.size * local);
  return {
    ...problem,
    local,
    global,
    changes: Math.min(problem.changes, mostChanges(graph, local, global)),
  };
}

/** Whether `global` and `changes` rule out anything that the rest allows, among so many features. */
export function bindingBudgets(
  problem: Problem,
  features: number,
): { limitsGlobal: boolean; limitsChanges: boolean } {
  const { graph, local, global, changes } = problem;
  return {
    limitsGlobal: global < Math.min(features, graph.size * local),
    limitsChanges: changes < mostChanges(graph, local, Math.min(features, global)),
  };
}

function mostChanges(graph: Graph, local: number, global: number): number {
  return graph.edges.length * Math.min(2 * local, global);
}

/**
 * At least the features that any model of a tightened problem uses overall. On a connected graph, each
 * that is not at all vertices changes on a cut's edges, and leaves at most `local` − 1 that are.
 */
export function mostFeatures({ graph, local, global, changes }: Problem): number {
  if (global <= local) return global;
  const cut = leastCut(graph);
  return cut === 0 ? global : Math.min(global, local + Math.max(0, Math.floor(changes / cut) - 1));
}

/** Whether some best model has one support at all vertices. It takes a tightened problem. */
export function sharesSupport(problem: Problem): boolean {
  return mostFeatures(problem) <= problem.local;
}

/** The objective of the model with no features. */
export function emptyObjective({ vertices }: Pick<Regression, "vertices">): number {
  return vertices.reduce((sum, { yy }) => sum + yy, 0);
}
