import { createGraph, graphOfKind } from "@slowvary/problem";
import type { Graph, Regression, Support } from "@slowvary/problem";
import { seeded } from "@slowvary/reference";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { noiseOf, pooledSensitivity, sensitivityOf } from "../src/index.js";

const random = seeded(3);

/** Squares, each with one diagonal. */
function map(side: number): Graph {
  const edges = [...Array(side * side).keys()].flatMap((t) => {
    const [right, down] = [t % side < side - 1, t < side * (side - 1)];
    const steps = [right && 1, down && side, right && down && side + 1];
    return steps.flatMap((step) => (step ? [[t, t + step]] : []));
  });
  return createGraph(side * side, edges);
}

/** The last feature is an intercept. Every other vertex keeps its rows in place of a Gram matrix. */
function regressionOn(graph: Graph, D: number, rows: number, smooth: number): Regression {
  const vertices = Array.from({ length: graph.size }, (_, t) => {
    const X = Array.from({ length: rows }, () => {
      const common = random.normal() + Math.sin(t / 20);
      return Array.from({ length: D }, (_, d) => (d < D - 1 ? common + random.normal() : 1));
    });
    const gram = Float64Array.from(new Matrix(X).transpose().mmul(new Matrix(X)).to1DArray());
    const factor = t % 2 ? Float64Array.from(X.flat()) : undefined;
    return { gram, factor, xy: new Float64Array(D), yy: 0 };
  });
  const interceptSmooth = smooth / 3;
  return { features: D, graph, vertices, ridge: 0.4, smooth, intercept: D - 1, interceptSmooth };
}

/** Each vertex's block of A⁻¹BA⁻¹, and its tr(A⁻¹G), from whole matrices. */
function densely(regression: Regression, support: Support, noise: number[]) {
  const { features: D, graph, vertices, ridge, smooth, intercept, interceptSmooth } = regression;
  const n = graph.size * D;
  const [G, noisy, P] = [0, 1, 2].map(() => Matrix.zeros(n, n));
  const add = (i: number, j: number, value: number) => P.set(i, j, P.get(i, j) + value);
  vertices.forEach(({ gram }, t) => {
    G.setSubMatrix(Matrix.from1DArray(D, D, [...gram]), t * D, t * D);
    noisy.setSubMatrix(Matrix.from1DArray(D, D, [...gram]).mul(noise[t]), t * D, t * D);
    for (let d = 0; d < D; d++) if (d !== intercept) add(t * D + d, t * D + d, ridge);
  });
  for (const [s, t] of graph.edges) {
    for (let d = 0; d < D; d++) {
      const [i, j, weight] = [s * D + d, t * D + d, d === intercept ? interceptSmooth! : smooth];
      for (const k of [i, j]) add(k, k, weight);
      add(i, j, -weight);
      add(j, i, -weight);
    }
  }
  const kept = support.flatMap((own, t) => own.map((d) => t * D + d));
  const mean = noise.reduce((a, b) => a + b) / noise.length;
  const Z = inverse(Matrix.add(G, P).selection(kept, kept));
  const V = Z.mmul(noisy.add(P.mul(mean)).selection(kept, kept)).mmul(Z);
  const hat = Z.mmul(G.selection(kept, kept));
  return support.map((own, t) => {
    const places = own.map((d) => kept.indexOf(t * D + d));
    return {
      block: places.flatMap((i) => places.map((j) => V.get(i, j))),
      freedom: places.reduce((sum, i) => sum + hat.get(i, i), 0),
    };
  });
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 10));
const noiseOn = ({ size }: Graph) =>
  Array.from({ length: size }, (_, t) => (t % 5 < 2 ? 4.9 : 0.1));

