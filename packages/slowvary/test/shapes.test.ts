import { seeded } from "@slowvary/reference";
import { describe, expect, test } from "vitest";
import { fit, gatherStatistics, Model } from "../src/index.js";

const BASE = { target: "y", by: "t", threads: 1 };
const FIXED = { ...BASE, changes: 0, ridge: 0.01, smooth: 5 };
const LEVELS = Array.from({ length: 50 }, (_, k) => `shop ${k}`);

const TRUTH = {
  bend: (x) => 4 * Math.max(0, x - 0.6) * 2,
  step: (x) => (x > 0.4 ? 2 : 0),
  u: (x) => 10 * (x - 0.5) ** 2,
  shop: (level) => Math.sin(3 * LEVELS.indexOf(level)),
};
const STRENGTHS = { bend: (t) => 0.5 + t / 5, step: () => 1, u: (t) => 1.5 - t / 5, shop: () => 1 };

function table(seed, count, noise = 0.3) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, r) => {
    const t = r % 6;
    const [bend, step, u, idle] = [0, 0, 0, 0].map(() => random.uniform());
    const row = { t, bend, step, u, idle, shop: random.pick(LEVELS), label: random.pick(LEVELS) };
    const terms = Object.keys(TRUTH).map((name) => STRENGTHS[name](t) * TRUTH[name](row[name]));
    return { ...row, y: terms.reduce((a, b) => a + b, t) + noise * random.normal() };
  });
}

/** As the page on the saved model defines it. */
function yOf(shape, cell) {
  if (cell === null) return shape.missing;
  if (shape.levels) return shape.y[shape.levels.indexOf(cell)] ?? 0;
  const k = shape.x.findIndex((x) => x > cell);
  if (k <= 0) return shape.y.at(k);
  const share = (cell - shape.x[k - 1]) / (shape.x[k] - shape.x[k - 1]);
  return (1 - share) * shape.y[k - 1] + share * shape.y[k];
}

const usedBy = (model) => [...new Set(model.support.flat())].map((d) => model.features[d]).sort();
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

describe("known shapes", async () => {
  const rows = table(1, 4200);
  const model = await fit(rows, { ...BASE, auto: true });

  test("the true columns are found, and fifty levels take one place", () => {
    expect(usedBy(model)).toEqual(["bend", "shop", "step", "u"]);
    expect(model).toMatchObject({ version: 2, status: "optimal" });
    expect(model.settings).toMatchObject({ local: 4, shapes: "curves", transform: "none" });
  });

  test.each(Object.keys(TRUTH))("%s is recovered at each vertex", (name) => {
    const d = model.features.indexOf(name);
    // Corners are about 0.04 apart, so a step takes that long.
    const grid = Array.from({ length: 50 }, (_, k) => 0.01 + k / 50);
    const cells = name === "shop" ? LEVELS : grid.filter((x) => Math.abs(x - 0.4) > 0.05);
    for (let t = 0; t < 6; t++) {
      const errors = cells.map(
        (cell) =>
          model.coefficients[t][d] * yOf(model.shapes[d], cell) -
          STRENGTHS[name](t) * TRUTH[name](cell),
      );
      const centre = mean(errors);
      expect(Math.sqrt(mean(errors.map((error) => (error - centre) ** 2)))).toBeLessThan(0.07);
    }
  });

  test("a prediction is the intercept plus each coefficient times its shape, saved or not", () => {
    const odd = [{ bend: null }, { bend: 50 }, { u: -50 }, { shop: "new" }, { shop: null }];
    const fresh = [...table(2, 12), ...odd.map((cells) => ({ ...rows[0], ...cells }))];
    const loaded = Model.load(JSON.parse(JSON.stringify(model)));
    expect(loaded).toEqual(model);
    const codes = [];
    const predictions = loaded.predict(fresh, { onCodedWarning: ({ code }) => codes.push(code) });
    fresh.forEach((row, r) => {
      const terms = model.features.map(
        (name, d) => model.coefficients[row.t][d] * yOf(model.shapes[d], row[name]),
      );
      expect(predictions[r]).toBeCloseTo(
        terms.reduce((a, b) => a + b, model.intercepts[row.t]),
        9,
      );
    });
    expect(codes.sort()).toEqual(["beyond-range", "filled-in", "unknown-level"]);
  });

  test("given the shapes, the problem is the plain one", async () => {
    const options = { ...FIXED, local: 2, global: 3, changes: 2 };
    const shaped = await fit(rows, { ...options, shapes: "curves" });
    const byHand = rows.map((row) => ({
      ...row,
      ...Object.fromEntries(
        shaped.features.map((name, d) => [name, yOf(shaped.shapes[d], row[name])]),
      ),
    }));
    const plain = await fit(byHand, { ...options, features: shaped.features });
    expect(plain.version).toBe(1);
    expect(shaped.support).toEqual(plain.support);
    expect(shaped.objective / plain.objective).toBeCloseTo(1, 9);
  });
});

