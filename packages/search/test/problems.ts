import { createGraph, intoStatistics, momentsOfRows, spread, tighten } from "@slowvary/problem";
import * as reference from "@slowvary/reference";
import { expect } from "vitest";

export function problemOf({ vertices, edges, ...rest }) {
  const statistics = vertices.map((vertex) =>
    intoStatistics(momentsOfRows("vertex", vertex, rest.features), { centred: false }),
  );
  const { features, local, global, changes, ridge, smooth, required, intercept } = rest;
  const graph = createGraph(vertices.length, edges);
  return tighten({
    features,
    local,
    global,
    changes,
    ridge,
    smooth,
    required,
    intercept,
    graph,
    vertices: statistics,
  });
}

/** Seeded problems; some have a required feature, a smoothed intercept, or both. */
export function instanceOf(seed) {
  const plain = reference.randomInstance(seed);
  const instance = seed % 5 === 1 ? reference.withRequired(plain) : plain;
  return seed % 4 === 1 ? reference.withIntercept(instance) : instance;
}

/** Rounding in sums of squares is relative to yᵀy, not to the objective. */
export const slackOf = ({ vertices }) =>
  1e-10 * vertices.flatMap(({ y }) => [...y]).reduce((sum, y) => sum + y * y, 0);

/** The budgets hold, the objective is that of the coefficients, and the optimum lies above the bound. */
export function expectSound(instance, solution, optimum = reference.optimumOf(instance)) {
  const { features: D, name } = instance;
  const all = spread(solution.support, D, solution.coefficients);
  const objective = reference.objectiveOf(
    instance,
    instance.vertices.map((_, t) => all.subarray(t * D)),
  );
  const slack = slackOf(instance);
  expect(reference.meetsBudgets(instance, solution.support), name).toBe(true);
  expect(Math.abs(solution.objective - objective), name).toBeLessThanOrEqual(slack);
  expect(solution.objective, name).toBeGreaterThanOrEqual(optimum - slack);
  expect(solution.bound ?? -Infinity, name).toBeLessThanOrEqual(optimum + slack);
}
