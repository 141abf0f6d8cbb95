import * as reference from "@slowvary/reference";
import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { fit, InputError } from "../src/index.js";
import { vertexMoments } from "../src/prepare/vertex-moments.js";
import { expectClose } from "./helpers.js";

const random = reference.seeded(11);
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

function draw(counts: number[], D = 4) {
  return counts.map((rows, t) => {
    const X = Array.from({ length: rows }, () =>
      Array.from({ length: D }, (_, d) => t + (d + 1) * random.normal()),
    );
    return { X, y: X.map((row) => 5 + t + (1 + t) * row[0] - row[1] + random.normal()) };
  });
}

const vertices = draw([14, 11, 17]);
const edges: [number, number][] = [
  [0, 1],
  [1, 2],
];
const BUDGETS = { local: 2, global: 3, changes: 2, ridge: 0.7, smooth: 1.3 };
const OPTIONS = { ...BUDGETS, gap: 1e-9, threads: 1 };

test("plain matrices give the enumerated optimum, and the objective of the coefficients", async () => {
  for (let seed = 0; seed < 25; seed++) {
    const instance = reference.randomInstance(seed);
    const { vertices, edges, local, global, changes, ridge, smooth } = instance;
    const model = await fit(
      { vertices, edges },
      { local, global, changes, ridge, smooth, scale: "none", intercept: "none", gap: 1e-7 },
    );
    const optimum = reference.optimumOf(instance);
    expect(model.objective / optimum).toBeCloseTo(1, 6);
    expect(reference.objectiveOf(instance, model.coefficients) / optimum).toBeCloseTo(1, 6);
    expect(reference.meetsBudgets(instance, model.support)).toBe(true);
  }
});

const combinations = (["global", "vertex", "none"] as const).flatMap((scale) =>
  (["vertex", "none"] as const).map((intercept) => ({ scale, intercept })),
);

test.each(combinations)(
  "scale $scale with intercept $intercept matches rows scaled by hand",
  async (choice) => {
    const joined = vertices.map(({ X, y }) => new Matrix(X.map((row, n) => [...row, y[n]])));
    const all = new Matrix(joined.flatMap((matrix) => matrix.to2DArray()));
    const divisors = joined.map((own) =>
      choice.scale === "none"
        ? [1, 1, 1, 1, 1]
        : (choice.scale === "vertex" ? own : all).standardDeviation("column", { unbiased: false }),
    );
    const scaled = joined.map((own, t) => {
      const rows = (choice.intercept === "vertex" ? own.clone().center("column") : own.clone())
        .divRowVector(divisors[t])
        .to2DArray();
      return { X: rows.map((row) => row.slice(0, 4)), y: rows.map((row) => row[4]) };
    });
    const instance = { name: "", features: 4, vertices: scaled, edges, ...BUDGETS };
    const model = await fit({ vertices, edges }, { ...OPTIONS, ...choice });
    const beta = model.coefficients.map((row, t) =>
      row.map((value, d) => (value * divisors[t][d]) / divisors[t][4]),
    );
    expectClose(
      [model.objective, reference.objectiveOf(instance, beta)],
      Array(2).fill(reference.optimumOf(instance)),
    );

    const residuals = model
      .predict({ vertices })
      .map((values, t) => values.map((value, n) => vertices[t].y[n] - value));
    if (choice.intercept === "vertex") expectClose(residuals.map(sum), [0, 0, 0]);
    const meanSquare = sum(residuals.flat().map((r) => r * r)) / all.rows;
    const variance = all.variance("column", { unbiased: false })[4];
    expectClose(
      [model.training.rmse, model.training.r2],
      [Math.sqrt(meanSquare), 1 - meanSquare / variance],
    );
  },
);

/** The least objective with a smoothed intercept, by a dense solve on every allowed support. */
function smoothOptimum(data: typeof vertices, required: number[]): number {
  const centre = new Matrix(data.flatMap(({ X, y }) => X.map((row, n) => [...row, y[n]]))).mean(
    "column",
  );
  const withOnes = data.map(({ X, y }) => ({
    X: X.map((row) => [...row.map((x, d) => x - centre[d]), 1]),
    y: y.map((v) => v - centre[4]),
  }));
  const { Q, mu, yy } = reference.denseForm({
    name: "",
    features: 5,
    vertices: withOnes,
    edges,
    ...BUDGETS,
  });
  data.forEach((_, t) => (Q[5 * t + 4][5 * t + 4] -= BUDGETS.ridge));
  let least = Infinity;
  reference.forEachSupport(
    { name: "", features: 4, vertices: data, edges, ...BUDGETS },
    (masks) => {
      if (!masks.every((mask) => required.every((d) => mask & (1 << d)))) return;
      const on = [...mu.keys()].filter(
        (i) => i % 5 === 4 || masks[Math.floor(i / 5)] & (1 << (i % 5)),
      );
      const b = Matrix.columnVector(on.map((i) => mu[i]));
      least = Math.min(least, yy - b.dot(solve(new Matrix(Q).selection(on, on), b)));
    },
  );
  return least;
}

