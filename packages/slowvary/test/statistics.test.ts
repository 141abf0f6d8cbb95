import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fit, gatherStatistics, type SavedStatistics } from "../src/index.js";
import { expectSameModel, fileOf, OPTIONS, sampleRows, WEIGHTS, type Row } from "./helpers.js";

const COLUMNS = { target: "y", by: "site" };
const rows = sampleRows(120).map((row, r) => ({ ...row, n: r + 1 }));
const whole = await fit(rows, OPTIONS);
const shardsOf = (...tests: ((row: Row, r: number) => boolean)[]) =>
  Promise.all(tests.map((belongs) => gatherStatistics(rows.filter(belongs), COLUMNS)));

test.each(
  Object.entries({
    "in turn": [0, 1, 2, 3].map((k) => (_: Row, r: number) => r % 4 === k),
    "by vertex": [1, 2, 3].map((site) => (row: Row) => row.site === site),
    "with a column empty in one": [(row: Row) => row.b === null, (row: Row) => row.b !== null],
    "with levels apart": [
      (row: Row) => row.kind === null,
      (row: Row) => row.kind === "shop",
      (row: Row) => ![null, "shop"].includes(row.kind as string),
    ],
  }),
)("shards split %s give the model of one pass", async (_, tests) => {
  const shards = await shardsOf(...tests);
  const saved = JSON.stringify(shards);
  expectSameModel(await fit(shards, WEIGHTS), whole);
  expect(JSON.stringify(shards)).toBe(saved);
  const merged = await gatherStatistics(
    shards.toReversed().map((shard) => fileOf(JSON.stringify(shard))),
  );
  const model = await fit(merged, OPTIONS);
  expectSameModel(model, whole);
  expect([model.rows, model.warnings]).toEqual([whole.rows, whole.warnings]);
});

test("features can still be dropped after the rows are gone", async () => {
  const statistics = await gatherStatistics(rows, COLUMNS);
  expectSameModel(
    await fit(statistics, { ...WEIGHTS, drop: "kind" }),
    await fit(rows, { ...OPTIONS, drop: "kind" }),
  );
});

/** What GROUP BY site with SUM(p) and SUM(p * q) gives. */
function rawSums(): SavedStatistics {
  const levels = ["café", "shop", "two, words"];
  const terms = [
    "a",
    "b",
    { column: "b", missing: true },
    ...levels.map((level) => ({ column: "kind", level })),
    { column: "kind", missing: true },
    "flag",
    "y",
  ];
  const valuesOf = ({ a, b, kind, flag, y }: Row) =>
    [a, b ?? 0, b === null, ...levels.map((level) => kind === level), kind === null, flag, y].map(
      Number,
    );
  const cells = [1, 2, 3].map((vertex) => {
    const own = rows.filter(({ site }: Row) => site === vertex).map(valuesOf);
    const total = (of: (values: number[]) => number) =>
      own.reduce((sum, values) => sum + of(values), 0);
    const products = terms.map((_, i) => terms.map((_, j) => total((v) => v[i] * v[j])));
    return { vertex, rows: own.length, sums: terms.map((_, i) => total((v) => v[i])), products };
  });
  return { format: "slowvary-statistics", version: 1, ...COLUMNS, terms, cells };
}

test("raw sums from elsewhere give the same model", async () => {
  expectSameModel(await fit(rawSums(), WEIGHTS), whole);
});

test("statistics that are wrong, or do not belong together, are refused", async () => {
  const [good, impossible] = [rawSums(), rawSums()];
  (impossible.cells as { products: number[][] }[])[1].products[8][0] *= 50;
  const binned = await Promise.all(
    [rows.slice(0, 60), rows.slice(60)].map((part) =>
      gatherStatistics(part, { target: "y", by: "a:bins=2" }),
    ),
  );
  const refused = (data: unknown, options = {}) =>
    expect(fit(data as never, { ...WEIGHTS, ...options })).rejects;
  await refused(impossible).toThrow(/cells\[1\] holds sums that no rows could give/);
  await refused({ ...good, version: 2 }).toThrow(/version 2.*newer/);
  await refused({ ...good, terms: ["a", "y"] }).toThrow(/each of the 2 terms/);
  await refused([good, { ...good, target: "a" }]).toThrow(/targets differ/);
  await refused(binned).toThrow(/quantile bins of its own/);
  await refused(good, { target: "a" }).toThrow(/gathered with "y"/);
  await refused(good, { weights: "a" }).toThrow(/--weights acts on rows/);
});

test("statistics saved in format version 1 still fit", async () => {
  const saved = JSON.parse(readFileSync(new URL("statistics-v1.json", import.meta.url), "utf8"));
  const weights = { local: 1, global: 1, changes: 0, ridge: 1e-9, smooth: 0 };
  const model = await fit(saved, { features: "price", graph: "none", ...weights });
  // The rows that were summed for "east".
  const prices = [1, 3, 5, 2, 4, 1, 3, 5, 2, 4, 1, 3];
  const sales = [21, 12, 5, 19, 8, 18, 15, 6, 14, 13, 17, 12];
  const mean = prices.reduce((a, b) => a + b) / prices.length;
  const moment = (values) => prices.reduce((sum, x, r) => sum + (x - mean) * values[r], 0);
  const [slope] = model.coefficients[model.vertices.indexOf("east")];
  expect(slope).toBeCloseTo(moment(sales) / moment(prices), 6);
  expect(model.rows.used).toBe(24);
});
