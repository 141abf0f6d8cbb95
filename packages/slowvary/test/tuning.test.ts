import { seeded } from "@slowvary/reference";
import { generate } from "@slowvary/synthetic";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { fit, gatherStatistics, InputError, Model } from "../src/index.js";

const FEATURES = ["a", "b", "c", "d", "e", "f"];
const columns = { target: "y", by: "v", features: FEATURES, threads: 1 };

/** Three vertices whose slope on `a` differs; `b` matters alike at all, and has gaps. */
function table({ count = 300, seed = 1, signal = 1, drift = 1 } = {}) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, n) => {
    const row = Object.fromEntries(
      FEATURES.map((name, d) => [name, 10 * d + (d + 1) * random.normal()]),
    );
    const [v, day] = [n % 3, Math.floor(n / 6)];
    const y = 5 * v + signal * ((1 + drift * v) * row.a - row.b) + random.normal();
    const date = new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10);
    return { ...row, b: n % 11 === 0 ? null : row.b, y, v, shop: `s${day % 4}`, date, day };
  });
}

const hyperparameters = ({ local, global, changes, ridge, smooth, interceptSmooth, refit }) => ({
  local,
  global,
  changes,
  ridge,
  smooth,
  interceptSmooth,
  refit,
});
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;

/** The score of predictions made, for each set of held-out rows, from all the other rows. */
async function scoreOf(rows, heldOutSets, predict) {
  const errors = [];
  for (const heldOut of heldOutSets) {
    const predictions = await predict(
      rows.filter((row) => !heldOut.includes(row)),
      heldOut,
    );
    errors.push(...heldOut.map(({ y }, n) => (y - predictions[n]) ** 2));
  }
  const targets = heldOutSets.flat().map(({ y }) => y);
  const centre = mean(targets);
  return {
    rmse: Math.sqrt(mean(errors)),
    r2: 1 - sum(errors) / sum(targets.map((y) => (y - centre) ** 2)),
  };
}

function expectScore(actual, expected) {
  expect(actual.rmse).toBeCloseTo(expected.rmse, 9);
  expect(actual.r2).toBeCloseTo(expected.r2, 9);
}

const byShop = (rows) =>
  ["s0", "s1", "s2", "s3"].map((shop) => rows.filter((row) => row.shop === shop));

describe("the validation error is that of refitting on the raw rows", () => {
  test.each([
    {},
    { scale: "vertex" },
    { intercept: "smooth", include: ["f"] },
    { intercept: "none" },
    { refit: 0.5 },
  ])("by group, with %j", async (options) => {
    const rows = table();
    const model = await fit(rows, { ...columns, ...options, group: "shop", folds: 4 });
    const fixed = { ...columns, ...options, ...hyperparameters(model.settings), method: "fast" };
    const expected = await scoreOf(rows, byShop(rows), async (training, heldOut) =>
      (await fit(training, fixed)).predict(heldOut),
    );
    expectScore(model.validation, expected);
    expect(model.validation).toMatchObject({ folds: 4, split: 'whole groups of "shop"' });
  });

  test("of the method heuristic itself, whose score is not the swap search's", async () => {
    // A near copy of `a` scores as well alone, so Algorithm 2 takes both and leaves out `b`.
    const rows = table().map((row) => ({ ...row, c: row.a + 0.01 * row.c, y: row.y + 2 * row.a }));
    const given = { ...columns, local: 2, global: 2, changes: 0, smooth: 1 };
    const tuned = (method) =>
      fit(rows, { ...given, ridge: [1, 3], method, group: "shop", folds: 4, threads: 2 });
    const [model, fast] = [await tuned("heuristic"), await tuned("fast")];
    const fixed = { ...given, ridge: model.settings.ridge, method: "heuristic" };
    const expected = await scoreOf(rows, byShop(rows), async (training, heldOut) =>
      (await fit(training, fixed)).predict(heldOut),
    );
    expectScore(model.validation, expected);
    expect(model.validation.rmse).toBeGreaterThan(1.2 * fast.validation.rmse);
  });

  test("and of a dense ridge formula, scaled and filled from the training rows alone", async () => {
    const rows = table();
    const options = { target: "y", features: FEATURES, local: 6, group: "shop", folds: 4 };
    const { validation } = await fit(rows, { ...options, ridge: [7, 1e9] });
    const expected = await scoreOf(rows, byShop(rows), (training, heldOut) => {
      const fill = mean(training.flatMap(({ b }) => b ?? []));
      const matrix = (rows) =>
        new Matrix(rows.map((row) => FEATURES.map((name) => row[name] ?? fill)));
      const [centre, deviation] = [
        matrix(training).mean("column"),
        matrix(training).standardDeviation("column", { unbiased: false }),
      ];
      const scaled = (rows) => matrix(rows).subRowVector(centre).divRowVector(deviation);
      const [X, y] = [scaled(training), Matrix.columnVector(training.map((row) => row.y))];
      const beta = solve(X.transpose().mmul(X).add(Matrix.eye(6).mul(7)), X.transpose().mmul(y));
      return scaled(heldOut).mmul(beta).add(y.mean()).to1DArray();
    });
    expectScore(validation, expected);
  });

  test("for the vertices' means", async () => {
    const rows = table();
    const { validation } = await fit(rows, { ...columns, group: "shop", folds: 4 });
    const means = (training, heldOut) =>
      heldOut.map(({ v }) => mean(training.filter((row) => row.v === v).map(({ y }) => y)));
    expectScore(validation.vertexMeans, await scoreOf(rows, byShop(rows), means));
  });

  test.each([
    ["date", /from (\S+) on in "date"/, (row, first) => row.date >= first],
    ["day", /from (\d+) on in "day"/, (row, first) => row.day >= Number(first)],
  ])("forward in %s, whatever the rows' order", async (time, words, isLate) => {
    const rows = seeded(3).shuffle(table({ count: 1500 }));
    const model = await fit(rows, { ...columns, split: "forward", time });
    const late = rows.filter((row) => isLate(row, model.validation.split.match(words)[1]));
    expect(Math.abs(late.length / rows.length - 0.2)).toBeLessThan(0.07);
    const fixed = { ...columns, ...hyperparameters(model.settings), method: "fast" };
    expectScore(
      model.validation,
      await scoreOf(rows, [late], async (training, heldOut) =>
        (await fit(training, fixed)).predict(heldOut),
      ),
    );
  });
});