test.each([
  { counts: [1, 1, 1], include: [] },
  { counts: [3, 0, 5], include: [] },
  { counts: [4, 6, 2], include: [3] },
])(
  "a smoothed intercept is free, unshrunk and hidden: rows $counts",
  async ({ counts, include }) => {
    const data = draw(counts);
    const optimum = smoothOptimum(data, include);
    const model = await fit({ vertices: data, edges }, { ...OPTIONS, scale: "none", include });
    expect(model.settings).toMatchObject({ intercept: "smooth", local: 2, global: 3 });
    expectClose([model.objective, model.bound], [optimum, optimum], 6);
    expect(model.coefficients[0]).toHaveLength(4);
    const residuals = model
      .predict({ vertices: data })
      .flatMap((values, t) => values.map((value, n) => data[t].y[n] - value));
    expectClose(
      [sum(residuals), Math.hypot(...residuals)],
      [0, model.training.rmse * Math.sqrt(sum(counts))],
    );

    const quick = await fit(
      { vertices: data, edges },
      { ...OPTIONS, scale: "none", include, method: "fast" },
    );
    expect(quick.objective).toBeGreaterThan(optimum - 1e-8);
    expect(quick.support.every((selected) => include.every((d) => selected.includes(d)))).toBe(
      true,
    );
  },
);

test.each(["exact", "fast"] as const)(
  "a forced-in noise feature gets a coefficient (%s)",
  async (method) => {
    const free = await fit({ vertices, edges }, { ...OPTIONS, method });
    const forced = await fit({ vertices, edges }, { ...OPTIONS, method, include: ["x3"] });
    expect(free.support.flat()).not.toContain(3);
    expect(forced.support).toEqual(Array(3).fill([expect.any(Number), 3]));
    expect(forced.coefficients.every((row) => row[3] !== 0)).toBe(true);
  },
);

test("a vertex without rows predicts its neighbours' mean target at their mean features", async () => {
  const data = draw([20, 0, 30]);
  const model = await fit({ vertices: data, edges }, OPTIONS);
  const means = [data[0], data[2]].map(({ X, y }) =>
    new Matrix(X.map((row, n) => [...row, y[n]])).mean("column"),
  );
  const middle = new Matrix(means).mean("column");
  expectClose(model.predict({ vertices: [{ X: [] }, { X: [middle.slice(0, 4)] }, { X: [] }] })[1], [
    middle[4],
  ]);
});

test("Matrix objects, and an offset of 1e9, leave the slopes as they are", async () => {
  const { coefficients } = await fit({ vertices, edges }, OPTIONS);
  const moved = vertices.map(({ X, y }) => ({
    X: new Matrix(X).addRowVector([1e9, 0, 0, 0]),
    y: Matrix.columnVector(y),
  }));
  expectClose(
    (await fit({ vertices: moved }, OPTIONS)).coefficients.flat(),
    coefficients.flat(),
    5,
  );
});

test("a cancelled fit still has a model", async () => {
  const model = await fit({ vertices, edges }, { ...OPTIONS, signal: AbortSignal.abort() });
  expect(model.status).toBe("cancelled");
  expect(model.bound).toBeLessThanOrEqual(model.objective);
});

test("threads give the same moments, to the last bit", async () => {
  const row = () => Float64Array.from({ length: 500 }, random.uniform);
  const X = Array.from({ length: 300 }, row);
  const wide = Array.from({ length: 12 }, (_, t) => ({
    X: Array.from({ length: 1400 }, (_, n) => X[(n * (t + 1)) % 300]),
    y: Float64Array.from({ length: 1400 }, random.uniform),
  }));
  const [alone, shared] = [await vertexMoments(wide, 500, 1), await vertexMoments(wide, 500, 2)];
  expect(
    shared.every(({ scatter }, t) => scatter.every((value, k) => value === alone[t].scatter[k])),
  ).toBe(true);
});

const one = (X: unknown, y: unknown = [1, 2]) => ({ vertices: [{ X, y }] });

test.each([
  [one([[1], [NaN]]), {}, /vertices\[0\].X\[1\]\[0\] must be a finite number, but is NaN/],
  [one([[1], [2]], [1, Infinity]), {}, /y\[1\].*Infinity/],
  [one([[1, 2], [3]]), {}, /X\[1\] has 1 values.*2/],
  [one([[1e200], [2]]), {}, /"x0" are too large/],
  [{ vertices: [] }, {}, /one or more/],
  [{ vertices, edges: [[0, 3]] }, {}, /vertex 3.*0 to 2/],
  [{ vertices, edges: [[1, 1]] }, {}, /itself/],
  [{ vertices }, { local: -1 }, /local must be a whole number.*-1/],
  [{ vertices }, { changes: 1.5 }, /changes.*1.5/],
  [{ vertices }, { ridge: 0 }, /ridge must be.*above 0/],
  [one([[1], [2]]), { ridge: undefined }, /too few to tune on.*value each for --ridge\./],
  [{ vertices }, { scale: "all" }, /"global", "vertex", "none"/],
  [{ vertices }, { lambda: 1 }, /Unknown option "lambda"/],
  [{ vertices }, { mu: 1 }, /cutplane/],
  [{ vertices }, { include: [0, 1, 2] }, /3 features.*--local is 2/],
  [{ vertices }, { include: [9] }, /no feature "x9"/],
])("bad input gets a typed error that names the cause (%#)", async (data, options, message) => {
  const error = await fit(data as never, { ...OPTIONS, ...options } as never).catch(
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