describe.each([
  ["one vertex", graphOfKind("none", 1)],
  ["no edges", graphOfKind("none", 4)],
  ["a chain", graphOfKind("chain", 9)],
  ["a cycle", graphOfKind("cycle", 8)],
  ["a map", map(5)],
  ["a complete graph", graphOfKind("complete", 6)],
  [
    "two pieces and an island",
    createGraph(8, [
      [0, 5],
      [5, 2],
      [2, 0],
      [7, 1],
      [1, 4],
      [4, 6],
    ]),
  ],
])("the covariance on %s is the dense A⁻¹BA⁻¹", (_, graph) => {
  const all = [0, 1, 2, 3, 4, 5, 6];
  test.each([
    ["one support", () => all],
    ["supports that differ", (t: number) => all.filter(() => t !== 2 && random.uniform() < 0.7)],
  ])("with %s", (_, supportAt) => {
    const [regression, noise] = [regressionOn(graph, 7, 5, 3), noiseOn(graph)];
    const support = noise.map((_, t) => supportAt(t));
    const expected = densely(regression, support, noise);
    const { isExact, freedom, covariance } = sensitivityOf(regression, support);
    const blocks = covariance(noise);
    expect(isExact).toBe(true);
    expect([...freedom()]).toEqual(near(expected.map((own) => own.freedom)));
    expected.forEach(({ block }, t) => expect([...blocks(t)]).toEqual(near(block)));
  });
});

test("one model for all vertices is the limit of a heavy smoothing, with the ridge shared out", () => {
  const graph = graphOfKind("cycle", 6);
  const [regression, noise] = [regressionOn(graph, 4, 7, 0), noiseOn(graph)];
  const support = noise.map(() => [0, 2, 3]);
  const limit = { ...regression, ridge: regression.ridge / 6, smooth: 1e8, interceptSmooth: 1e8 };
  const [{ block }] = densely(limit, support, noise);
  const close = block.map((value) => expect.closeTo(value, 5));
  expect([...pooledSensitivity(regression, support).covariance(noise)(4)]).toEqual(close);
  const heaviest = { ...limit, smooth: 1e300, interceptSmooth: 1e300 };
  expect([...sensitivityOf(heaviest, support).covariance(noise)(4)]).toEqual(close);
});

test.each([
  ["a map of single rows", map(22), 1, 30],
  ["a map, lightly smoothed", map(22), 10, 1],
  ["a map, heavily smoothed", map(22), 1, 3000],
  ["a complete graph", graphOfKind("complete", 60), 5, 0.2],
])("the approximation on %s gives errors near the exact", (_, graph, rows, smooth) => {
  const regression = regressionOn(graph, 5, rows, smooth);
  const noise = graph.neighbours.map((_, t) => (t < graph.size / 2 ? 1 : 2));
  const support = noise.map((_, t) => (t < graph.size / 4 ? [1, 2, 3, 4] : [0, 1, 2, 3, 4]));
  const [exact, rough] = [Infinity, 0].map((work) => sensitivityOf(regression, support, work));
  expect([exact.isExact, rough.isExact]).toEqual([true, false]);
  const [expected, actual] = [exact.covariance(noise), rough.covariance(noise)];
  const ratios = support.flatMap(({ length }, t) => {
    const [a, b] = [actual(t), expected(t)];
    return Array.from({ length }, (_, i) => Math.sqrt(a[i * length + i] / b[i * length + i]));
  });
  const misses = ratios.map((ratio) => Math.abs(ratio - 1)).sort((a, b) => a - b);
  expect(misses[misses.length >> 1]).toBeLessThan(0.08);
  expect(misses.at(-1)).toBeLessThan(0.3);
});

describe("the noise", () => {
  const chain = graphOfKind("chain", 200);
  const estimate = (levelAt: (t: number) => number, rows: number) => {
    const residuals = chain.neighbours.map((_, t) => {
      const draws = Array.from({ length: rows }, () => levelAt(t) * random.normal() ** 2);
      return { squares: draws.reduce((a, b) => a + b), rows: rows + 2, spent: 2 };
    });
    const logs = noiseOf(chain, residuals)!.map((level, t) => Math.log(level / levelAt(t)));
    return Math.sqrt(logs.reduce((sum, log) => sum + log ** 2, 0) / logs.length);
  };

  // A vertex's own rows give a logarithm with the error √(2 / rows) or more.
  test("borrows from neighbours that are alike", () =>
    expect(estimate(() => 3, 4)).toBeLessThan(0.6 * Math.sqrt(2 / 4)));
  test("does not from neighbours that are not", () =>
    expect(estimate((t) => (t % 2 ? 49 : 1), 40)).toBeLessThan(1.2 * Math.sqrt(2 / 40)));
  test("is unknown where no row is spare", () =>
    expect(noiseOf(graphOfKind("none", 1), [{ squares: 0, rows: 3, spent: 3 }])).toBeUndefined());
});
