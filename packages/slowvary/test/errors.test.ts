import { seeded } from "@slowvary/reference";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { fit, Model, type FitOptions } from "../src/index.js";
import { OPTIONS, sampleRows } from "./helpers.js";

const random = seeded(5);
const ALL = { target: "y", by: "site", local: 2, global: 2, changes: 0, threads: 1 } as const;

function rowsAt(site: number, count: number, noise: number) {
  return Array.from({ length: count }, () => {
    const [a, w] = [5 + 3 * random.normal(), 0.2 + 4 * random.uniform()];
    const b = 100 * (a + random.normal());
    return { site, a, b, w, y: a - b / 50 + (noise * random.normal()) / Math.sqrt(w) };
  });
}

/** The textbook errors of weighted least squares, an intercept's first. */
function leastSquaresErrors(rows: ReturnType<typeof rowsAt>, intercept: boolean): number[] {
  const scaled = (values: number[], w: number) => values.map((value) => value * Math.sqrt(w));
  const X = new Matrix(rows.map(({ a, b, w }) => scaled(intercept ? [1, a, b] : [a, b], w)));
  const y = new Matrix(rows.map(({ y, w }) => scaled([y], w)));
  const Z = inverse(X.transpose().mmul(X));
  const residuals = Matrix.sub(y, X.mmul(Z).mmul(X.transpose()).mmul(y));
  const noise = residuals.norm() ** 2 / (X.rows - X.columns);
  return [...(intercept ? [] : [0]), ...Z.diag().map((z) => Math.sqrt(noise * z))];
}

function expectErrors(model: Model, t: number, expected: number[], tolerance: number): void {
  [model.interceptErrors![t], ...model.standardErrors![t]].forEach((error, k) =>
    expect(Math.abs(error - expected[k])).toBeLessThanOrEqual(tolerance * expected[k]),
  );
}

describe("with no penalty to speak of, the errors are those of least squares", () => {
  const sites = [rowsAt(1, 400, 1), rowsAt(2, 300, 7), rowsAt(3, 500, 2)];
  const bare = { ...ALL, weights: "w", ridge: 1e-9, smooth: 0 };

  describe.each(["vertex", "smooth", "none"] as const)("intercept %s", (intercept) => {
    test.each(["global", "vertex", "none"] as const)("scale %s", async (scale) => {
      const [alone, all] = [sites[0], sites.flat()];
      const expected = sites.map((rows) => leastSquaresErrors(rows, intercept !== "none"));
      expectErrors(await fit(alone, { ...bare, intercept, scale }), 0, expected[0], 1e-6);
      // Each vertex's noise is drawn a little toward its neighbours'.
      const model = await fit(all, { ...bare, intercept, scale });
      expected.forEach((errors, t) => expectErrors(model, t, errors, 0.01));
    });
  });

  test("after a refit, whatever ridge chose the features", async () => {
    const model = await fit(sites[0], { ...bare, ridge: 500, refit: 1e-9 });
    expectErrors(model, 0, leastSquaresErrors(sites[0], true), 1e-6);
  });

  const even = [rowsAt(1, 400, 1), rowsAt(2, 400, 1)].flat();
  test.each<Partial<FitOptions>>([
    { ...ALL, changes: undefined, method: "sparse-regression", ridge: 1e-9 },
    { ...ALL, method: "exact", ridge: 1e-9, smooth: 1e20, intercept: "smooth" },
    { method: "sum-of-norms-l1", smooth: 1e3, lasso: 0, intercept: "smooth" },
    { method: "sum-of-norms-l2", smooth: 1e3, lasso: 0, intercept: "smooth" },
  ])("on all rows, where $method ties the vertices together", async (options) => {
    const model = await fit(even, { target: "y", by: "site", weights: "w", ...options });
    expectErrors(model, 1, leastSquaresErrors(even, true), 0.02);
  });
});

test("95% intervals hold known coefficients, at quiet vertices and at noisy ones", async () => {
  const held: number[][] = [[], []];
  for (let repeat = 0; repeat < 20; repeat++) {
    let walk = [1, -1];
    const slopes = Array.from(
      { length: 20 },
      () => (walk = walk.map((x) => x + 0.2 * random.normal())),
    );
    const rows = slopes.flatMap(([first, second], site) =>
      Array.from({ length: 60 }, () => {
        const [a, b, noise] = [random.normal(), random.normal(), random.normal()];
        return { site, a, b, y: first * a + second * b + (site < 10 ? 0.3 : 2.1) * noise };
      }),
    );
    const model = await fit(rows, ALL);
    for (const t of slopes.keys()) {
      slopes[t].forEach((truth, d) => {
        const miss = Math.abs(model.coefficients[t][d] - truth);
        held[+(t >= 10)].push(+(miss <= 1.96 * model.standardErrors![t][d]));
      });
    }
  }
  for (const some of held) {
    const share = some.reduce((a, b) => a + b) / some.length;
    expect(share).toBeGreaterThan(0.9);
    expect(share).toBeLessThan(0.99);
  }
});

test("a whole weight gives the errors of so many rows", async () => {
  const rows = sampleRows().map((row, r) => ({ ...row, b: r % 11, w: 1 + (r % 4) }));
  const repeated = rows.flatMap((row) => new Array<typeof row>(row.w).fill(row));
  const expected = await fit(repeated, { ...OPTIONS, drop: ["w"] });
  const model = await fit(rows, { ...OPTIONS, weights: "w" });
  expectErrors(model, 1, [expected.interceptErrors![1], ...expected.standardErrors![1]], 1e-9);
});

test("a smoothed intercept that no row reaches is as unsure as the target is spread", async () => {
  const vertices = [
    { X: [[1], [2], [3], [4]], y: [-2, 2, -2, 2] },
    { X: [], y: [] },
  ];
  const options = { local: 0, global: 0, changes: 0, ridge: 1, smooth: 1 };
  const model = await fit({ vertices, edges: [] }, { ...options, intercept: "smooth" });
  expect(model.interceptErrors).toEqual(
    [Math.sqrt(16 / 3 / 4), 2].map((x) => expect.closeTo(x, 9)),
  );
});

test("an unused feature has the error 0, and fixed settings give no stability", async () => {
  const model = await fit(sampleRows(), OPTIONS);
  const used = model.standardErrors!.map((row) => [...row.keys()].filter((d) => row[d] > 0));
  expect(used).toEqual(model.support);
  expect(model.stability).toBeNull();
  expect(Model.load(JSON.parse(JSON.stringify(model)))).toEqual(model);
  expect(() => Model.load({ ...model, interceptErrors: [1] })).toThrow(
    "interceptErrors has 1 entries for 3 vertices",
  );
});

test("features that take each other's place are twins, and share the stability", async () => {
  const rows = Array.from({ length: 120 }, () => {
    const [cause, sure, idle, e, f, noise] = Array.from({ length: 6 }, random.normal);
    return { cause, sure, idle, e: e / 10, f: f / 10, y: cause + sure + noise / 2 };
  }).flatMap(({ cause, sure, idle, e, f, y }) => [
    // Mirrored rows make the two copies exactly as good, so that each fold's draw decides.
    { one: cause + e, other: cause + f, sure, idle, y },
    { one: cause + f, other: cause + e, sure, idle, y },
  ]);
  const { stability, twins } = await fit(rows, { target: "y", local: 2, folds: 10, threads: 1 });
  expect(stability!.slice(2)).toEqual([1, 0]);
  expect(stability![0] + stability![1]).toBeCloseTo(1);
  expect(twins).toEqual([1, 0, null, null]);
});
