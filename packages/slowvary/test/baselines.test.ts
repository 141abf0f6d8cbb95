import * as reference from "@slowvary/reference";
import { generate } from "@slowvary/synthetic";
import { describe, expect, test } from "vitest";
import { fit, gatherStatistics, Model } from "../src/index.js";
import { expectClose, sampleRows } from "./helpers.js";

const RAW = { scale: "none", intercept: "none", threads: 1 };
const TABLE = { target: "y", by: "site", threads: 1 };
const NORMS = ["sum-of-norms-l1", "sum-of-norms-l2"];
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const rmse = (rows, predictions) =>
  Math.sqrt(mean(rows.map(({ y }, n) => (y - predictions[n]) ** 2)));

describe("sum-of-norms", () => {
  test.each(reference.sumOfNormsCases())("matches the case $name", async (instance) => {
    const { vertices, edges, norm, smooth, lasso } = instance;
    const method = `sum-of-norms-l${norm}`;
    const model = await fit({ vertices, edges }, { ...RAW, method, smooth, lasso });
    expect(model).toMatchObject({ status: "converged", bound: null, gap: null, validation: null });
    const objective = reference.sumOfNormsObjective(instance, model.coefficients.flat());
    expect(objective / instance.objective).toBeCloseTo(1, 5);
    expect(model.objective / objective).toBeCloseTo(1, 10);
    expect(model.support).toEqual(model.coefficients.map((b) => [...b.keys()].filter((d) => b[d])));
  });

  test.each(NORMS)("%s with the default scaling predicts in the data's units", async (method) => {
    const rows = sampleRows().map(({ site, a, flag, y }) => ({ site, a, f: 50 * Number(flag), y }));
    const deviation = (name) => {
      const centre = mean(rows.map((row) => row[name]));
      return Math.sqrt(mean(rows.map((row) => (row[name] - centre) ** 2)));
    };
    const groups = [1, 2, 3].map((site) => rows.filter((row) => row.site === site));
    const centre = (own, name) => mean(own.map((row) => row[name]));
    const vertices = groups.map((own) => {
      const scaled = (row, name) => (row[name] - centre(own, name)) / deviation(name);
      return {
        X: own.map((row) => [scaled(row, "a"), scaled(row, "f")]),
        y: own.map((row) => scaled(row, "y")),
      };
    });
    const weights = { smooth: 3, lasso: 1 };
    const edges = [0, 1].map((t) => [t, t + 1]);
    const instance = { vertices, edges, features: 2, norm: Number(method.at(-1)), ...weights };
    const { objective, beta } = reference.sumOfNormsOptimum(instance);

    const model = await fit(rows, { ...TABLE, method, ...weights });
    expect(model.objective / objective).toBeCloseTo(1, 5);
    const expected = vertices.flatMap(({ X }, t) =>
      X.map(
        ([a, f]) =>
          centre(groups[t], "y") + deviation("y") * (a * beta[2 * t] + f * beta[2 * t + 1]),
      ),
    );
    expectClose(Model.load(JSON.parse(JSON.stringify(model))).predict(groups.flat()), expected, 2);
  });

  test("needs no rows to hold out once both weights are given", async () => {
    const options = { method: NORMS[0], smooth: 2, lasso: 0 };
    const statistics = await gatherStatistics(sampleRows(), { target: "y", by: "site" });
    const [summed, whole] = [
      await fit(statistics, options),
      await fit(sampleRows(), { ...TABLE, ...options }),
    ];
    expect(summed.objective / whole.objective).toBeCloseTo(1, 5);
    await expect(fit(statistics, { ...options, lasso: undefined })).rejects.toThrow(
      /one value each for --lasso\./,
    );
  });

  test("says so when it has not converged", async () => {
    const options = { ...TABLE, method: NORMS[1], smooth: 2, lasso: 1, maxIterations: 2 };
    const model = Model.load(JSON.parse(JSON.stringify(await fit(sampleRows(), options))));
    expect(model.status).toBe("iteration-limit");
    expect(model.summary()).toMatch(/not converge/i);
  });

  test("warns of budgets, and no other method takes its options", async () => {
    const options = { ...TABLE, smooth: 2, lasso: 1, local: 1 };
    const model = await fit(sampleRows(), { ...options, method: NORMS[0] });
    expect(model.warnings.join()).toMatch(/ignores --local\./);
    expect(model.settings).toMatchObject({ local: null, ridge: null, smooth: 2, lasso: 1 });
    await expect(fit(sampleRows(), options)).rejects.toThrow(/lasso belongs to .*"exact"/);
    await expect(fit(sampleRows(), { ...options, method: NORMS[0], lasso: -1 })).rejects.toThrow(
      /lasso .*-1/,
    );
  });
});

