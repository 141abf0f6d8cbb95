import { highs } from "@slowvary/master-highs";
import { solveFast } from "@slowvary/search";
import { expect, test } from "vitest";
import { expectSound, instanceOf, problemOf } from "../../search/test/problems.js";
import { solveHeuristic } from "../src/index.js";

test("Algorithm 2 always meets the budgets", async () => {
  for (let seed = 0; seed < 300; seed++) {
    const instance = instanceOf(seed);
    expectSound(instance, await solveHeuristic(problemOf(instance), { backend: highs }));
  }
});

test("Algorithm 2 follows the one-feature scores, even where a pair would do better", async () => {
  // Features 0 and 1 are the same column, and each scores above feature 2.
  const vertex = {
    X: [
      [1, 1, 0],
      [0, 0, 1],
    ],
    y: [2, 1],
  };
  const weights = { local: 2, global: 2, changes: 0, ridge: 0.1, smooth: 1 };
  const problem = problemOf({
    vertices: [vertex, vertex],
    edges: [[0, 1]],
    features: 3,
    ...weights,
  });
  expect((await solveHeuristic(problem, { backend: highs })).support).toEqual([
    [0, 1],
    [0, 1],
  ]);
  expect((await solveFast(problem)).support.flat()).toContain(2);
});
