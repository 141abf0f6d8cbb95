import { readFileSync } from "node:fs";
import * as reference from "@slowvary/reference";
import type { Weighted } from "@slowvary/reference";
import { describe, expect, test } from "vitest";
import { fit, InputError, minimizeSparseQuadratic } from "../src/index.js";
import type { FitOptions, Model } from "../src/index.js";
import { expectClose, fileOf, OPTIONS, sampleRows } from "./helpers.js";

const seeds = (count: number): number[] => [...Array(count).keys()];
const NAMES = ["a", "b", "c"];

/** Fits an instance as it stands. Null if it is refused. */
async function solve(instance: Weighted, options: Partial<FitOptions>): Promise<Model | null> {
  const { edges, weights, ridge, smooth, interceptSmooth, changes } = instance;
  const free = instance.intercept === undefined ? 0 : 1;
  const budgets = { local: instance.local - free, global: instance.global - free, changes, ridge };
  const all = {
    ...(!options.method?.startsWith("sum") && budgets),
    ...({ smooth, interceptSmooth, scale: "none", intercept: free ? "smooth" : "none" } as const),
    ...{ threads: 1, ...options },
  };
  const vertices = instance.vertices.map(({ X, y }) => ({ X: X.map((row) => row.slice(0, 3)), y }));
  const rows = vertices.flatMap(({ X, y }, t) =>
    X.map(([a, b, c], r) => ({ t, a, b, c, y: y[r], w: weights![t][r] })),
  );
  const graph = edges.length > 0 ? edges : "none";
  const fitting = rows.every(({ w }) => w === 1)
    ? fit({ vertices, edges }, all)
    : fit(rows, { ...all, target: "y", by: "t", weights: "w", features: NAMES, graph });
  return fitting.catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    expect(["out-of-range", "too-large"], error.message).toContain(error.code);
    return null;
  });
}

function coefficientsOf(model: Model, { intercept, vertices }: Weighted): number[][] {
  const size = Math.max(...vertices.flatMap(({ y }) => y.map(Math.abs)));
  return model.coefficients.map((own, t) => {
    const byName = NAMES.map(
      (name, d) => own[model.features.includes("a") ? model.features.indexOf(name) : d] ?? 0,
    );
    // The columns are centred but for rounding, whose differences a huge weight would magnify.
    const [first, level] = [model.intercepts[0], model.intercepts[t]];
    const isFirst = Math.abs(level - first) <= 1e-14 * size;
    return intercept === undefined ? byName : [...byName, isFirst ? first : level];
  });
}

/** The target's sum of squares about its mean. */
function variationOf(instance: Weighted): number {
  const vertices = [
    {
      X: instance.vertices.flatMap(({ y }) => y.map(() => [1])),
      y: instance.vertices.flatMap(({ y }) => y),
    },
  ];
  const pooled = {
    vertices,
    weights: [instance.weights!.flat()],
    features: 1,
    edges: [],
    intercept: 0,
  };
  return reference.exactLeast({ ...instance, ...pooled }, [0]);
}

describe("at any weights and scales", () => {
  test.each([
    ["exact", 300],
    ["fast", 60],
    ["heuristic", 60],
    ["cutplane", 40],
  ] as const)("%s is right, or refuses with a reason", async (method, count) => {
    for (const seed of seeds(count)) {
      const instance = reference.extremeInstance(seed);
      const { name } = instance;
      const gap = seed % 4 === 1 ? 1e-8 : 1e-4;
      const looks = seed % 7 === 0 ? seed % 10 : method === "cutplane" ? 100 : Infinity;
      const model = await solve(instance, { method, gap, signal: reference.abortsAfter(looks) });
      if (!model) {
        // No weight alone is a reason.
        expect(name).toMatch(/mean|rows|columns|target/);
        continue;
      }
      const optimum = reference.exactOptimum(instance);
      const actual = reference.exactObjective(instance, coefficientsOf(model, instance));
      const slack = 1e-9 * variationOf(instance) + 1e-14 * actual;
      const digits = name.includes("mean") ? 2e-6 : 0;
      expect(Math.abs(model.objective - actual), name).toBeLessThanOrEqual(digits * actual + slack);
      expect(model.bound ?? 0, name).toBeLessThanOrEqual(optimum + slack);
      if (method === "exact" && looks === Infinity && gap === 1e-4)
        expect(model.status, name).toBe("optimal");
      if (model.status !== "optimal") continue;
      expect(model.gap, name).toBeLessThanOrEqual(gap);
      expect(actual, name).toBeLessThanOrEqual(optimum * (1 + gap) + slack);
    }
  });

  test.each([1, 2] as const)("sum-of-norms-l%i reports its true objective", async (norm) => {
    for (const seed of seeds(100)) {
      const instance = reference.extremeInstance(seed);
      const { name, edges, ridge: lasso, smooth, interceptSmooth = smooth } = instance;
      const model = await solve(instance, {
        method: `sum-of-norms-l${norm}`,
        lasso,
        maxIterations: 300,
      });
      if (!model) continue;
      const beta = coefficientsOf(model, instance);
      const lengths = edges.map(([s, t]) => {
        const terms = beta[s].map(
          (b, d) => (d < 3 ? smooth : interceptSmooth) * Math.abs(b - beta[t][d]),
        );
        return norm === 1 ? terms.reduce((a, b) => a + b) : Math.hypot(...terms);
      });
      const shrinkage = beta.flatMap((own) => own.slice(0, 3).map((b) => lasso * Math.abs(b)));
      const errors = reference.exactObjective(
        { ...instance, ridge: 0, smooth: 0, interceptSmooth: 0 },
        beta,
      );
      const actual = [...lengths, ...shrinkage].reduce((a, b) => a + b, errors);
      expect(Math.abs(model.objective - actual), name).toBeLessThanOrEqual(
        2e-6 * actual + 1e-8 * variationOf(instance),
      );
    }
  });

  test("minimizeSparseQuadratic is right", async () => {
    for (const seed of seeds(60)) {
      const random = reference.seeded(seed);
      // Whole numbers times powers of two, so that M and b are exact.
      const power = (): number => 2 ** random.pick([0, 0, random.below(800) - 400]);
      const scales = [power(), power(), power(), power()];
      const rows = seeds(random.pick([2, 6])).map(() =>
        scales.map((scale) => scale * (random.below(19) - 9)),
      );
      const product = (i: number, j: number): number =>
        rows.reduce((sum, row) => sum + row[i] * row[j], 0);
      const M = seeds(3).map((i) => seeds(3).map((j) => product(i, j)));
      const b = seeds(3).map((i) => product(i, 3));
      const ridge = random.pick([1, Number.MIN_VALUE, 1e308, 10 ** (600 * random.uniform() - 300)]);
      const { status, x, objective, bound } = await minimizeSparseQuadratic({
        M,
        b,
        ridge,
        limit: 2,
      });
      const vertices = [{ X: rows.map((row) => row.slice(0, 3)), y: rows.map((row) => row[3]) }];
      const budgets = { local: 2, global: 2, changes: 0 };
      const instance = { name: "", vertices, features: 3, edges: [], ridge, smooth: 0, ...budgets };
      const yy = product(3, 3);
      const optimum = reference.exactOptimum(instance) - yy;
      const actual = reference.exactObjective(instance, [x!]) - yy;
      expect(status).toBe("optimal");
      expect(Math.abs(objective! - actual), `${seed}`).toBeLessThanOrEqual(1e-9 * yy);
      expect(bound, `${seed}`).toBeLessThanOrEqual(optimum + 1e-9 * yy);
      expect(actual, `${seed}`).toBeLessThanOrEqual(optimum + 1e-4 * yy);
    }
  });
});

