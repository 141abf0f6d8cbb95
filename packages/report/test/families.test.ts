import type { ChangeUnit } from "@slowvary/model/core";
import { seeded } from "@slowvary/reference";
import { parseHTML } from "linkedom";
import { fit } from "slowvary";
import { expect, test } from "vitest";
import { effectAxisAcross, ratioTicks } from "../src/drawing/ratios.js";
import { renderReport } from "../src/node/index.js";
import { recipeOf } from "../src/page/command.js";
import * as pictures from "../src/pictures/index.js";
import { BUDGETS, BY_SITE, SITES, squares, upTo } from "./models.js";

const options = { document: parseHTML("<html></html>").document };
const random = seeded(2);
const ROWS = upTo(900).map((r) => {
  const [site, x, years] = [r % 6, 3 + random.normal(), 1 + (r % 5)];
  const y = random.uniform() < 1 / (1 + Math.exp(4 - x - site / 4)) ? "ill" : "well";
  return { site, x, years, y, n: Math.round(years * Math.exp(x / 2 + random.normal() / 2)) };
});
const OUTCOME = { ...BY_SITE, features: "x", family: "binomial", positive: "ill" } as const;
const COUNT = {
  ...BY_SITE,
  target: "n",
  features: "x",
  family: "poisson",
  exposure: "years",
} as const;
const outcome = await fit(ROWS, OUTCOME);
const count = await fit(ROWS, { ...COUNT, ...BUDGETS });

const texts = (element: Element | null, selector: string) =>
  Array.from(element!.querySelectorAll(selector), ({ textContent }) => textContent!);
const figures = (element: Element | null, site: number) =>
  texts(element, "circle > title")
    .find((text) => text.startsWith(`site ${site}\n`))!
    .replaceAll("−", "-")
    .match(/-?\d[\d.]*/g)!
    .slice(1)
    .map(parseFloat);
const near = (value: number) =>
  expect.closeTo(value, Math.floor(1.6 - Math.log10(Math.abs(value))));
const meanOf = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const AVERAGE = { site: 2, x: meanOf(ROWS.map(({ x }) => x)), years: 1 };

test("no page speaks of squared error, and each has its family's terms", async () => {
  const mapped = await fit(ROWS, { ...COUNT, graph: squares(3, 2), shapes: "curves" });
  for (const [model, terms] of [
    [outcome, /Odds ratio that y is ill.*Calibration/s],
    [count, /Rate ratio of n.*overdispersed.*observed against expected/s],
    [mapped, /on the map.*Observed less expected/s],
  ] as const) {
    const page = await renderReport(model);
    expect(page).toMatch(terms);
    expect(page).not.toMatch(/R²|RMSE|NaN|Infinity|undefined|lear of 0|Change in predicted/);
  }
});

test("the commands give the family and its options", () => {
  for (const line of [recipeOf(outcome).command, recipeOf(outcome).withTuning])
    expect(line).toMatch(/--positive ill.*--family binomial/s);
  expect(recipeOf(count).command).toMatch(/--exposure years.*--family poisson/s);
});

test("a rate ratio's band is widened by the root of the dispersion", () => {
  expect(count.dispersion).toBeGreaterThan(2);
  const [b, error] = [count.coefficients[2][0], count.standardErrors![2][0]];
  const ends = [0, -1.96, 1.96].map((z) => Math.exp(b + z * error * Math.sqrt(count.dispersion!)));
  expect(figures(pictures.featurePictures(count, options), 2)).toEqual(ends.map(near));
});

test("the baseline is the average row's chance with its interval, or its rate", () => {
  const [ends] = outcome.predict([AVERAGE], { interval: 0.95 });
  expect(figures(pictures.baselinePicture(outcome, options), 2)).toEqual(
    [ends!.prediction, ends!.lower, ends!.upper].map(near),
  );
  // The intercept's error is that of x = 0, far from the average row, so there is no band.
  const [rate] = count.predict([AVERAGE]);
  expect(figures(pictures.baselinePicture(count, options), 2)).toEqual([near(rate!)]);
});

test("with centred features, the baseline's band is the intercept's", async () => {
  const centre = meanOf(SITES.map(({ sun }) => Number(sun)));
  const rows = SITES.map((row) => ({ ...row, sun: Number(row.sun) - centre }));
  const model = await fit(rows, { ...BY_SITE, ...BUDGETS, features: "sun" });
  expect(figures(pictures.baselinePicture(model, options), 2)).toEqual(
    [0, -1.96, 1.96].map((z) => near(model.intercepts[1] + z * model.interceptErrors![1])),
  );
});

test("a vertex shows its rows' mean count beside their mean prediction", () => {
  const own = ROWS.filter(({ site }) => site === 4);
  const means = [own.map(({ n }) => n), count.predict(own) as number[]].map(meanOf);
  expect(figures(pictures.vertexFit(count, options), 4)).toEqual([...means.map(near), 150]);
});

test("a capped intercept stretches no axis", async () => {
  const rows = ROWS.map((row) => ({ ...row, n: row.site === 0 ? 0 : row.n }));
  const model = await fit(rows, { ...COUNT, ...BUDGETS, graph: "none" });
  expect(model.codedWarnings().map(({ code }) => code)).toContain("capped");
  expect(figures(pictures.baselinePicture(model, options), 0)).toEqual([0]);
  const labels = texts(pictures.featurePictures(model, options), '[aria-label^="y-axis"] text');
  const ratios = labels.map((label) => Number(label.slice(1)));
  expect([Math.min(...ratios) >= 0.8, Math.max(...ratios) <= 3]).toEqual([true, true]);
});

test.each([
  [1, 1],
  [0.98, 1.01],
  [0.41, 1],
  [0.3, 4],
  [1, 900],
  [1e-13, 1e40],
])("a few round ratios cover %d to %d", (low, high) => {
  const ticks = ratioTicks([Math.log(low), Math.log(high)], 4).map(Math.exp);
  expect([ticks[0] / low < 1 + 1e-9, ticks.at(-1)! / high > 1 - 1e-9]).toEqual([true, true]);
  expect([ticks.length >= 2, ticks.length <= 8]).toEqual([true, true]);
  for (const tick of ticks) expect(Number(tick.toPrecision(3)) / tick).toBeCloseTo(1, 9);
});

test("a narrow axis of ratios drops the labels that would collide, and keeps ×1", () => {
  const range = [Math.log(0.75), Math.log(1.3)] as const;
  const ratios = (pixels: number) =>
    (effectAxisAcross({ ratio: "odds ratio" } as ChangeUnit, range, pixels).scale.ticks as number[])
      .map(Math.exp)
      .map((ratio) => Number(ratio.toFixed(6)));
  expect(ratios(400)).toEqual([0.6, 0.8, 1, 1.2, 1.4]);
  expect(ratios(150)).toEqual([0.6, 0.8, 1, 1.2]);
});
