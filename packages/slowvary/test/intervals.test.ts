import { seeded } from "@slowvary/reference";
import { describe, expect, test } from "vitest";
import { fit, gatherStatistics, Model } from "../src/index.js";
import type { PredictionInterval, PredictOptions, Warning } from "../src/index.js";
import { assess } from "../src/assess/assess.js";
import { describe as describeSolved } from "../src/describe.js";
import { prepare } from "../src/prepare/prepare.js";
import { TableReader } from "../src/prepare/table-reader.js";
import { readSettings } from "../src/settings.js";
import { solve } from "../src/solve/solve.js";
import { tune } from "../src/tune/tune.js";
import { fileOf, toCsv } from "./helpers.js";

const random = seeded(8);
const COLUMNS = { target: "y", by: "site" } as const;
const FIXED = { local: 1, global: 1, changes: 0, ridge: 1e-6, smooth: 0.01, threads: 1 } as const;

/** Errors that are skewed, grow with x, and are five times as large at odd sites. */
function unevenRows(count: number) {
  return Array.from({ length: count }, (_, r) => {
    const [site, x] = [r % 6, 1 + 9 * random.uniform()];
    const skewed = -Math.log(1 - random.uniform()) - 1;
    return { site, x, y: 20 * x + (site % 2 ? 5 : 1) * x * skewed };
  });
}

function shareOf<Row>(rows: readonly Row[], holds: (row: Row) => boolean): number {
  return rows.filter(holds).length / rows.length;
}

const holds = ({ y, lower, upper }: PredictionInterval & { y: number }) => lower <= y && y <= upper;

function withIntervals<Row extends Record<string, string | number>>(
  model: Model,
  rows: Row[],
  options: PredictOptions & { interval: number },
) {
  return model.predict(rows, options).map((interval, r) => ({ ...rows[r], ...interval! }));
}