describe("on the sample weather", () => {
  const weather = fileOf(readFileSync("node_modules/@observablehq/sample-datasets/weather.csv"));
  const budgets = { local: 2, global: 3, changes: 4, ridge: 1 };
  const options = { target: "temp_max", by: "date:month", threads: 1, ...budgets };

  test("the optimum rises with smooth to that of one model, and no further", async () => {
    let least = 0;
    for (const smooth of [1e9, 1e12, 1e15, 1e17, 1e18, 1e308]) {
      const { status, objective, bound } = await fit(weather, { ...options, smooth });
      expect(status).toBe("optimal");
      expect(objective).toBeGreaterThan(293.01);
      expect(objective).toBeLessThan(293.011);
      expect(objective).toBeGreaterThanOrEqual((least = Math.max(least, bound!)));
    }
  });

  test("a gap finer than rounding allows is not called optimal", async () => {
    const model = await fit(weather, { ...options, smooth: 1e11, gap: 1e-12 });
    expect(model.status).toBe("heuristic");
    expect(model.gap).toBeLessThan(1e-7);
  });
});

test("a refit and a tuning take extreme weights as they take heavy and light ones", async () => {
  const rows = sampleRows();
  const open = { ...OPTIONS, gap: 1e-4, local: [1, 2, 3] };
  const extreme = await fit(rows, {
    ...open,
    smooth: 1e308,
    ridge: Number.MIN_VALUE,
    refit: 1e-300,
  });
  const plain = await fit(rows, { ...open, smooth: 1e7, ridge: 1e-5, refit: 1e-5 });
  expect(extreme.settings).toMatchObject({
    local: plain.settings.local,
    smooth: 1e308,
    ridge: Number.MIN_VALUE,
  });
  expect(extreme.validation!.search.every(({ smooth }) => smooth === 1e308)).toBe(true);
  expect(extreme.validation!.r2).toBeCloseTo(plain.validation!.r2!, 4);
  expectClose(extreme.coefficients.flat(), plain.coefficients.flat(), 3);
});

describe("without centring", () => {
  const plain = {
    local: 2,
    global: 2,
    changes: 0,
    ridge: 1e-9,
    smooth: 0,
    scale: "none",
    intercept: "none",
  } as const;
  const solveWith = (row: (a: number, b: number, noise: number) => number[]): Promise<Model> => {
    const random = reference.seeded(1);
    const rows = seeds(50).map(() => row(random.normal(), random.normal(), random.normal()));
    const vertices = [{ X: rows.map((own) => own.slice(0, 2)), y: rows.map((own) => own[2]) }];
    return fit({ vertices, edges: [] }, plain);
  };

  test.each([
    ["two features", (a, b, noise) => [a + 1e6, b + 1e6, a - b + noise]],
    ["two features, beyond all digits", (a, b, noise) => [a + 1e9, b + 1e9, a - b + noise]],
    ["the target", (a, _, noise) => [a, 1, 1e6 + a + noise]],
  ])("a mean that drowns the spread of %s is refused", async (_, row) => {
    await expect(solveWith(row)).rejects.toMatchObject({
      code: "out-of-range",
      option: "intercept",
    });
  });

  test.each([
    ["one distant feature", (a, b, noise) => [a + 1e9, b, b + noise]],
    ["a distant target that nothing reaches", (a, b, noise) => [a, b, 1e9 + noise]],
    ["means a thousand times the spread", (a, b, noise) => [a + 1e3, b + 1e3, 1e3 + a + noise]],
    ["a perfect fit", (a, b) => [a + 100, b, 2 * (a + 100) - b]],
  ])("%s is solved", async (_, row) => {
    expect((await solveWith(row)).status).toBe("optimal");
  });
});
