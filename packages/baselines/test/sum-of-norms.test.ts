import { createGraph, intoStatistics, momentsOfRows, spread } from "@slowvary/problem";
import * as reference from "@slowvary/reference";
import { describe, expect, test } from "vitest";
import { solveSumOfNorms } from "../src/index.js";

/** The last few have flat directions, in which an undamped extrapolation runs away. */
const SEEDS = [...Array(150).keys(), 269, 273, 394, 1008];

async function solve({ vertices, edges, ...rest }, options = {}) {
  const statistics = vertices.map((vertex) =>
    intoStatistics(momentsOfRows("vertex", vertex, rest.features), { centred: false }),
  );
  const problem = { ...rest, graph: createGraph(vertices.length, edges), vertices: statistics };
  const solution = await solveSumOfNorms(problem, { maxIterations: 10_000, ...options });
  const beta = [...spread(solution.support, rest.features, solution.coefficients)];
  return { ...solution, beta };
}

const sumOfSquares = ({ vertices }) =>
  vertices.flatMap(({ y }) => y).reduce((sum, y) => sum + y * y, 0);

/** Among them: every kind of graph, empty vertices, and duplicate, zero and huge columns. */
function instanceOf(seed) {
  const plain = reference.randomInstance(seed);
  const random = reference.seeded(seed + 1e6);
  const unit = Math.sqrt(sumOfSquares(plain) / plain.vertices.length);
  return {
    ...(seed % 5 === 0 ? reference.withIntercept(plain) : plain),
    norm: random.pick([1, 2]),
    smooth: unit * random.pick([0, 0.01, 0.3, 1, 30]),
    lasso: unit * random.pick([0, 0, 0.01, 0.3, 3]),
  };
}

/** Four vertices on a chain: the first feature matters alike at all, the second at the last alone. */
function planted(settings) {
  const random = reference.seeded(3);
  const vertices = [0, 0, 0, 2].map((slope) => {
    const X = Array.from({ length: 40 }, () => [0, 1, 2, 3].map(() => random.normal()));
    return { X, y: X.map(([a, b]) => a + slope * b + 0.1 * random.normal()) };
  });
  const edges = [0, 1, 2].map((t) => [t, t + 1]);
  return { vertices, edges, features: 4, norm: 1, smooth: 10, lasso: 10, ...settings };
}

describe("the reference cases", () => {
  test.each(reference.sumOfNormsCases())("$name", async (instance) => {
    const { status, objective, beta, bound } = await solve(instance);
    expect({ status, bound }).toEqual({ status: "converged", bound: null });
    expect(objective / instance.objective).toBeCloseTo(1, 5);
    expect(reference.sumOfNormsObjective(instance, beta) / objective).toBeCloseTo(1, 10);
  });

  test("Newton's method, which judges the seeded problems, solves them too", () => {
    for (const instance of reference.sumOfNormsCases().slice(0, 4))
      expect(reference.sumOfNormsOptimum(instance).objective / instance.objective).toBeCloseTo(
        1,
        5,
      );
  });
});

test("seeded problems converge to the optimum of Newton's method", async () => {
  for (const seed of SEEDS) {
    const instance = instanceOf(seed);
    const { status, objective, beta } = await solve(instance);
    const slack = 1e-9 * sumOfSquares(instance);
    const fromRows = reference.sumOfNormsObjective(instance, beta);
    const optimum = reference.sumOfNormsOptimum(instance).objective;
    expect(status, instance.name).toBe("converged");
    expect(Math.abs(objective - fromRows), instance.name).toBeLessThanOrEqual(slack);
    expect(fromRows, instance.name).toBeLessThanOrEqual((1 + 1e-5) * optimum + slack);
  }
});

describe("what a penalty removes is exactly gone", () => {
  test.each([1, 2])("zeros, with the norm %i", async (norm) => {
    const instance = planted({ norm });
    const { support, beta } = await solve(instance);
    const optimum = reference.sumOfNormsOptimum(instance).beta;
    expect(beta.map((value) => value === 0)).toEqual(optimum.map((b) => Math.abs(b) < 1e-7));
    expect(support[0]).toEqual([0]);
    expect(support[3]).toEqual([0, 1]);
  });

  test.each([1, 2])("differences, with the norm %i", async (norm) => {
    const { beta } = await solve(planted({ norm, smooth: 1e4, lasso: 0 }));
    expect(beta).toEqual([0, 1, 2, 3].flatMap(() => beta.slice(0, 4)));
    expect(beta[0]).toBeGreaterThan(0.5);
  });

  test("but the lasso spares a required feature", async () => {
    const { support, beta } = await solve(planted({ lasso: 1e4, required: [0] }));
    expect(support).toEqual([[0], [0], [0], [0]]);
    expect(beta[0]).toBeGreaterThan(0.5);
  });
});

test("a warm start reaches the same optimum in fewer iterations", async () => {
  let [cold, warm] = [0, 0];
  for (const instance of reference.sumOfNormsCases()) {
    const start = await solve({ ...instance, smooth: 1.02 * instance.smooth });
    const solution = await solve(instance, { start });
    expect(solution.objective / instance.objective).toBeCloseTo(1, 5);
    warm += solution.iterations;
    cold += (await solve(instance)).iterations;
  }
  expect(warm).toBeLessThan(0.8 * cold);
});

test.each([
  ["iteration-limit", { maxIterations: 2 }],
  ["time-limit", { timeLimit: 0 }],
  ["cancelled", { signal: reference.abortsAfter(3) }],
])("a solve that stops with %s still gives a model and its objective", async (status, options) => {
  const instance = planted({});
  const solution = await solve(instance, options);
  expect(solution.status).toBe(status);
  expect(solution.objective).toBeCloseTo(reference.sumOfNormsObjective(instance, solution.beta), 8);
  expect(solution.objective).toBeLessThanOrEqual(sumOfSquares(instance) + 1e-9);
});
