import * as reference from "@slowvary/reference";
import { expect, test } from "vitest";
import { fit, Model } from "../src/index.js";
import { OPTIONS, sampleRows } from "./helpers.js";

const SMOOTHED = { scale: "none", intercept: "smooth", threads: 1 } as const;
const PAIRS = [
  [5, 0],
  [0, 3],
  [0.1, 400],
  [50, 0.02],
];

test.each(["exact", "fast", "heuristic", "cutplane"] as const)(
  "%s agrees with enumeration under the intercept's own weight",
  async (method) => {
    for (let seed = 0; seed < (method === "cutplane" ? 12 : 60); seed++) {
      const [smooth, interceptSmooth] = PAIRS[seed % PAIRS.length];
      const given = { ...reference.randomInstance(seed), smooth };
      const solved = { ...reference.withIntercept(given), interceptSmooth };
      const { vertices, edges, local, global, changes, ridge } = given;
      const signal = method === "cutplane" ? reference.abortsAfter(30) : undefined;
      const weights = { local, global, changes, ridge, smooth, interceptSmooth };
      const model = await fit(
        { vertices, edges },
        { ...SMOOTHED, ...weights, method, signal, gap: 1e-7 },
      );
      const means = reference.meansOf(given);
      const beta = model.coefficients.map((b, t) => [
        ...b,
        b.reduce((sum, x, d) => sum + x * means[d], model.intercepts[t] - means[b.length]),
      ]);
      const optimum = reference.optimumOf(solved);
      const slack = 1e-9 * vertices.flatMap(({ y }) => y).reduce((sum, y) => sum + y * y, 0);
      const actual = reference.objectiveOf(solved, beta);
      expect(Math.abs(actual - model.objective), given.name).toBeLessThanOrEqual(slack);
      expect(model.bound ?? 0, given.name).toBeLessThanOrEqual(optimum + slack);
      if (method === "exact") expect(actual).toBeLessThanOrEqual(optimum * (1 + 1e-7) + slack);
    }
  },
);

test.each([1, 2] as const)("sum-of-norms-l%i weighs the intercept's differences", async (norm) => {
  const random = reference.seeded(norm);
  const vertices = [0, 1, 2].map((t) => {
    const X = Array.from({ length: 12 }, () => [random.normal(), random.normal()]);
    return { X, y: X.map(([a, b]) => 2 * t + a + t * b + random.normal()) };
  });
  const edges: [number, number][] = [
    [0, 1],
    [1, 2],
  ];
  const given = { ...reference.randomInstance(0), vertices, edges, features: 2 };
  const centred = reference.withIntercept(given);
  for (const interceptSmooth of [0, 0.4, 30]) {
    // A column of c in place of the ones divides the intercept's weight by c.
    const c = 4 / (interceptSmooth || 1e-7);
    const { objective } = reference.sumOfNormsOptimum({
      ...{ ...centred, norm, smooth: 4, lasso: 1 },
      vertices: centred.vertices.map(({ X, y }) => ({ X: X.map(([a, b]) => [a, b, c]), y })),
    });
    const model = await fit(
      { vertices, edges },
      { ...SMOOTHED, method: `sum-of-norms-l${norm}`, smooth: 4, lasso: 1, interceptSmooth },
    );
    expect(model.objective / objective).toBeCloseTo(1, 5);
  }
});

test("the settings record the weight, and reproduce the model", async () => {
  const rows = sampleRows();
  const plain = await fit(rows, { ...OPTIONS, intercept: "smooth" });
  expect(plain.settings.interceptSmooth).toBe(OPTIONS.smooth);
  const own = await fit(rows, { ...OPTIONS, intercept: "smooth", interceptSmooth: 70 });
  expect(own.validation).toBeNull();
  expect(own.objective).toBeGreaterThan(plain.objective);
  const { settings } = Model.load(JSON.parse(JSON.stringify(own)));
  const again = await fit(rows, { target: "y", by: "site", ...settings });
  expect(again.coefficients).toEqual(own.coefficients);
});

test("another kind of intercept has no such weight", async () => {
  const rows = sampleRows();
  const model = await fit(rows, { ...OPTIONS, interceptSmooth: [1, 70] });
  expect(model.settings).not.toHaveProperty("interceptSmooth");
  expect(model.validation).toBeNull();
  expect(model.codedWarnings()).toContainEqual(
    expect.objectContaining({ code: "ignored-option", option: "interceptSmooth" }),
  );
  await expect(
    fit(rows, { ...OPTIONS, intercept: "none", interceptSmooth: 70 }),
  ).rejects.toMatchObject({ code: "conflicting-options", option: "interceptSmooth" });
});
