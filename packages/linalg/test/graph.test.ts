import { seeded } from "@slowvary/reference";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";

const random = seeded(2);
const normals = (length) => Float64Array.from({ length }, () => random.normal());

const chain = (size) => ({ size, edges: [...Array(size - 1).keys()].map((t) => [t + 1, t]) });
/** A square grid in shuffled order, and three vertices on their own. */
function grid(side) {
  const name = random.shuffle([...Array(side * side + 3).keys()]);
  const edges = [...Array(side * side).keys()].flatMap((t) => [
    ...(t % side > 0 ? [[name[t], name[t - 1]]] : []),
    ...(t >= side ? [[name[t], name[t - side]]] : []),
  ]);
  return { size: name.length, edges };
}
const complete = (size) => ({
  size,
  edges: [...Array(size).keys()].flatMap((t) => [...Array(t).keys()].map((s) => [s, t])),
});

/** Vertices of 0 to 7 rows, every third of them known only by its Gram matrix. */
function matrixOn(graph, k) {
  const order = k + 2;
  const rows = Array.from({ length: graph.size }, () =>
    normals(order * random.pick([0, 1, 1, 2, 7])),
  );
  const grams = rows.map((factor, t) => {
    if (t % 3 > 0) return { factor };
    const gram = new Float64Array(order * order);
    for (let at = 0; at < factor.length; at += order) {
      gram.forEach(
        (_, i) => (gram[i] += factor[at + Math.floor(i / order)] * factor[at + (i % order)]),
      );
    }
    return { gram };
  });
  const columns = random.shuffle([...Array(order).keys()]).slice(0, k);
  const diagonal = normals(graph.size * k).map((value) => 0.01 + 0.1 * value * value);
  const weights = columns.map(() => random.pick([0.1, 3, 100]));
  return { graph, grams, order, columns, diagonal, weights, rows };
}

/** A·x, from the rows and the edges. */
function times({ graph, rows, order, columns, diagonal, weights }, x) {
  const k = weights.length;
  const product = x.map((value, i) => value * diagonal[i]);
  rows?.forEach((factor, t) => {
    for (let at = 0; at < factor.length; at += order) {
      const fitted = columns.reduce((sum, d, j) => sum + factor[at + d] * x[t * k + j], 0);
      columns.forEach((d, j) => (product[t * k + j] += factor[at + d] * fitted));
    }
  });
  for (const [s, t] of graph.edges) {
    weights.forEach((weight, j) => {
      const pull = weight * (x[s * k + j] - x[t * k + j]);
      product[s * k + j] += pull;
      product[t * k + j] -= pull;
    });
  }
  return product;
}

const distance = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

const GRAPHS = [
  ["one vertex", chain(1), 5, true],
  ["a chain", chain(30), 9, true],
  ["a small grid", grid(5), 4, true],
  ["a small grid, one column", grid(5), 1, true],
  ["a large grid", grid(45), 6, false],
  ["a complete graph", complete(90), 7, false],
];

describe.each(["simd", "plain"])("%s path", (path) => {
  let linalg;
  beforeAll(async () => {
    vi.resetModules();
    if (path === "plain") vi.stubGlobal("WebAssembly", undefined);
    linalg = await import("../src/index.js");
  });
  afterAll(() => vi.unstubAllGlobals());

  test.each(GRAPHS)("solves on %s, also after another solver has run", (_, graph, k, direct) => {
    const matrix = matrixOn(graph, k);
    const truth = normals(graph.size * k);
    const b = times(matrix, truth);
    const solver = linalg.graphSolver(matrix);
    expect(solver.direct).toBe(direct || path === "plain");
    linalg.graphSolver(matrixOn(chain(4), 3));
    const { x, gain } = solver.solve(b);
    expect(distance(x, truth)).toBeLessThan(1e-8);
    expect(gain / dot(b, truth)).toBeCloseTo(1, 12);
  });

  test.each(GRAPHS)("solves each column apart on %s", (_, graph, k) => {
    const matrix = { ...matrixOn(graph, path === "simd" ? 3 * k : 2), rows: undefined };
    const truth = normals(matrix.diagonal.length);
    const x = linalg.solveColumns(graph, matrix.diagonal, matrix.weights, times(matrix, truth));
    expect(distance(x, truth)).toBeLessThan(1e-8);
  });

  test.runIf(path === "simd")("a few steps gain most, and say truly what they gain", () => {
    const matrix = matrixOn(grid(45), 6);
    const truth = normals(matrix.diagonal.length);
    const b = times(matrix, truth);
    const solver = linalg.graphSolver(matrix);
    const rough = solver.solve(b, { steps: 3 });
    expect(rough.gain).toBeCloseTo(2 * dot(b, rough.x) - dot(rough.x, times(matrix, rough.x)), 6);
    const better = solver.solve(b, { steps: 3, start: rough.x });
    const [first, second] = [rough, better].map(({ gain }) => 1 - gain / dot(b, truth));
    expect(first).toBeLessThan(0.01);
    expect(second).toBeGreaterThan(0);
    expect(second).toBeLessThan(first / 2);
  });

  test("calls a matrix definite only if its least eigenvalue is above 0", () => {
    const matrix = matrixOn(grid(3), 5);
    const n = matrix.diagonal.length;
    const dense = new Matrix(
      Matrix.eye(n)
        .to2DArray()
        .map((unit) => times(matrix, unit)),
    );
    const [least] = new EigenvalueDecomposition(dense, { assumeSymmetric: true }).realEigenvalues;
    const lessBy = (shift) => ({ ...matrix, diagonal: matrix.diagonal.map((own) => own - shift) });
    expect(linalg.isDefinite(lessBy(1.001 * least), Infinity)).toBeNull();
    expect(linalg.isDefinite(lessBy(0.999 * least), Infinity) !== null).toBe(path === "simd");
    expect(linalg.isDefinite(matrix, 10)).toBeNull();
  });
});