test("whole days are held out, so a feature that only names the day gets no credit", async () => {
  // Each day has its own level, and a column for it: random rows would reveal the level.
  const random = seeded(8);
  const levels = Array.from({ length: 40 }, random.normal);
  const rows = table({ count: 240 }).map(({ date, day, a }) => ({
    date,
    a,
    name: `d${day}`,
    y: levels[day] + 0.1 * random.normal(),
  }));
  const [blocks, leaky] = [
    await fit(rows, { target: "y", method: "fast" }),
    await fit(rows, { target: "y", method: "fast", split: "random" }),
  ];
  expect(blocks.validation.split).toBe('whole days of "date"');
  expect(blocks.validation.r2).toBeLessThan(0.1);
  expect(leaky.validation.r2).toBeGreaterThan(0.8);
});

test("columns of year, month and day hold out the same days as a date does", async () => {
  const rows = table().map(({ date, ...row }) => {
    const [Year, Month, day] = date.split("-").map(Number);
    return { ...row, Year, Month, day };
  });
  const [{ validation }, dated] = [await fit(rows, columns), await fit(table(), columns)];
  expect(validation).toEqual({
    ...dated.validation,
    split: 'whole days of "Year", "Month", "day"',
  });
});

test("so do dates held as spreadsheet numbers", async () => {
  const rows = table().map((row) => ({ ...row, date: 43_831 + row.day }));
  expect((await fit(rows, columns)).validation).toEqual((await fit(table(), columns)).validation);
});

test("a large gain is kept, even if the folds disagree on its size", async () => {
  const random = seeded(2);
  const rows = Array.from({ length: 100 }, (_, n) => {
    const x = random.normal() * (n % 5 < 2 ? 4 : 0.5);
    return { x, part: n % 5, y: x + random.normal() };
  });
  expect((await fit(rows, { target: "y", features: ["x"], group: "part" })).support).toEqual([[0]]);
});

test("finds the features, and says whether varying helped", async () => {
  const varying = await fit(table(), columns);
  expect(varying.support).toEqual([
    [0, 1],
    [0, 1],
    [0, 1],
  ]);
  expect(varying.validation.varyingHelped).toBe(true);
  expect(varying.summary()).not.toMatch("did not help");
  const constant = await fit(table({ drift: 0 }), columns);
  expect(constant.summary({ width: 500 })).toMatch("Letting the coefficients vary did not help");
});

test("recovers a synthetic truth from matrices with no options at all", async () => {
  const data = generate({
    rows: 400,
    features: 25,
    vertices: 6,
    local: 3,
    global: 6,
    changes: 8,
    graph: "chain",
    seed: 2,
  });
  const { support } = await fit(data);
  expect(support).toEqual(
    data.coefficients.map((beta) => [...beta.keys()].filter((d) => beta[d] !== 0)),
  );
});

test("on noise the model is nearly always empty, and says so", async () => {
  const models = [];
  for (let seed = 0; seed < 12; seed++) models.push(await fit(table({ seed, signal: 0 }), columns));
  const empty = models.filter(({ support }) => support.flat().length === 0);
  expect(empty.length).toBeGreaterThanOrEqual(9);
  expect(empty[0].summary({ width: 500 })).toMatch("No feature helped");
});

test("a value is fixed, a list is a grid, and the rest are tuned", async () => {
  const { validation, settings } = await fit(table(), { ...columns, local: 3, ridge: [2, 50] });
  const tried = (name) => new Set(validation.search.map((point) => point[name]));
  expect([tried("local"), tried("ridge")]).toEqual([new Set([3]), new Set([2, 50])]);
  expect(tried("smooth").size).toBeGreaterThan(1);
  expect(settings).toMatchObject({ local: 3, ridge: 2 });
});

