import * as reference from "@slowvary/reference";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import * as problem from "../src/index.js";

const random = reference.seeded(3);
// Multiples of 2⁻¹⁰ survive adding 1e9 exactly, so any error below is the accumulator's own.
const draw = () => Math.round(1024 * random.normal()) / 1024;
const X = Array.from({ length: 700 }, () => [draw(), draw(), 0.1, draw()]);
const y = X.map(draw);
const moments = (X, y) => problem.momentsOfRows("vertex", { X, y }, 4);

function expectClose(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expected.forEach((value, k) => expect(actual[k]).toBeCloseTo(value, 9));
}

const centred = new Matrix(X.map((row, n) => [...row, y[n]])).center("column");
const scatter = centred.transpose().mmul(centred).to1DArray();

test("moments match the dense formula, and a constant column has none at all", () => {
  expectClose(moments(X, y).scatter, scatter);
  expect(moments(X, y).scatter[2 * 5 + 2]).toBe(0);
});

test("adding 1e9 to a column changes only its mean", () => {
  const moved = moments(
    X.map(([a, ...rest]) => [a + 1e9, ...rest]),
    y.map((v) => v - 1e9),
  );
  expectClose(moved.scatter, scatter);
  expect(moved.mean[0] - 1e9).toBeCloseTo(new Matrix(X).mean("column")[0], 6);
});

test("merged shards equal one pass", () => {
  const merged = problem.emptyMoments(5);
  for (const [from, to] of [
    [0, 0],
    [0, 1],
    [1, 300],
    [300, 300],
    [300, 700],
  ]) {
    problem.mergeMoments(merged, [moments(X.slice(from, to), y.slice(from, to))]);
  }
  expect(merged.rows).toBe(700);
  expectClose(merged.scatter, scatter);
});

test("scales by the population deviation, over all rows or within a vertex", () => {
  const parts = [
    moments(X.slice(0, 90), y.slice(0, 90)),
    moments([], []),
    moments(X.slice(90), y.slice(90)),
  ];
  const deviations = (X, y) =>
    new Matrix(X.map((row, n) => [...row, y[n]]))
      .standardDeviation("column", { unbiased: false })
      .map((value, j) => (j === 2 ? 1 : value));
  expectClose(problem.divisorsOf(parts, "global")[0], deviations(X, y));
  expectClose(problem.divisorsOf(parts, "vertex")[0], deviations(X.slice(0, 90), y.slice(0, 90)));
  expectClose(problem.divisorsOf(parts, "vertex")[1], deviations(X, y));
  expectClose(problem.divisorsOf(parts, "none")[2], [1, 1, 1, 1, 1]);
});

test("graphs count each edge once", () => {
  const counts = (size) =>
    problem.GRAPH_KINDS.map((kind) => problem.graphOfKind(kind, size).edges.length);
  expect([1, 2, 5].map(counts)).toEqual([
    [0, 0, 0, 0],
    [1, 1, 1, 0],
    [4, 5, 10, 0],
  ]);
  const graph = problem.createGraph(4, [
    [0, 2],
    [2, 0],
    [0, 2],
  ]);
  expect(graph.edges).toEqual([[0, 2]]);
  expect(problem.components(graph)).toEqual([[0, 2], [1], [3]]);
});

test("the constraints admit exactly the supports that meet the budgets", () => {
  const verdicts = new Set();
  for (let seed = 0; seed < 300; seed++) {
    const instance = reference.randomInstance(seed);
    const { features: D, vertices, edges } = instance;
    const tight = problem.tighten({
      ...instance,
      graph: problem.createGraph(vertices.length, edges),
    });
    const { rows, complete } = problem.budgetConstraints(tight, D);
    for (let trial = 0; trial < 10; trial++) {
      const z = Array.from({ length: vertices.length * D }, () => +(random.below(12) <= trial));
      const x = complete(z);
      const admitted = rows.every(
        ({ indices, values, upper }) =>
          indices.reduce((sum, j, k) => sum + values[k] * x[j], 0) <= upper,
      );
      const support = problem.supportOf(z, D);
      expect(admitted).toBe(reference.meetsBudgets(instance, support));
      expect(problem.meetsBudgets(tight, support)).toBe(admitted);
      verdicts.add(admitted);
    }
  }
  expect(verdicts.size).toBe(2);
});