describe("prediction intervals", () => {
  const [training, fresh] = [unevenRows(6000), unevenRows(12_000)];

  test.each([
    ["held-out", { threads: 1 }],
    ["training", FIXED],
  ])("from %s residuals hold their share everywhere", async (source, options) => {
    const model = await fit(training, { ...COLUMNS, ...options });
    expect(model.intervals!.source).toBe(source);
    const rows = withIntervals(model, fresh, { interval: 0.9 });
    const parts = [0, 1].flatMap((side) => [
      rows.filter(({ site }) => site % 2 === side),
      rows.filter(({ x }) => +(x > 5.5) === side),
    ]);
    for (const part of parts) expect(Math.abs(shareOf(part, holds) - 0.9)).toBeLessThan(0.03);
    expect(Math.abs(shareOf(rows, ({ y, upper }) => y > upper) - 0.05)).toBeLessThan(0.01);
    for (const interval of [0.1, 0.5, 0.99]) {
      const share = shareOf(withIntervals(model, fresh, { interval }), holds);
      expect(Math.abs(share - interval)).toBeLessThan(0.025);
    }
    expect(JSON.stringify(model).length).toBeLessThan(15_000);
  });

  test("from training residuals allow for what a small vertex's fit absorbs", async () => {
    const draw = (count: number) =>
      Array.from({ length: count }, (_, r) => {
        const [site, x] = [r % 300, random.normal()];
        return { site, x, y: x + random.normal() };
      });
    const model = await fit(draw(3000), { ...COLUMNS, ...FIXED });
    const share = shareOf(withIntervals(model, draw(9000), { interval: 0.9 }), holds);
    expect(Math.abs(share - 0.9)).toBeLessThan(0.02);
  });

  test.each([
    ["none", "log"],
    ["curves", "none"],
    ["curves", "log"],
  ] as const)(
    "hold their share with the shapes %s and the transform %s",
    async (shapes, transform) => {
      const draw = (count: number) =>
        Array.from({ length: count }, (_, r) => {
          const [site, x] = [r % 3, 4 * random.uniform()];
          return { site, x, y: Math.exp(site + Math.sin(x) + 0.5 * random.normal()) };
        });
      const model = await fit(draw(3000), { ...COLUMNS, shapes, transform, threads: 1 });
      const rows = withIntervals(model, draw(6000), { interval: 0.9 });
      expect(Math.abs(shareOf(rows, holds) - 0.9)).toBeLessThan(0.02);
      if (transform === "log") expect(shareOf(rows, ({ lower }) => lower > 0)).toBe(1);
    },
  );

  test("of a solve that was stopped far short of the folds hold their share too", async () => {
    const draw = () =>
      Array.from({ length: 1500 }, (_, r) => {
        const [a, b, c, noise] = Array.from({ length: 4 }, random.normal);
        return { site: r % 3, a, b, c, y: a + b + c + noise / 3 };
      });
    const settings = await readSettings("table", { ...COLUMNS, threads: 1 });
    const rows = draw();
    const prepared = await TableReader.use(rows, {}, (reader) =>
      prepare(rows, reader, COLUMNS, settings),
    );
    const choice = await tune(prepared, settings);
    const chosen = { ...choice.chosen, local: 1, global: 1 };
    const short = await solve(prepared, { ...choice, chosen }, settings);
    const solved = { ...short, solution: { ...short.solution, status: "time-limit" as const } };
    const described = describeSolved(prepared, choice, solved, settings);
    const model = new Model(assess(described, prepared, choice, solved, settings));
    const share = shareOf(withIntervals(model, draw(), { interval: 0.9 }), holds);
    expect(Math.abs(share - 0.9)).toBeLessThan(0.03);
  });

  test("from statistics are normal, and say so", async () => {
    const rows = [1, -1, -1, 1].map((noise, x) => ({ x, y: 2 * x + noise }));
    const model = await fit(await gatherStatistics(rows, { target: "y" }), FIXED);
    const heard: Warning[] = [];
    const onCodedWarning = (warning: Warning) => heard.push(warning);
    const [own] = model.predict([{ x: 1 }], { interval: 0.95, onCodedWarning });
    // The noise is 4 / (4 − 2), and the mean leverage 2 / 4.
    const half = 1.96 * Math.sqrt(2 * 1.5);
    const [lower, upper] = [2 - half, 2 + half].map((end) => expect.closeTo(end, 1));
    expect(own).toEqual({ prediction: expect.closeTo(2, 4), lower, upper });
    expect(heard.map(({ code }) => code)).toEqual(["assumed"]);
  });

  test("are the same for tables, files and matrices, and after saving", async () => {
    const fitted = await fit(training.slice(0, 600), { ...COLUMNS, ...FIXED });
    const model = Model.load(JSON.parse(JSON.stringify(fitted)));
    expect(model).toEqual(fitted);
    const [rows, options] = [fresh.slice(0, 6), { interval: 0.8 }];
    const expected = fitted.predict(rows, options);
    expect(expected.map((own) => own!.prediction)).toEqual(model.predict(rows));
    const vertices = rows.map(({ x }) => ({ X: [[x]] }));
    expect(model.predict({ vertices }, options).flat()).toEqual(expected);
    const streamed = [];
    for await (const { intervals } of model.predictFile(fileOf(toCsv(rows)), options))
      streamed.push(...intervals!);
    expect(streamed).toEqual(expected);
    expect(model.predict([{ site: 99, x: 1 }], options)).toEqual([null]);
  });

  test("of a target without noise have no width", async () => {
    const rows = training.slice(0, 60).map((row) => ({ ...row, y: 7 }));
    const model = await fit(rows, { ...COLUMNS, ...FIXED });
    expect(model.predict([{ site: 9, x: 1 }], { interval: 0.9, forecast: true })).toEqual([
      { prediction: 7, lower: 7, upper: 7 },
    ]);
  });
});

