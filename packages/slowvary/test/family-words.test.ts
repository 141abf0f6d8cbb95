import { seeded } from "@slowvary/reference";
import { expect, test } from "vitest";
import { areaUnderCurve } from "../src/assess/auc.js";
import { fit, Model, type FitOptions } from "../src/index.js";
import type { Row } from "./helpers.js";

const FIXED = { local: 3, global: 3, changes: 0, ridge: 0.01, smooth: 1 };
const OUTCOME = { target: "y", by: "site", family: "binomial", threads: 1 } as const;
const COUNT = { ...OUTCOME, family: "poisson" } as const;

const random = seeded(3);
/** Few distinct rows, so that predictions tie. */
const ROWS = Array.from({ length: 600 }, (_, r) => {
  const [site, a, b] = [r % 3, Math.floor(4 * random.uniform()), Number(random.uniform() < 0.5)];
  const y = random.uniform() < 1 / (1 + Math.exp(2 - a - b / 2)) ? "left" : "stayed";
  return { site, a, b, y };
});
const prose = (model: Model): string => model.summary().replace(/\s+/g, " ");

function pairwise(scores: ArrayLike<number>, yes: ArrayLike<number>, weights: ArrayLike<number>) {
  let [won, all] = [0, 0];
  for (let i = 0; i < scores.length; i++) {
    for (let j = 0; j < scores.length; j++) {
      const pair = yes[i] * (1 - yes[j]) * weights[i] * weights[j];
      won += (pair * (1 + Math.sign(scores[i] - scores[j]))) / 2;
      all += pair;
    }
  }
  return won / all;
}

test("the AUC is the weighted count of pairs, with a tie as half", async () => {
  const rows = ROWS.map((row, r) => ({ ...row, w: 1 + (r % 7) }));
  const model = await fit(rows, { ...OUTCOME, ...FIXED, weights: "w", positive: "left" });
  const [yes, weights] = [rows.map(({ y }) => Number(y === "left")), rows.map(({ w }) => w)];
  const counted = pairwise(model.predict(rows) as number[], yes, weights);
  expect(model.training.residuals!.auc).toBeCloseTo(counted, 10);
  expect(Model.load(JSON.parse(JSON.stringify(model)))).toEqual(model);

  const ones = Float64Array.of(1, 1);
  expect(areaUnderCurve(Int32Array.of(0, 1), ones, { target: ones, weight: ones })).toBeUndefined();
});

test("a tuned model is told in odds ratios, deviance and a held-out AUC", async () => {
  const model = await fit(ROWS, { ...OUTCOME, positive: "left" });
  const { heldOut, auc } = model.training.residuals!;
  expect(heldOut).toBe(true);
  const share = (100 * model.validation!.r2!).toFixed(1);
  expect(prose(model)).toContain("the chance that y is left rather than stayed");
  expect(prose(model)).toContain(
    `${share}% of the deviance explained and an AUC of ${auc!.toFixed(3)}`,
  );
  expect(prose(model)).not.toMatch(/R²|RMSE|typical error|clear of 0/);
});

test("an effect is the ratio of two predictions' odds", async () => {
  const model = await fit(ROWS, { ...OUTCOME, ...FIXED, by: undefined, drop: "site" });
  const [low, high] = model.predict([1, 2].map((a) => ({ a, b: 0 }))).map((p) => p! / (1 - p!));
  expect(prose(model)).toContain(`a ×${Number((high / low).toPrecision(3))} for each 1 more`);
});

test("the order of the rows does not move the calibration's groups", async () => {
  const binsOf = async (rows: Row[]) =>
    (await fit(rows, { ...OUTCOME, ...FIXED })).training.residuals!.bins;
  const sorted = await binsOf(ROWS.toSorted((a, b) => a.y.localeCompare(b.y)));
  const expected = (await binsOf(ROWS)).map(({ rows, actual }) => [
    rows,
    expect.closeTo(actual, 9),
  ]);
  expect(sorted.map(({ rows, actual }) => [rows, actual])).toEqual(expected);
  expect(sorted.length).toBeGreaterThan(9);
});

test("each vertex's expected count and its noise are those of its predictions", async () => {
  const rows = ROWS.map((row, r) => ({ ...row, n: 1 + (r % 5), y: (1 + (r % 5)) * row.a + row.b }));
  const model = await fit(rows, { ...COUNT, ...FIXED, exposure: "n" });
  const own = rows.filter(({ site }) => site === 1);
  const total = (model.predict(own) as number[]).reduce((a, b) => a + b);
  const { expected, noise } = model.training.residuals!;
  expect([expected![1], noise![1]]).toEqual(
    [total / 200, Math.sqrt(total) / 200].map((value) => expect.closeTo(value, 8)),
  );
  expect(prose(model)).toMatch(/in proportion to n\..*Rate ratio of y.*for each unit of n/);
});

async function cautions(rows: Row[], options: FitOptions): Promise<string[]> {
  const model = await fit(rows, options);
  return model.codedWarnings().flatMap(({ code }) => (code === "guessed" ? [] : [code]));
}

test.each<[string, (left: boolean, r: number) => string | number, string[]]>([
  ["an honest number", (left) => Number(left) + random.normal(), []],
  [
    "a refund that only leavers get",
    (left) => (left ? Math.exp(2 * random.normal()) : 0),
    ["leak"],
  ],
  ["a score that was cut at a half", (left) => (Number(left) + random.uniform()) / 2, ["leak"]],
  ["a reason", (left, r) => (left ? "abc"[r % 3] : "unasked"), ["leak"]],
])("%s is a leak or not", async (_, cell, codes) => {
  const rows = ROWS.map((row, r) => ({ ...row, c: cell(row.y === "left", r) }));
  expect(await cautions(rows, { ...OUTCOME, ...FIXED, ridge: 1 })).toEqual(codes);
});

test("features are weak by the deviance, with the exposure counted on both sides", async () => {
  const rows = ROWS.map(({ site, a, b }, r) => {
    const n = 10 * (1 + (r % 11));
    return { site, a, b, n, y: Math.round(n + Math.sqrt(n) * random.normal()) };
  });
  const options = { ...COUNT, ...FIXED, exposure: "n" };
  expect(await cautions(rows, options)).toEqual(["weak-features"]);
  const doubled = rows.map((row) => ({ ...row, y: row.y * (1 + row.b) }));
  expect(await cautions(doubled, options)).not.toContain("weak-features");
});
