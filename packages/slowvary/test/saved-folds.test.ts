import { seeded } from "@slowvary/reference";
import { foldOfName, readStatistics, readTableOptions, saveStatistics } from "@slowvary/statistics";
import { openPath } from "@slowvary/table";
import { describe, expect, test } from "vitest";
import { fit, gatherStatistics } from "../src/index.js";
import type { SavedStatistics, StatisticsOptions } from "../src/index.js";
import { expectClose, expectSameModel, sampleRows, WEIGHTS, type Row } from "./helpers.js";

interface Cell {
  vertex: string;
  fold?: number;
  rows: number;
  weight: number;
  means: number[];
  scatter: number[][];
}
interface Term {
  column: string;
  placeholder?: number;
  level?: string;
  missing?: true;
}

const COLUMNS = { target: "y", by: "site", features: ["a", "b", "kind", "flag"] };
const TUNED = { threads: 1, gap: 1e-9 };
const FIRST_DAY = 19_000;
const dayOf = (r: number) => FIRST_DAY + Math.floor(r / 4);
const rows = sampleRows(240).map((row, r): Row => ({
  ...row,
  date: `${new Date(dayOf(r) * 86_400_000).toISOString().slice(0, 10)} 0${r % 4}:30`,
  day: dayOf(r),
  shop: `shop ${r % 11}`,
  w: 0.5 + (r % 4),
}));
const gather = (data: readonly Row[], options: StatisticsOptions = {}) =>
  gatherStatistics(data, { ...COLUMNS, ...options });
const halves = (first: StatisticsOptions, second = first) =>
  Promise.all([gather(rows.slice(0, 120), first), gather(rows.slice(120), second)]);
const cellsOf = (saved: SavedStatistics) => saved.cells as Cell[];

/** Each cell against a dense computation on the rows that belong in it. */
function expectSums(saved: SavedStatistics, foldOf: (row: Row) => number): void {
  const valueOf = (row: Row, { column, placeholder, level, missing }: Term) =>
    Number(
      missing ? row[column] === null : level ? row[column] === level : (row[column] ?? placeholder),
    );
  for (const cell of cellsOf(saved)) {
    const own = rows.filter((row) => `${row.site}` === cell.vertex && foldOf(row) === cell.fold);
    const X = own.map((row) => (saved.terms as Term[]).map((term) => valueOf(row, term)));
    const total = (of: (x: number[]) => number) =>
      X.reduce((sum, x, r) => sum + Number(own[r].w) * of(x), 0);
    const means = X[0].map((_, j) => total((x) => x[j]) / total(() => 1));
    expect([cell.rows, cell.weight]).toEqual([own.length, total(() => 1)]);
    expectClose(cell.means, means);
    expectClose(
      cell.scatter.flat(),
      means.flatMap((p, i) =>
        means.slice(0, i + 1).map((q, j) => total((x) => (x[i] - p) * (x[j] - q))),
      ),
      5,
    );
  }
  expect(cellsOf(saved).reduce((sum, cell) => sum + cell.rows, 0)).toBe(rows.length);
}

test.each([
  { split: "random" },
  { split: "random", folds: 3, seed: 7, weights: "w" },
  { split: "forward" },
  { split: "forward", time: "day", folds: 4 },
  { split: "random", by: "a:bins=3", features: ["b", "kind"] },
] as const)("saved with %j, a table tunes as it does itself", async (options) => {
  const direct = await fit(rows, { ...COLUMNS, ...TUNED, ...options });
  const model = await fit(JSON.parse(JSON.stringify(await gather(rows, options))), TUNED);
  expectSameModel(model, direct);
  expect(model.validation).toMatchObject({
    split: direct.validation!.split,
    folds: direct.validation!.folds,
    rmse: expect.closeTo(direct.validation!.rmse, 7),
  });
  expect(model.stability).toEqual(direct.stability);
  expectClose(model.standardErrors!.flat(), direct.standardErrors!.flat());
});