test("a shape is found whose strength changes sign", async () => {
  const random = seeded(3);
  const rows = Array.from({ length: 2400 }, (_, r) => {
    const [t, x, z] = [r % 12, random.uniform(), random.uniform()];
    return { t, x, z, y: Math.cos((Math.PI * t) / 6) * TRUTH.u(x) + 0.2 * random.normal() };
  });
  const model = await fit(rows, { ...BASE, graph: "cycle", auto: true });
  expect(usedBy(model)).toEqual(["x"]);
  expect(model.validation.rmse).toBeLessThan(0.22);
});

test.each([4, 5, 6])("pure noise gives an empty model (seed %i)", async (seed) => {
  const random = seeded(seed);
  const rows = table(seed, 600).map((row, r) => ({
    ...row,
    many: `level ${random.below(150)}`,
    day: new Date(Date.UTC(2020, 0, 1 + r)).toISOString().slice(0, 10),
    y: 10 + random.normal(),
  }));
  const model = await fit(rows, { ...BASE, auto: true });
  expect(usedBy(model)).toEqual([]);
  expect(model.validation.r2).toBeLessThan(0.01);
});

test.each([400, 200, 130])(
  "a text of %i idle levels in 400 rows takes nothing from the true columns",
  async (count) => {
    const random = seeded(count);
    const rows = Array.from({ length: 400 }, (_, r) => {
      const [x, z] = [random.uniform(), random.uniform()];
      return {
        t: r % 3,
        x,
        z,
        code: `c${r % count}`,
        y: Math.sin(5 * x) + z + 0.03 * random.normal(),
      };
    });
    const model = await fit(rows, { ...BASE, shapes: "curves", categorical: "code" });
    expect(usedBy(model)).toEqual(["x", "z"]);
    expect(model.validation.rmse).toBeLessThan(0.04);
  },
);

test.each([
  ["spread out", (random) => 10 * random.uniform()],
  ["mostly 0", (random) => (random.uniform() < 0.9 ? 0 : 10 * random.uniform())],
])("one wild value does not bend the curve of a column that is %s", async (_, draw) => {
  const random = seeded(8);
  const rows = Array.from({ length: 3000 }, (_, r) => {
    const rain = draw(random);
    return { t: r % 3, rain, y: -Math.sqrt(1 + rain) + 0.1 * random.normal() };
  });
  rows[70] = { t: 1, rain: 9831, y: -2 };
  const model = await fit(rows, { ...BASE, shapes: "curves" });
  expect(model.shapes[0].x.at(-1)).toBeLessThanOrEqual(10);
  const fresh = [0, 2, 5, 9].map((rain) => ({ t: 1, rain }));
  model.predict(fresh).forEach((value, r) => {
    expect(Math.abs(value + Math.sqrt(1 + fresh[r].rain))).toBeLessThan(0.1);
  });
});

test.each(["curves", "lines"] as const)(
  "with %s, an empty cell has a value of its own",
  async (shapes) => {
    const random = seeded(9);
    const rows = Array.from({ length: 900 }, (_, r) => {
      const x = r % 5 === 0 ? null : random.uniform();
      return { t: r % 3, x, y: (x === null ? 7 : 2 * x) + 0.1 * random.normal() };
    });
    const model = await fit(rows, { ...BASE, shapes });
    const [empty, half] = model.predict([null, 0.5].map((x) => ({ t: 0, x })));
    expect(Math.abs(empty - 7)).toBeLessThan(0.25);
    expect(Math.abs(half - 1)).toBeLessThan(0.1);
  },
);

test("under lines a number keeps its slope, in the user's units", async () => {
  const rows = table(10, 600).map((row) => ({ ...row, y: 3 * row.u + TRUTH.shop(row.shop) }));
  const model = await fit(rows, { ...FIXED, shapes: "lines", local: 2, global: 2 });
  const d = model.features.indexOf("u");
  expect(model.shapes[d].y).toEqual(model.shapes[d].x);
  for (const own of model.coefficients) expect(own[d]).toBeCloseTo(3, 1);
});

test("rows of little weight have little say in a shape", async () => {
  const rows = table(11, 1800, 0.1).map((row, r) => {
    const misleads = r % 7 < 3;
    return { t: row.t, u: row.u, w: misleads ? 1e-4 : 1, y: (misleads ? -1 : 1) * TRUTH.u(row.u) };
  });
  const model = await fit(rows, { ...BASE, shapes: "curves", weights: "w" });
  expect(model.predict([{ t: 2, u: 0.1 }])[0]).toBeCloseTo(TRUTH.u(0.1), 1);
});

