import { seeded } from "@slowvary/reference";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import * as problem from "../src/index.js";

const random = seeded(11);
const draw = (rows: number, columns: number) =>
  Array.from({ length: rows }, () => Array.from({ length: columns }, () => 3 + random.normal()));
const closeTo = (values: ArrayLike<number>) => Array.from(values, (v) => expect.closeTo(v, 9));
const gram = (rows: Matrix) => rows.transpose().mmul(rows).to1DArray();

function momentsOf(
  rows: number[][],
  columns = rows[0].length,
  weightOf: (r: number) => number = () => 1,
) {
  const accumulator = new problem.MomentAccumulator(columns);
  rows.forEach((row, r) => accumulator.add(Float64Array.from(row), weightOf(r)));
  return accumulator.finish();
}

function expectMomentsOf(moments: problem.Moments, rows: number[][]) {
  expect(moments.rows).toBe(rows.length);
  expect([...moments.mean]).toEqual(closeTo(new Matrix(rows).mean("column")));
  expect([...problem.scatterOf(moments)]).toEqual(closeTo(gram(new Matrix(rows).center("column"))));
}

function datasetOf(vertices: number[][][], columns: number) {
  return {
    features: Array.from({ length: columns - 1 }, (_, d) => `x${d}`),
    graph: problem.graphOfKind("chain", vertices.length),
    moments: vertices.map((rows) => momentsOf(rows, columns)),
    included: [],
  } as unknown as problem.Dataset;
}

test.each([1, 2, 5, 10, 11, 70])("%i rows give the same moments, kept or summed", (count) => {
  const rows = draw(count, 40);
  const moments = momentsOf(rows);
  expectMomentsOf(moments, rows);
  expect(moments.factor.length).toBe(count <= 10 ? 40 * (count - 1) : 0);
  expect(moments.scatter === undefined).toBe(count <= 10);

  expectMomentsOf(
    momentsOf(rows, 40, (r) => 1 + (r % 3)),
    rows.flatMap((row, r) => Array(1 + (r % 3)).fill(row)),
  );
  expectMomentsOf(
    problem.widenMoments(moments, Array(41).fill(7)),
    rows.map((row) => [...row, 7]),
  );
  const combinations = [{ column: 2, other: 0, factor: -3 }, { constant: 4 }];
  expectMomentsOf(
    problem.mapMoments(combinations, { consume: false })(moments),
    rows.map((row) => [row[2] - 3 * row[0], 4]),
  );
});

test("a column can be added while the rows are still kept", () => {
  const rows = draw(6, 10);
  const accumulator = new problem.MomentAccumulator(8);
  rows.forEach((row, r) => {
    if (r === 1 || r === 4) accumulator.widen(Array(r === 1 ? 9 : 10).fill(7));
    accumulator.add(Float64Array.from(row));
  });
  expectMomentsOf(
    accumulator.finish(),
    rows.map((row, r) => [...row.slice(0, 8), r < 1 ? 7 : row[8], r < 4 ? 7 : row[9]]),
  );
});

test.each([[[1, 1]], [[0, 3, 0, 4]], [[5, 5]], [[2, 30, 1]], [[30, 30]]])(
  "parts of %j rows merge, and stay as they were",
  (counts) => {
    const tables = counts.map((count) => draw(count, 12));
    const parts = tables.map((rows) => momentsOf(rows, 12));
    const before = structuredClone(parts);
    const union = problem.unionOf(parts);
    expectMomentsOf(union, tables.flat());
    expect(union.factor.length).toBe(union.rows <= 8 ? 12 * (union.rows - 1) : 0);
    expect(parts).toEqual(before);
  },
);

test.each(problem.INTERCEPTS)(
  "with the intercept %s, kept rows give XᵀX, Xᵀy, yᵀy",
  (intercept) => {
    const vertices = [1, 0, 4, 30].map((count) => draw(count, 10));
    const all = new Matrix(vertices.flat());
    const { regression } = problem.scaleDataset(datasetOf(vertices, 10), "global", intercept);
    const D = regression.features;
    expect(regression.vertices.map(({ factor }) => factor && factor.length / D)).toEqual(
      intercept === "vertex" ? [0, 0, 3, undefined] : [1, 0, 4, undefined],
    );
    const pooled = Matrix.zeros(D, D);
    vertices.forEach((rows, t) => {
      // As a worker would get it.
      const sent = structuredClone(regression.vertices[t]);
      if (rows.length === 0) return expect([...sent.gram]).toEqual(Array(D * D).fill(0));
      const table = new Matrix(rows);
      if (intercept !== "none")
        table.subRowVector((intercept === "vertex" ? table : all).mean("column"));
      table.divRowVector(all.standardDeviation("column", { unbiased: false }));
      const [X, y] = [table.subMatrix(0, rows.length - 1, 0, 8), table.getColumnVector(9)];
      if (intercept === "smooth") X.addColumn(Array(rows.length).fill(1));
      expect([...sent.gram, ...sent.xy, sent.yy]).toEqual(
        closeTo([...gram(X), ...X.transpose().mmul(y).to1DArray(), ...gram(y)]),
      );
      pooled.add(X.transpose().mmul(X));
    });
    expect([...problem.mergeVertices(regression).vertices[0].gram]).toEqual(
      closeTo(pooled.to1DArray()),
    );
  },
);

test("the limits count the rows that are held, and matrices only once they are asked for", () => {
  const held = (vertices: number, count: number) => vertices * problem.heldRows(count, 101);
  expect(() => problem.checkTuningSize(30_000, 101, held(30_000, 1), 5)).not.toThrow();
  expect(() => problem.checkTuningSize(30_000, 101, held(30_000, 50), 5)).toThrow(/4 GB/);

  const vertices = Array.from({ length: 600 }, () => draw(1, 1001));
  const { regression } = problem.scaleDataset(datasetOf(vertices, 1001), "global", "smooth");
  expect(problem.mergeVertices(regression).vertices[0].gram.length).toBe(1001 ** 2);
  expect(() => regression.vertices[0].gram).toThrow(/600 vertices.*4 GB/);
});