test("prefer best takes the least error, and the default no larger a model", async () => {
  const [small, best] = [
    await fit(table(), columns),
    await fit(table(), { ...columns, prefer: "best" }),
  ];
  const least = best.validation.search.reduce((a, b) => (b.rmse < a.rmse ? b : a));
  expect(least).toMatchObject({
    local: best.settings.local,
    ridge: best.settings.ridge,
    smooth: best.settings.smooth,
  });
  expect(small.settings.local).toBeLessThanOrEqual(best.settings.local);
});

test("the paper's preset tries its grid, and refits with the root of the ridge", async () => {
  const { validation, settings } = await fit(table(), {
    ...columns,
    preset: "paper",
    local: 2,
    global: 2,
    changes: 0,
  });
  const pairs = validation.search.map(({ ridge, smooth }) => `${ridge}/${smooth}`);
  expect(pairs.sort()).toEqual(
    [100, 50, 25].flatMap((ridge) => [10, 5, 2.5].map((smooth) => `${ridge}/${smooth}`)).sort(),
  );
  expect(settings.refit).toBe(Math.sqrt(settings.ridge));
});

test("a refit keeps the support and the proof, and takes the other ridge's coefficients", async () => {
  const fixed = { ...columns, local: 2, global: 2, changes: 0, smooth: 1 };
  const [plain, light] = [
    await fit(table(), { ...fixed, ridge: 100 }),
    await fit(table(), { ...fixed, ridge: 1 }),
  ];
  const refitted = await fit(table(), { ...fixed, ridge: 100, refit: 1 });
  expect(refitted).toMatchObject({
    support: plain.support,
    objective: plain.objective,
    coefficients: light.coefficients,
    validation: null,
  });
});

test.each(["v", "a:bins=3"])(
  "by %s: a seed repeats on any threads, settings reproduce the model, and it saves",
  async (by) => {
    const [rows, options] = [table(), { ...columns, by, split: "random", seed: 4 }];
    const model = await fit(rows, options);
    expect((await fit(rows, { ...options, threads: 2 })).validation).toEqual(model.validation);
    expect((await fit(rows, { ...options, seed: 5 })).validation.rmse).not.toBe(
      model.validation.rmse,
    );
    const again = await fit(rows, { ...options, ...model.settings });
    expect(again).toMatchObject({
      coefficients: model.coefficients,
      objective: model.objective,
      validation: null,
    });
    expect(Model.load(JSON.parse(JSON.stringify(model)))).toEqual(model);
  },
);

test("vertices of one row are tuned", async () => {
  const random = seeded(6);
  const rows = Array.from({ length: 60 }, (_, v) => {
    const [x, noise] = [random.normal(), random.normal()];
    return { v, x, noise, y: v / 10 + (1 + v / 20) * x + 0.1 * random.normal() };
  });
  const { validation, support } = await fit(rows, { target: "y", by: "v", method: "fast" });
  expect(validation.r2).toBeGreaterThan(0.95);
  expect(support.every((selected) => selected.includes(0))).toBe(true);
});

test.each([0, 1, 4])("cancelling after %i trials gives the best model so far", async (trials) => {
  const controller = new AbortController();
  const stages = [];
  if (trials === 0) controller.abort();
  const onProgress = ({ stage }) => stages.push(stage) >= trials && controller.abort();
  const model = await fit(table(), { ...columns, signal: controller.signal, onProgress });
  expect(model).toMatchObject({ status: "cancelled", bound: null });
  expect(new Set(stages)).toEqual(new Set(["tune"]));
  expect(model.validation.search).toHaveLength(Math.max(1, trials));
  expect(model.support.flat().length > 0).toBe(trials > 1);
});

test.each([
  [
    () => table({ count: 7 }),
    { ridge: 1 },
    "With 7 rows, there are too few to tune on; that takes 10. Give one value each for --local, --global, --changes, --smooth.",
  ],
  [
    () => table().map((row) => ({ ...row, shop: "one" })),
    { group: "shop" },
    /leaves none to tune on/,
  ],
  [
    () => gatherStatistics(table(), { target: "y", by: "v" }),
    {},
    /Saved statistics have no rows to hold out/,
  ],
  [table, { group: "shops" }, /"shops"/],
  [table, { time: "shop" }, /--time needs a column of dates or numbers/],
  [table, { group: "shop", split: "forward" }, /leave out --split/],
  [table, { folds: 1 }, /folds must be a whole number from 2 to 20/],
  [table, { local: [2, -1] }, /local must be a whole number, 0 or more, but is -1/],
  [table, { ridge: [] }, /ridge is an empty list/],
  [table, { refit: 0 }, /refit must be a finite number above 0/],
])("refuses what cannot be tuned: %#", async (data, options, message) => {
  const fitting = fit(await data(), { ...columns, ...options });
  await expect(fitting).rejects.toThrow(InputError);
  await expect(fitting).rejects.toThrow(message);
});
