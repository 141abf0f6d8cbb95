import { highs } from "@slowvary/master-highs";
import { abortsAfter, optimumOf } from "@slowvary/reference";
import { generate } from "@slowvary/synthetic";
import { expect, test } from "vitest";
import { solveExact } from "../src/index.js";
import { expectSound, instanceOf, problemOf, slackOf } from "./regions.js";

const options = { backend: highs, gap: 1e-7, threads: 1 };

function synthetic(parameters, settings) {
  const { vertices, edges } = generate(parameters);
  const rows = vertices.map(({ X, y }) => ({ X: X.map((row) => [...row]), y: [...y] }));
  return { vertices: rows, edges, features: parameters.features, ...settings };
}

function expectProven(instance, solution) {
  const optimum = optimumOf(instance);
  expectSound(instance, solution, optimum);
  expect(solution.status).toBe("optimal");
  expect(solution.objective - solution.bound).toBeLessThanOrEqual(1e-7 * solution.objective);
  expect(solution.objective).toBeLessThanOrEqual(optimum * (1 + 1e-7) + slackOf(instance));
}

test("proves the optimum of seeded problems", async () => {
  for (let seed = 0; seed < 300; seed++) {
    const instance = instanceOf(seed);
    expectProven(instance, await solveExact(problemOf(instance), options));
  }
});

test("proves it with no gap at all", async () => {
  for (let seed = 300; seed < 340; seed++) {
    const instance = instanceOf(seed);
    const solution = await solveExact(problemOf(instance), { ...options, gap: 0 });
    expectProven(instance, solution);
    expect(solution.bound).toBe(solution.objective);
  }
});

test.each([
  [1, 60, 0.01, 0],
  [1, 15, 0.1, 0],
  [2, 40, 1, 5],
  [2, 15, 5, 100],
])(
  "proves it where a vertex has too many supports to try: %i vertices of %i rows",
  async (vertices, rows, ridge, smooth) => {
    const shape = { vertices, rows, features: 22, graph: "chain", signalToNoise: 1, seed: rows };
    const instance = synthetic(shape, { local: 8, global: 9, changes: 0, ridge, smooth });
    expectProven(instance, await solveExact(problemOf(instance), options));
  },
);

test("is sound wherever it is stopped, and its progress only tightens", async () => {
  const statuses = new Set();
  for (let seed = 0; seed < 300; seed++) {
    const instance = instanceOf(seed);
    const reports = [];
    const stop = seed % 10 ? { signal: abortsAfter((seed * 7) % 200) } : { timeLimit: 0 };
    const solution = await solveExact(problemOf(instance), {
      ...options,
      ...stop,
      onProgress: (p) => reports.push(p),
    });
    expectSound(instance, solution);
    statuses.add(solution.status);
    expect(reports.at(-1)).toMatchObject({ objective: solution.objective, bound: solution.bound });
    reports
      .slice(1)
      .forEach(({ objective }, k) => expect(objective).toBeLessThanOrEqual(reports[k].objective));
  }
  expect([...statuses].sort()).toEqual(["cancelled", "optimal", "time-limit"]);
});

test("a timer can cancel a solve that would not end", async () => {
  const shape = { vertices: 6, rows: 40, features: 80, signalToNoise: 0.3 };
  const problem = problemOf(
    synthetic(shape, { local: 12, global: 30, changes: 60, ridge: 0.01, smooth: 1 }),
  );
  const solution = await solveExact(problem, {
    ...options,
    threads: 2,
    signal: AbortSignal.timeout(700),
  });
  expect(solution.status).toBe("cancelled");
  expect(solution.bound).toBeLessThan(solution.objective);
});

test("gives the same solution on any number of threads", async () => {
  const shape = { vertices: 8, rows: 600, features: 120, seed: 1 };
  const problem = problemOf(
    synthetic(shape, { local: 5, global: 15, changes: 20, ridge: 100, smooth: 500 }),
  );
  const [one, three] = [
    await solveExact(problem, { ...options, gap: 1e-4 }),
    await solveExact(problem, { ...options, gap: 1e-4, threads: 3 }),
  ];
  expect(one.status).toBe("optimal");
  expect(three).toEqual(one);
});

test("proves the optimum on a graph so large that the Lagrangian bound comes first", async () => {
  // With one feature a vertex and no smoothing, the optimum is a shortest path along the chain.
  const [T, D, changes, ridge] = [330, 6, 8, 1];
  const shape = { vertices: T, rows: 6, features: D, local: 1, graph: "chain", signalToNoise: 1 };
  const instance = synthetic(shape, { local: 1, global: D, changes, ridge, smooth: 0 });
  const dot = (a, b) => a.reduce((sum, value, n) => sum + value * b[n], 0);
  // least[d][c]: the best cost so far with feature d on (D for none) and c changes made.
  let least = Array.from({ length: D + 1 }, () => new Array(changes + 1).fill(0));
  instance.vertices.forEach(({ X, y }) => {
    least = least.map((row, d) => {
      const x = X.map((values) => values[d] ?? 0);
      const cost = dot(y, y) - dot(x, y) ** 2 / (dot(x, x) + ridge);
      const step = (e) => (e === d ? 0 : e === D || d === D ? 1 : 2);
      return row.map(
        (_, c) => cost + Math.min(...least.map((before, e) => before[c - step(e)] ?? Infinity)),
      );
    });
  });
  const optimum = Math.min(...least.flat());
  const solution = await solveExact(problemOf(instance), { ...options, gap: 0.01 });
  expectSound(instance, solution, optimum);
  expect(solution.status).toBe("optimal");
});