describe.each([
  ["groups", { group: "shop", seed: 3 }, (row: Row) => foldOfName(`${row.shop}`, 5, 3)],
  ["days", { folds: 4 }, (row: Row) => foldOfName(`${row.day}`, 4, 0)],
  ["times that are numbers", { time: "day" }, (row: Row) => foldOfName(`${row.day}`, 5, 0)],
] as const)("whole %s stay in one fold", (_, dealing, foldOf) => {
  test.each(
    Object.entries<(row: Row, r: number) => unknown>({
      "in turn": (_, r) => r % 5,
      "with a column empty in one": (row) => row.b === null,
      "with levels apart": (row) => row.kind,
      "of a part of a day, a few days, and the rest": (_, r) => (r < 2 ? 0 : r < 14 ? 1 : 2),
    }),
  )("in shards %s", async (_, shardOf) => {
    const options = { ...dealing, weights: "w" };
    const parts = [...new Set(rows.map(shardOf))].map((key, k) => {
      const own = rows.filter((row, r) => shardOf(row, r) === key);
      return k % 2 ? own.toReversed() : own;
    });
    const shards = await Promise.all(parts.map((part) => gather(part, options)));
    const before = JSON.stringify(shards);
    expectSums(await gatherStatistics(shards), foldOf);
    expectSums(await gatherStatistics(shards.toReversed()), foldOf);
    expect(JSON.stringify(shards)).toBe(before);
  });

  test("so shards tune as one pass does", async () => {
    const [merged, whole] = [await halves(dealing), await gather(rows, dealing)];
    expectSameModel(await fit(merged, TUNED), await fit(whole, TUNED));
  });
});

test("names keep the folds that saved statistics have them in, and numbered ones are even", () => {
  const names = ["north", "south", "", "shop 7", "19000", "-3", "0.25", "café"];
  expect(names.map((name) => foldOfName(name, 5, 0))).toMatchInlineSnapshot(`
    [
      0,
      0,
      0,
      1,
      0,
      0,
      1,
      2,
    ]
  `);
  const folds = Array.from({ length: 10 }, (_, k) => foldOfName(`shop ${k}`, 5, 1));
  expect(folds.toSorted()).toEqual([0, 0, 1, 1, 2, 2, 3, 3, 4, 4]);
});

test("shards of one layout, dealt at random, spread each vertex over the folds", async () => {
  const shards = Array.from({ length: 10 }, (_, k) => rows.slice(3 * k, 3 * k + 3));
  const saved = await Promise.all(shards.map((shard) => gather(shard, { split: "random" })));
  expect(cellsOf(await gatherStatistics(saved)).map((cell) => cell.rows)).toEqual(
    Array(15).fill(2),
  );
});

test("shards that cut at the same time hold out the latest rows of all", async () => {
  const forward = { split: "forward" } as const;
  const shards = [0, 1].map((k) => rows.filter((_, r) => r % 2 === k));
  const days = { ...forward, time: "day" };
  const model = await fit(await Promise.all(shards.map((shard) => gather(shard, days))), TUNED);
  const direct = await fit(rows, { ...COLUMNS, ...TUNED, ...days });
  expect(model.validation!.split).toBe(direct.validation!.split);
  expectSameModel(model, direct);
});

test.each([
  [{ folds: 5 }, {}, /only some were gathered with statistics --folds/],
  [{}, { folds: 5 }, /only some were gathered with statistics --folds/],
  [{ folds: 5 }, { folds: 3 }, /one has 5 folds and another 3/],
  [{ folds: 5 }, { group: "shop" }, /whole days of "date" and another whole groups of "shop"/],
  [{ seed: 1 }, { seed: 2 }, /different seeds/],
  [{ split: "forward" }, { split: "forward" }, /its own latest rows.*in one run/],
] as const)("shards of %j and %j merge, but without folds", async (first, second, reason) => {
  const shards = await halves(first, second);
  await expect(fit([...shards, shards[0]], TUNED)).rejects.toThrow(reason);
  expectSameModel(await fit(shards, WEIGHTS), await fit(rows, { ...COLUMNS, ...WEIGHTS }));
  const merged = await gatherStatistics(shards);
  expect(merged.warnings).toContainEqual(expect.stringMatching(reason));
  expect([merged.folds, cellsOf(merged).length]).toEqual([undefined, 3]);
});

test.each([
  [{ folds: 3 }, /--folds is 3, but the statistics were gathered with --folds 5/],
  [{ seed: 3 }, /--seed is 3, but the statistics were gathered with --seed 0/],
  [{ split: "random" }, /--split is "random", but the statistics hold out whole days of "date"/],
  [{ time: "day" }, /--time is "day", but/],
  [{ group: "shop" }, /--group is "shop", but/],
] as const)("%j comes too late, unless nothing is tuned", async (options, message) => {
  const [saved, plain] = [await gather(rows, { folds: 5 }), await gather(rows)];
  await expect(fit(saved, { ...TUNED, ...options })).rejects.toThrow(message);
  await expect(gatherStatistics(saved, options)).rejects.toThrow(message);
  await expect(gatherStatistics(plain, options)).rejects.toThrow(/acts on rows/);
  expectSameModel(
    await fit(saved, { ...WEIGHTS, ...options }),
    await fit(plain, { ...WEIGHTS, ...options }),
  );
});

