import { seeded } from "@slowvary/reference";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { checkSize, mapMoments, MomentAccumulator, type Moments } from "../src/index.js";

const random = seeded(5);
const rows = Array.from({ length: 300 }, () => [random.normal(), random.normal(), random.normal()]);

function expectMomentsOf(moments: Moments, table: number[][]) {
  const centred = new Matrix(table).center("column");
  const expected = [
    ...new Matrix(table).mean("column"),
    ...centred.transpose().mmul(centred).to1DArray(),
  ];
  expect(moments.rows).toBe(table.length);
  expect([...moments.mean, ...moments.scatter]).toEqual(
    expected.map((value) => expect.closeTo(value, 8)),
  );
}

test("a whole weight counts as that many rows", () => {
  const accumulator = new MomentAccumulator(3);
  rows.forEach((row, r) => accumulator.add(Float64Array.from(row), 1 + (r % 3)));
  expectMomentsOf(
    accumulator.finish(),
    rows.flatMap((row, r) => Array(1 + (r % 3)).fill(row)),
  );
});

test("a column can be added midway", () => {
  const accumulator = new MomentAccumulator(2);
  rows.slice(0, 100).forEach((row) => accumulator.add(Float64Array.from(row.slice(0, 2))));
  accumulator.widen([0, 0, 7]);
  rows.slice(100).forEach((row) => accumulator.add(Float64Array.from(row)));
  expectMomentsOf(
    accumulator.finish(),
    rows.map(([a, b, c], r) => [a, b, r < 100 ? 7 : c]),
  );
});

test.each([true, false])("moments map to those of combined columns (consume: %s)", (consume) => {
  const accumulator = new MomentAccumulator(3);
  rows.forEach((row) => accumulator.add(Float64Array.from(row)));
  const moments = accumulator.finish();
  const mapped = mapMoments([{ column: 2, other: 0, factor: -3 }, { constant: 4 }, { column: 1 }], {
    consume,
  })(moments);
  expectMomentsOf(
    mapped,
    rows.map(([a, b, c]) => [c - 3 * a, 4, b]),
  );
  expect(mapped.scatter.buffer === moments.scatter.buffer).toBe(consume);
});

test("sizes beyond the limits are refused with what to change", () => {
  expect(() => checkSize(100, 1000)).not.toThrow();
  expect(() => checkSize(1, 5001)).toThrow(/5,000 features.*--drop/);
  expect(() => checkSize(50_001, 1)).toThrow(/50,000 vertices.*bins/);
  expect(() => checkSize(1000, 1000)).toThrow(/4 GB/);
});