test("a table larger than the sample is summed whole, though it comes sorted", async () => {
  const random = seeded(12);
  const count = 130_000;
  const x = Array.from({ length: count }, (_, r) => r / count + 1e-7 * random.uniform());
  const kind = x.map((value) => (value > 0.9 ? "late" : random.pick(["a", "b"])));
  const gappy = x.map((value) => (value < 0.8 || random.uniform() < 0.3 ? null : random.normal()));
  const t = x.map((_, r) => r % 3);
  const y = x.map(
    (value, r) =>
      Math.sin(6 * value) + +(kind[r] === "a") + (gappy[r] ?? 0) + 0.1 * random.normal(),
  );
  const options = { ...FIXED, local: 3, global: 3 };
  const shaped = await fit({ t, x, kind, gappy, y }, { ...options, shapes: "curves" });
  const byHand = [x, kind, gappy].map((cells, d) =>
    cells.map((cell) => yOf(shaped.shapes[d], cell)),
  );
  const plain = await fit({ t, ...byHand, y }, options);
  expect(shaped.rows.used).toBe(count);
  expect(shaped.objective / plain.objective).toBeCloseTo(1, 6);
  expect(shaped.training.rmse).toBeLessThan(0.12);
});

describe("beside other options", () => {
  const rows = table(13, 900);

  test.each([
    "exact",
    "fast",
    "heuristic",
    "cutplane",
    "sparse-regression",
    "sum-of-norms-l2",
  ] as const)("the method %s finds the bends", async (method) => {
    const given = method.startsWith("sum")
      ? { lasso: 1, smooth: 1 }
      : { ...FIXED, local: 4, global: 4 };
    const model = await fit(rows, { ...BASE, ...given, method, auto: true, timeLimit: 0.3 });
    expect(model.settings.shapes).toBe("curves");
    expect(model.training.r2).toBeGreaterThan(method === "sparse-regression" ? 0.4 : 0.9);
  });

  test("an included column is used, and an included level rules shapes out", async () => {
    const options = { ...FIXED, auto: true, local: 2, global: 2 };
    expect(usedBy(await fit(rows, { ...options, include: "label" }))).toContain("label");
    const level = await fit(rows, { ...options, include: "shop=shop 3" });
    expect(level.settings.shapes).toBe("none");
    expect(usedBy(level)).toContain("shop=shop 3");
  });

  test("a model's settings give it again", async () => {
    const model = await fit(rows, { ...BASE, auto: true });
    const again = await fit(rows, { ...BASE, ...model.settings });
    expect(again.coefficients).toEqual(model.coefficients);
  });

  test("matrices get shapes too", async () => {
    const vertices = [0, 1].map((t) => {
      const own = rows.filter((row) => row.t % 2 === t);
      return { X: own.map(({ u, idle }) => [u, idle]), y: own.map(({ u }) => TRUTH.u(u)) };
    });
    const model = await fit({ vertices }, { auto: true, threads: 1 });
    const [[prediction]] = model.predict({ vertices: [{ X: [[0.2, 0]] }, { X: [[0.2, 0]] }] });
    expect(prediction).toBeCloseTo(TRUTH.u(0.2), 1);
  });

  test("a cancelled fit still has a model", async () => {
    const model = await fit(rows, { ...BASE, auto: true, signal: AbortSignal.abort() });
    expect(model).toMatchObject({ status: "cancelled", settings: { shapes: "curves" } });
  });

  test("what cannot work gets a message", async () => {
    await expect(fit(rows, { ...BASE, shapes: "lines", intercept: "none" })).rejects.toThrow(
      /need an intercept/,
    );
    const saved = await gatherStatistics(rows, { target: "y", by: "t" });
    await expect(fit(saved, { auto: true })).rejects.toThrow(/no rows, which --auto needs/);
  });

  test.each([
    [{ version: 1 }, /need version 2/],
    [{ shapes: undefined }, /shapes does not agree/],
    [{ shapes: [{ x: [1, 0], y: [0, 0], missing: 0 }] }, /must ascend/],
    [{ shapes: [{ x: [0, 1], y: [0], missing: 0 }] }, /one y for each x/],
    [{ shapes: [{ levels: [], y: [], missing: 0 }] }, /does not suit/],
  ])("a damaged model is refused (%#)", async (change, message) => {
    const model = await fit(rows, {
      ...FIXED,
      shapes: "lines",
      features: "u",
      local: 1,
      global: 1,
    });
    expect(() => Model.load({ ...model, ...change })).toThrow(message);
  });
});
