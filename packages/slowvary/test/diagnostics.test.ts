import { seeded } from "@slowvary/reference";
import { expect, test } from "vitest";
import { fit, gatherStatistics, Model } from "../src/index.js";

const random = seeded(5);
const ROWS = Array.from({ length: 600 }, (_, r) => {
  const [site, x, open, dose] = [r % 3, 5 + random.normal(), Number(r % 7 < 2), r % 4 ? 0 : 2];
  const y = 10 * site + (1 + site) * x + 3 * open + dose + (1 + site) * random.normal();
  return { site, x, open, dose, y };
});
const COLUMNS = { target: "y", by: "site" };
const FIXED = { local: 3, global: 3, changes: 0, ridge: 1, smooth: 1, threads: 1 };
const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const close = (value: number) => expect.closeTo(value, 8);

test("the residuals' summaries are those of the model's own predictions", async () => {
  const model = await fit(ROWS, { ...COLUMNS, ...FIXED, intercept: "smooth" });
  const scored = model.predict(ROWS).map((predicted, r) => ({ ...ROWS[r], predicted: predicted! }));
  const errors = [0, 1, 2].map((t) =>
    scored.filter(({ site }) => site === t).map(({ y, predicted }) => y - predicted),
  );
  scored.sort((a, b) => a.predicted - b.predicted);
  expect(model.training.residuals).toEqual({
    heldOut: false,
    rows: [200, 200, 200],
    mean: errors.map(mean).map(close),
    rmse: errors.map((own) => close(Math.hypot(...own) / Math.sqrt(200))),
    bins: Array.from({ length: 20 }, (_, k) => {
      const own = scored.slice(30 * k, 30 * k + 30);
      const y = own.map((row) => row.y).sort((a, b) => a - b);
      const predicted = close(mean(own.map((row) => row.predicted)));
      return { rows: 30, predicted, actual: close(mean(y)), low: y[3], high: y[26] };
    }),
  });
  expect(Model.load(JSON.parse(JSON.stringify(model)))).toEqual(model);
});

test("after tuning they are held out, and add up to the held-out error", async () => {
  const { training, validation } = await fit(ROWS, { ...COLUMNS, threads: 1 });
  const { heldOut, rmse } = training.residuals!;
  expect(heldOut).toBe(true);
  expect(Math.hypot(...(rmse as number[])) / Math.sqrt(3)).toBeCloseTo(validation!.rmse, 6);
});

test("means and columns of 0 and 1 are known from the rows and from their sums alike", async () => {
  const summed = await fit(await gatherStatistics(ROWS, COLUMNS), FIXED);
  const means = (["x", "open", "dose"] as const).map((name) => mean(ROWS.map((row) => row[name])));
  for (const { training } of [await fit(ROWS, { ...COLUMNS, ...FIXED }), summed])
    expect(training).toMatchObject({ means: means.map(close), yesOrNo: [1] });
  expect(summed.training).not.toHaveProperty("residuals");
});

test("a handful of rows gets no bin that would show them", async () => {
  const { training } = await fit(ROWS.slice(0, 9), { ...COLUMNS, ...FIXED });
  expect(training.residuals!.bins).toEqual([]);
});
