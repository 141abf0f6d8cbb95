// The shares that explain an open gap, against enumeration on rows that are scaled here.
import { optimumOf, seeded, type Instance } from "@slowvary/reference";
import { describe, expect, test } from "vitest";
import { fit, Model, type FitOptions } from "../src/index.js";

const FEATURES = ["a", "b", "c", "d"];
const SITES = [0, 1, 2];
const BUDGETS = { local: 2, global: 3, changes: 2, ridge: 4, smooth: 3 };
const OPTIONS = { target: "y", by: "site", weights: "w", threads: 1, gap: 1e-9, ...BUDGETS };

type Row = Record<string, number>;

const random = seeded(3);
const ROWS = Array.from({ length: 45 }, (_, r): Row => {
  const [site, a, b, c, d] = [r % 3, ...FEATURES.map((_, j) => (j + 1) * random.normal() + j)];
  const y = 2 + site + (1 + site) * (a + random.normal()) + 0.4 * b - (site === 2 ? c : 0.2 * d);
  return { site, a, b, c, d, y, w: 0.25 + random.below(4) / 2 };
});

const total = (rows: Row[], term: (row: Row) => number) =>
  rows.reduce((sum, row) => sum + row.w * term(row), 0);
const mean = (rows: Row[], name: string) => total(rows, (row) => row[name]) / total(rows, () => 1);
const squares = (rows: Row[], name: string) =>
  total(rows, (row) => (row[name] - mean(rows, name)) ** 2);

/** The best share that any model within the budgets explains, in percent, and what it is a share of. */
function enumerate({ scale, intercept, method }: Partial<FitOptions>) {
  const pooled = method === "sparse-regression";
  const groups = pooled ? [ROWS] : SITES.map((t) => ROWS.filter(({ site }) => site === t));
  const unit = (group: Row[], name: string) => {
    const rows = scale === "vertex" ? group : ROWS;
    return scale === "none" ? 1 : Math.sqrt(squares(rows, name) / total(rows, () => 1));
  };
  const ones = intercept === "smooth" ? 1 : 0;
  const vertices = groups.map((group) => {
    const centre = (name: string) => (intercept === "none" ? 0 : mean(ones ? ROWS : group, name));
    const scaled = (row: Row, name: string) =>
      (Math.sqrt(row.w) * (row[name] - centre(name))) / unit(group, name);
    return {
      X: group.map((row) => [
        ...FEATURES.map((name) => scaled(row, name)),
        ...(ones ? [Math.sqrt(row.w)] : []),
      ]),
      y: group.map((row) => scaled(row, "y")),
    };
  });
  const optimum = optimumOf({
    ...BUDGETS,
    ...{ features: 4 + ones, local: BUDGETS.local + ones, global: BUDGETS.global + ones },
    ...(ones && { intercept: 4, required: [4] }),
    vertices,
    edges: groups.slice(1).map((_, t) => [t, t + 1]),
  } as Instance);
  const variation = (scale === "vertex" ? groups : [ROWS]).reduce(
    (sum, rows) => sum + squares(rows, "y") / unit(rows, "y") ** 2,
    0,
  );
  return { best: 100 * (1 - optimum / variation), variation };
}

const gapLine = (model: Model) => /^Gap +(.*)/m.exec(model.summary({ width: 1000 }))?.[1] ?? "";
const shares = (model: Model) =>
  Array.from(gapLine(model).matchAll(/(-?[\d.]+)%/g), ([, share]) => Number(share));

/** As if the solve had ended with this gap. */
const stopped = (model: Model, gap: number, changes: object = {}) =>
  Model.load({ ...model, status: "time-limit", gap, bound: model.bound! * (1 - gap), ...changes });

const CASES = (["exact", "sparse-regression"] as const).flatMap((method) =>
  (["global", "vertex", "none"] as const).flatMap((scale) =>
    (["vertex", "smooth", "none"] as const).map((intercept) => ({ method, scale, intercept })),
  ),
);

describe.each(CASES)("$method, scale $scale, intercept $intercept", (options) => {
  const { best, variation } = enumerate(options);

  test.each([null, 0.01])("the shares enclose the best closely, with refit %s", async (refit) => {
    const model = await fit(ROWS, { ...OPTIONS, ...options, refit });
    expect(model.totalSquares! / variation).toBeCloseTo(1, 10);
    expect(gapLine(model)).toBe("");
    const [own, most] = shares(stopped(model, 1e-3));
    expect(own).toBeLessThanOrEqual(best);
    expect(own).toBeGreaterThan(best - 0.1);
    const ceiling = 100 - (100 - best) * (1 - 1e-3);
    expect(most).toBeGreaterThanOrEqual(ceiling);
    expect(most).toBeLessThan(ceiling + 0.1);
    expect(gapLine(stopped(model, 1e-3)).includes("before its refit")).toBe(refit !== null);
  });
});

test("a solve that really ends early encloses the best too", async () => {
  const { best } = enumerate({});
  const model = await fit(ROWS, { ...OPTIONS, method: "cutplane", gap: 0.5 });
  const [own, most] = shares(model);
  expect(own).toBeLessThanOrEqual(best);
  expect(most).toBeGreaterThan(best);
});

test("a vertex whose target is constant adds no variation in its own scale", async () => {
  const rows = ROWS.map((row) => (row.site === 0 ? { ...row, y: 7.1 } : row));
  const model = await fit(rows, { ...OPTIONS, scale: "vertex", intercept: "smooth" });
  expect(model.totalSquares).toBeCloseTo(total(ROWS, ({ site }) => Math.sign(site)));
});

test("an R² above the ceiling is accounted for", async () => {
  const model = await fit(ROWS, { ...OPTIONS, ridge: 100, refit: 0.01 });
  expect(100 * model.training.r2!).toBeGreaterThan(shares(stopped(model, 0.01))[1]);
  expect(gapLine(stopped(model, 0.01))).toContain("R² counts no penalties");
  expect(gapLine(stopped(model, 0.99))).not.toContain("R²");
  expect(gapLine(stopped(model, 1))).toContain("no limit yet");
});

test("only advice that applies is given", async () => {
  const model = await fit(ROWS, OPTIONS);
  const advice = (changes: object, settings: object = {}) =>
    gapLine(stopped(model, 0.1, { ...changes, settings: { ...model.settings, ...settings } }))
      .split("To narrow the gap, ")
      .at(-1);
  expect(advice({})).toBe(
    "try a longer --time-limit, a heavier --ridge with a light --refit, a smaller --local, --changes 0 or fewer features.",
  );
  expect(advice({ status: "cancelled" }, { local: 1, changes: 0, refit: 1 })).toBe(
    "try a heavier --ridge or fewer features.",
  );
  expect(advice({ status: "optimal" })).toBe("ask for a smaller --gap.");
  expect(advice({}, { method: "cutplane" })).toMatch(/^try --method exact/);
  expect(advice({}, { method: "sparse-regression" })).not.toContain("--changes");
  expect(advice({}, { include: ["a", "b"] })).not.toContain("--local");
  expect(gapLine(stopped(model, 0.1, { totalSquares: undefined }))).toMatch(/^To narrow/);
});
