import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  fit,
  gatherStatistics,
  Model,
  type FitOptions,
  type PredictOptions,
} from "../src/index.js";

const fileOf = (name: string): File =>
  new File([readFileSync(new URL(`layouts/${name}`, import.meta.url))], name);
const COLUMNS = { target: "load", by: "zone" };
const BUDGETS = { local: 2, global: 2, changes: 0, ridge: 0.001, smooth: 1 };
const NAMES = { columnNames: "zone,heat,wind,load" };

/** Every file holds the same 30 rows, in which load = 5 + 2 heat − wind. */
function expectTheLaw(model: Model): void {
  expect(model.vertices).toHaveLength(3);
  const right = { "(intercept)": 5, heat: 2, wind: -1 } as Record<string, number>;
  expect(model.tidy()).toHaveLength(9);
  for (const { feature, coefficient } of model.tidy()) {
    expect(coefficient).toBeCloseTo(right[feature], 1);
  }
}

test.each<[string, Partial<FitOptions>, RegExp?]>([
  ["blank.tsv", {}],
  ["sparse.tsv", {}],
  ["aligned.dat", {}],
  ["r-default.txt", {}],
  ["prices.csv", { by: "date:month" }, /rows 1 to 3 as the header/],
  ["totals.csv", {}, /row 12 \("Total"\) and 2 rows like it.*--all-rows/],
  ["notes.csv", {}, /rows 32 .* to 34.*--all-rows/],
  ["bare.csv", NAMES],
  ["arrays.json", {}],
  ["rows.jsonl", {}],
])("%s is fitted and summed", async (name, options, warning) => {
  const model = await fit(fileOf(name), { ...COLUMNS, ...BUDGETS, ...options });
  expectTheLaw(model);
  if (warning) expect(model.warnings.join()).toMatch(warning);
  const statistics = await gatherStatistics(fileOf(name), { ...COLUMNS, ...options });
  expect(statistics.cells.map(({ rows }) => rows)).toEqual([10, 10, 10]);
});

test("a file with no header gets a message with the way out", async () => {
  await expect(fit(fileOf("bare.csv"), COLUMNS)).rejects.toThrow(/has no header.*--column-names/);
});

test("allRows keeps the subtotals", async () => {
  const { cells } = await gatherStatistics(fileOf("totals.csv"), { ...COLUMNS, allRows: true });
  expect(cells.map(({ rows }) => rows)).toEqual([11, 11, 11]);
});

test("40,000 columns are refused, unless a few are chosen", async () => {
  const line = (cell: (c: number) => unknown): string =>
    `${Array.from({ length: 40_000 }, (_, c) => cell(c)).join()}\n`;
  const file = new File([line((c) => `c${c}`), line((c) => c % 7), line((c) => c % 5)], "wide.csv");
  const options = { target: "c1", by: "c0" };
  await expect(gatherStatistics(file, options)).rejects.toThrow(/more than 5,000 features/);
  const { cells } = await gatherStatistics(file, { ...options, features: "c8" });
  expect(cells.map(({ rows }) => rows)).toEqual([2]);
});

test("predict reads as fit does, or by the rules of an older model", async () => {
  async function countRows(model: Model, name: string, options?: PredictOptions): Promise<number> {
    let count = 0;
    const quiet = { ...options, onWarning: () => undefined };
    for await (const { rows } of model.predictFile(fileOf(name), quiet)) count += rows.length;
    return count;
  }
  const model = await fit(fileOf("totals.csv"), { ...COLUMNS, ...BUDGETS });
  expect(await countRows(model, "bare.csv", NAMES)).toBe(30);
  expect(await countRows(model, "totals.csv")).toBe(30);
  expect(await countRows(model, "totals.csv", { allRows: true })).toBe(33);
  const saved = JSON.parse(JSON.stringify(model));
  delete saved.inputs.spelling.rules;
  expect(await countRows(Model.load(saved), "totals.csv")).toBe(33);
});