test("options may repeat how the folds were dealt", async () => {
  const options = { folds: 3, split: "blocks", time: "DATE", seed: 0 } as const;
  const model = await fit(await gather(rows, { folds: 3 }), { ...TUNED, ...options });
  expect(model.validation).toMatchObject({ folds: 3, split: 'whole days of "date"' });
});

test("what cannot be tuned says how to gather it", async () => {
  await expect(fit(await gather(rows), TUNED)).rejects.toThrow(/statistics --folds/);
  const oneDay = await gather(
    rows.map((row) => ({ ...row, date: "2024-05-01" })),
    { folds: 5 },
  );
  await expect(fit(oneDay, TUNED)).rejects.toThrow(/leaves none.*again with --split random/);
  const unclear = rows.map((row, r) => ({ ...row, date: `0${1 + (r % 9)}/11/2024` }));
  await expect(gather(unclear, { folds: 5 })).rejects.toThrow(/--date-order/);
});

test("a column that never varies stays so, though the whole is a sum of folds", async () => {
  const flat = rows.map((row) => ({ ...row, rate: 0.1, big: 1e7 + 0.3 }));
  const options = { features: ["a", "rate", "big"], weights: "w", split: "random" } as const;
  const model = await fit(await gather(flat, options), TUNED);
  expectSameModel(model, await fit(flat, { ...COLUMNS, ...TUNED, ...options }));
  expect(model.training.deviations.slice(1, 3)).toEqual([0, 0]);
});

test("folds that are wrong are refused", async () => {
  const saved = await gather(rows, { folds: 3 });
  const refused = (change: (copy: { cells: Cell[]; folds: { count: number } }) => unknown) => {
    const copy = JSON.parse(JSON.stringify(saved));
    change(copy);
    return expect(fit(copy, WEIGHTS)).rejects;
  };
  await refused(({ cells }) => (cells[4].fold = 3)).toThrow(/cells\[4\] is in fold 3.*0 to 2/);
  await refused(({ cells }) => (cells[4].fold = -1)).toThrow(/cells\[4\]\.fold is -1/);
  await refused(({ cells }) => (cells[4].scatter[1][0] = 1e9)).toThrow(/no rows could give/);
  await refused(({ folds }) => (folds.count = 21)).toThrow(/folds\.count is 21/);
});

test("folds count toward the limits", async () => {
  const terms = Array.from({ length: 1000 }, (_, j) => `x${j}`);
  const cells = Array.from({ length: 600 }, (_, k) => ({ vertex: k % 30, fold: k % 20, rows: 1 }));
  const saved = {
    format: "slowvary-statistics",
    version: 1,
    target: "x0",
    by: "v",
    terms,
    cells,
  } as const;
  await expect(fit({ ...saved, folds: { count: 20 } }, WEIGHTS)).rejects.toMatchObject({
    code: "too-large",
  });
});

test("sums that share a vertex are saved as one cell a fold", async () => {
  const settings = { ...readTableOptions(COLUMNS), openPath };
  const read = await readStatistics(rows, {
    ...settings,
    split: { folds: 3, seed: 0, split: "random" },
  });
  const saved = saveStatistics({ ...read, sums: [...read.sums, ...read.sums] });
  const once = cellsOf(await gather(rows, { folds: 3, split: "random" }));
  expect(saved.folds).toEqual({ count: 3, heldOut: "rows at random" });
  expect(cellsOf(saved).map(({ vertex, fold, rows }) => [vertex, fold, rows])).toEqual(
    once.map(({ vertex, fold, rows }) => [vertex, fold, 2 * rows]),
  );
});

test("intervals are as wide as the held-out errors", async () => {
  // Within a shop the features give its level away, which is of no use at a new shop.
  const random = seeded(2);
  const shops = (count: number) =>
    Array.from({ length: count }, (_, shop) => {
      const [x, level] = [Array.from({ length: 8 }, () => random.normal()), random.normal()];
      const features = Object.fromEntries(x.map((value, j) => [`x${j}`, value]));
      return Array.from({ length: 20 }, () => ({
        ...features,
        shop,
        y: level + random.normal() / 10,
      }));
    }).flat();
  const saved = await gatherStatistics(shops(15), { target: "y", drop: "shop", group: "shop" });
  const model = await fit(saved, { ...TUNED, local: 8, ridge: [0.01, 0.1] });
  expect(model.validation!.rmse).toBeGreaterThan(1.5 * model.training.rmse);
  const { intervals } = model;
  expect(intervals).toMatchObject({
    source: "normal",
    spreads: [expect.closeTo(model.validation!.rmse, 9)],
  });
});