describe("a forecast", () => {
  const rowsAt = (labels: (string | number)[]) =>
    labels.flatMap((site, k) =>
      [1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((x) => ({ site, x, y: (k + 1) * x + random.normal() })),
    );

  test.each([
    [[10, 20, 50], 5, 30, 60, 90],
    [[202110, 202111, 202202], 202109, 202112, 202203, 202301],
    [["2020Q4", "2021Q1", "2021Q4"], "2019Q1", "2021Q2", "2022Q1", "2024Q1"],
    [["Oct 2021", "Nov 2021", "Feb 2022"], "Jan 2021", "Dec 2021", "Mar 2022", "Jan 2023"],
  ])("on the chain %j comes from the neighbours, less surely", async (labels, ...others) => {
    const model = await fit(rowsAt(labels), { ...COLUMNS, ...FIXED, graph: "chain" });
    const heard: Warning[] = [];
    const options = { interval: 0.9, onCodedWarning: (warning: Warning) => heard.push(warning) };
    const rows = [...labels, ...others].map((site) => ({ site, x: 5 }));
    const all = withIntervals(model, rows, { ...options, forecast: true });
    const [a, b, c, before, between, next, later] = all.map(({ prediction }) => prediction);
    expect([before, between, next, later]).toEqual([a, expect.closeTo((2 * b + c) / 3, 9), c, c]);
    const widths = all.map(({ lower, upper }) => upper - lower);
    expect(Math.min(...widths.slice(3))).toBeGreaterThan(Math.max(...widths.slice(0, 3)));
    expect(widths[6]).toBeGreaterThan(widths[5]);
    expect(heard).toMatchObject([{ code: "forecast", message: expect.stringContaining("4 rows") }]);

    expect(model.predict(rows, options).slice(3)).toEqual([null, null, null, null]);
    expect(heard[1]).toMatchObject({ code: "unknown-vertex", option: "forecast" });
    expect(heard[1].message).toContain("Add --forecast");
  });

  test.each([
    [[202110, 202111, 202112], "2021-11", "Nov-21", "2021-11-01"],
    [["2021-10", "2021-11", "2021-12"], 202111, "Nov-21", "2021-11-01"],
    [["2021Q1", "2021Q2", "2021Q3"], "Q2 2021", "2Q21", "2021-05-17"],
  ])("is not needed for a period of %j in another spelling", async (labels, ...others) => {
    const model = await fit(rowsAt(labels), { ...COLUMNS, ...FIXED, graph: "none" });
    const [own] = model.predict([{ site: labels[1], x: 5 }], { interval: 0.9 });
    expect(own!.prediction).toBeCloseTo(10, -0.5);
    for (const site of others)
      expect(model.predict([{ site, x: 5 }], { interval: 0.9 })).toEqual([own]);
  });

  test("says that it matched a spelling, which a model of the first release does not", async () => {
    const model = await fit(rowsAt(["2021Q1", "2021Q2"]), { ...COLUMNS, ...FIXED, graph: "chain" });
    const [rows, heard] = [[{ site: "Q2 2021", x: 5 }], [] as Warning[]];
    model.predict(rows, { onCodedWarning: (warning) => heard.push(warning) });
    expect(heard).toMatchObject([
      { code: "guessed", message: expect.stringMatching(/another spelling.*1 row/) },
    ]);
    const inputs = { ...model.inputs, spelling: { missing: [] } };
    expect(new Model({ ...model, inputs }).predict(rows)).toEqual([null]);
  });

  test("comes with a warning if two spellings made one period two vertices", async () => {
    const warningsOf = async (labels: string[]) =>
      (await fit(rowsAt(labels), { ...COLUMNS, ...FIXED, graph: "chain" })).warnings;
    expect(await warningsOf(["2021Q1", "2021Q2", "Q2 2021"])).toEqual([
      expect.stringMatching(/^"2021Q2" and "Q2 2021" in "site" are one period but two vertices/),
    ]);
    expect(await warningsOf(["2021Q1", "2021Q2", "Q3 2021"])).toEqual([]);
  });

  test("is the default after auto, and needs a chain", async () => {
    const model = await fit(rowsAt([1, 2, 3]), { ...COLUMNS, ...FIXED });
    const changed = (settings: object) =>
      new Model({ ...model, settings: { ...model.settings, ...settings } });
    const rows = [3, 4].map((site) => ({ site, x: 5 }));
    const [last] = model.predict(rows);
    expect(changed({ auto: true }).predict(rows)).toEqual([last, last]);
    expect(changed({ auto: true }).predict(rows, { forecast: false })).toEqual([last, null]);
    expect(changed({ graph: "cycle" }).predict(rows, { forecast: true })).toEqual([last, null]);
  });

  test("holds its share of a wandering level's later targets", async () => {
    const held = [];
    for (let repeat = 0; repeat < 60; repeat++) {
      let level = 0;
      const rows = Array.from({ length: 44 }, (_, site) => {
        level += 2 * random.normal();
        const xs = Array.from({ length: 12 }, random.normal);
        return xs.map((x) => ({ site, x, y: level + x + random.normal() }));
      });
      const model = await fit(rows.slice(0, 40).flat(), { ...COLUMNS, ...FIXED });
      held.push(...withIntervals(model, rows.slice(40).flat(), { interval: 0.9, forecast: true }));
    }
    expect(Math.abs(shareOf(held, holds) - 0.9)).toBeLessThan(0.06);
  });
});

test("a model saved without errors still predicts, and asks to be fitted again for them", async () => {
  const rows = unevenRows(60);
  const model = await fit(rows, { ...COLUMNS, ...FIXED });
  const lacking = ["standardErrors", "interceptErrors", "intervals", "stability", "twins"];
  const old = Model.load(
    Object.fromEntries(Object.entries(model).filter(([name]) => !lacking.includes(name))),
  );
  expect(old.predict(rows)).toEqual(model.predict(rows));
  expect(old.tidy()).toEqual(model.tidy());
  expect(() => old.predict(rows, { interval: 0.9 })).toThrow(/--interval.* Fit it again/);
  expect(() => old.tidy({ errors: true })).toThrow(/--errors.* Fit it again/);
  expect(model.tidy({ errors: true }).map(({ standardError }) => standardError)).toEqual(
    model.interceptErrors!.flatMap((error, t) => [error, ...model.standardErrors![t]]),
  );
});