describe("sparse-regression", () => {
  test("is the best subset for all rows together, with a valid bound", async () => {
    for (let seed = 0; seed < 60; seed++) {
      const instance = reference.randomInstance(seed);
      const { vertices, edges, local, global, ridge, name } = instance;
      const all = { X: vertices.flatMap(({ X }) => X), y: vertices.flatMap(({ y }) => y) };
      const pooled = { ...instance, vertices: [all], edges: [] };
      const optimum = reference.optimumOf(pooled);
      const slack = 1e-9 * all.y.reduce((sum, y) => sum + y * y, 0);

      const options = { ...RAW, method: "sparse-regression", local, global, ridge, gap: 1e-7 };
      const model = await fit({ vertices, edges }, options);
      expect(model.status, name).toBe("optimal");
      expect(model.coefficients, name).toEqual(vertices.map(() => model.coefficients[0]));
      expect(reference.meetsBudgets(pooled, [model.support[0]]), name).toBe(true);
      const objective = reference.objectiveOf(pooled, [model.coefficients[0]]);
      expect(Math.abs(model.objective - objective), name).toBeLessThanOrEqual(slack);
      expect(objective, name).toBeLessThanOrEqual((1 + 1e-6) * optimum + slack);
      expect(model.bound, name).toBeLessThanOrEqual(optimum + slack);
    }
  });

  test("predicts as a fit without vertices does", async () => {
    const [rows, weights] = [sampleRows(), { local: 2, ridge: 0.5, refit: 0.01 }];
    const model = await fit(rows, { ...TABLE, method: "sparse-regression", ...weights });
    const plain = await fit(rows, { target: "y", drop: ["site"], ...weights });
    expectClose(Model.load(JSON.parse(JSON.stringify(model))).predict(rows), plain.predict(rows));
    expect(model.training.rmse).toBeCloseTo(rmse(rows, plain.predict(rows)), 8);
  });
});

describe.each([...NORMS, "sparse-regression"])("tuning %s", (method) => {
  const random = reference.seeded(4);
  const rows = Array.from({ length: 240 }, (_, n) => {
    const [a, b, c, d] = [0, 1, 2, 3].map(() => random.normal());
    return {
      site: n % 3,
      shop: n % 4,
      a,
      b,
      c,
      d,
      y: (2 + (n % 3) / 2) * a - b + random.normal() / 2,
    };
  });
  const options = { ...TABLE, method, drop: ["shop"] };

  test("reports the error of refitting on the raw rows, and finds the signal", async () => {
    const model = await fit(rows, { ...options, group: "shop", folds: 4 });
    const predictions = [];
    for (const shop of [0, 1, 2, 3]) {
      const rest = rows.filter((row) => row.shop !== shop);
      const refitted = await fit(rest, { ...options, ...model.settings });
      refitted.predict(rows).forEach((value, n) => n % 4 === shop && (predictions[n] = value));
    }
    expect(model.validation.rmse).toBeCloseTo(rmse(rows, predictions), 2);
    const slope = (site) => (method === "sparse-regression" ? 2.5 : 2 + site / 2);
    const truth = rows.map(({ site, a, b }) => slope(site) * a - b);
    expect(model.validation.rmse).toBeLessThan(1.1 * rmse(rows, truth));
    for (const support of model.support) expect(support).toEqual(expect.arrayContaining([0, 1]));
  });

  test("gives settings that reproduce the model, on any number of threads", async () => {
    const model = await fit(rows, options);
    expect((await fit(rows, { ...options, threads: 2 })).coefficients).toEqual(model.coefficients);
    const again = await fit(rows, { ...options, ...model.settings });
    expect(again).toMatchObject({
      coefficients: model.coefficients,
      validation: null,
      warnings: [],
    });
  });

  test("keeps to a grid", async () => {
    const grid =
      method === "sparse-regression"
        ? { local: [1, 3], ridge: [2] }
        : { smooth: [2], lasso: [0, 300] };
    const { validation, settings } = await fit(rows, { ...options, ...grid });
    for (const [name, values] of Object.entries(grid))
      expect(new Set(validation.search.map((trial) => trial[name]))).toEqual(new Set(values));
    expect(settings).toMatchObject(grid.local ? { local: 3 } : { lasso: 0 });
  });

  test("gives a model when cancelled", async () => {
    const controller = new AbortController();
    const onProgress = () => controller.abort();
    const model = await fit(rows, { ...options, signal: controller.signal, onProgress });
    expect(model.status).toBe("cancelled");
    expect(model.predict(rows).every(Number.isFinite)).toBe(true);
  });
});

test("the search for sum-of-norms does about as well as a full grid does", async () => {
  const ladder = [0.03, 0.1, 0.3, 1, 3, 10, 30];
  const truth = { features: 8, local: 3, global: 5, changes: 8, variation: 0.6 };
  for (const shape of [
    { rows: 10, vertices: 12 },
    { rows: 40, vertices: 8, graph: "cycle" },
  ]) {
    for (const [seed, method] of ["sum-of-norms-l2", "sum-of-norms-l1"].entries()) {
      const { vertices, edges } = generate({ ...truth, ...shape, seed });
      const tuned = (grid) =>
        fit({ vertices, edges }, { method, prefer: "best", threads: 1, ...grid });
      const { validation } = await tuned({ smooth: ladder, lasso: [0, ...ladder] });
      expect((await tuned({})).validation.r2).toBeGreaterThan(validation.r2 - 0.002);
    }
  }
});
