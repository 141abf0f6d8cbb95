import { createGraph } from "@slowvary/problem";
import { expect, test } from "vitest";
import { planFor } from "../src/plan.js";
import { asFallback } from "../src/steps.js";

/** The plan on a chain. The problem has sizes and no data, since a plan may read nothing else. */
function plan(vertices, features, local, more = {}) {
  const edges = Array.from({ length: vertices - 1 }, (_, t) => [t, t + 1]);
  const sizes = { features, local, global: features, changes: 20, ...more };
  const problem = Object.freeze({ graph: createGraph(vertices, edges), ...sizes });
  return planFor(problem).map(({ name }) => name);
}

const DECOMPOSE = "Lagrangian decomposition";
const AIM = "thorough relaxation with aimed shifts";

test("a problem with one support needs no search", () => {
  expect(plan(5, 10, 0)).toEqual(["required features only"]);
  expect(plan(1, 10, 2, { required: [3, 7] })).toEqual(["required features only"]);
});

test("one vertex goes to the subset search", () => {
  expect(plan(1, 500, 10)).toEqual(["swap search", "subset search"]);
});

test("few supports with no change are all tried", () => {
  const apart = { changes: 0, graph: createGraph(3, [[0, 1]]) };
  expect(plan(3, 10, 2, apart)).toEqual(["swap search", "branch on the unbudgeted bound"]);
  expect(plan(3, 10, 2, { ...apart, changes: 1 })).toContain(DECOMPOSE);
});

test("budgets that leave all vertices one support need no other bound", () => {
  for (const budgets of [{ changes: 0 }, { changes: 1 }, { global: 3 }]) {
    expect(plan(5, 10, 3, budgets)).toEqual(["shared support"]);
  }
});

test("with a few changes, or on a large graph, a shared support gives the start and a bound", () => {
  const first = ["start from a shared support", "bound by a larger shared support"];
  expect(plan(5, 10, 3, { changes: 2 }).slice(0, 2)).toEqual(first);
  expect(plan(2000, 10, 3, { changes: 500 }).slice(0, 2)).toEqual(first);
});

test("a small problem aims its shift before the decomposition", () => {
  expect(plan(10, 50, 5)).toEqual([
    "swap search",
    "even shift",
    "unbudgeted bound, if singular",
    "rough relaxation",
    "rough relaxation with aimed shifts",
    DECOMPOSE,
    "kicks",
    `fallback: ${AIM}`,
    "branch and bound",
  ]);
});

test("many features put the dear shifts off, and decompose again after them", () => {
  expect(plan(10, 500, 5)).toEqual([
    "swap search",
    "brief relaxation",
    "even shift",
    "rough relaxation",
    DECOMPOSE,
    "kicks",
    AIM,
    DECOMPOSE,
    "branch and bound",
  ]);
});

test("a large graph solves an LP only if the decomposition fails", () => {
  expect(plan(300, 50, 5)).toEqual([
    "swap search",
    "even shift",
    "unbudgeted bound, if singular",
    "shift aimed at the best model",
    DECOMPOSE,
    "kicks",
    `fallback: ${AIM}`,
    `fallback: ${DECOMPOSE}`,
    "branch and bound",
  ]);
});

test("large supports are never decomposed", () => {
  for (const vertices of [10, 300]) expect(plan(vertices, 100, 40).join()).not.toContain(DECOMPOSE);
});

test("a fallback runs only while no bound has beaten the relaxation", async () => {
  const seen = [];
  const step = asFallback({ name: "a step", run: async (root) => void seen.push(root) });
  const [weak, strong] = [{}, { strongerTree: async () => {} }];
  await step.run(weak);
  await step.run(strong);
  expect(seen).toEqual([weak]);
});
