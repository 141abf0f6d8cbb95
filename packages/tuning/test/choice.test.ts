import { expect, test } from "vitest";
import { Chooser } from "../src/budgets/choice.js";
import { Space } from "../src/budgets/space.js";
import { Judge } from "../src/selection.js";
import { walk } from "../src/weights.js";
import { foldsOf, rowsOf } from "./folds.js";

/** 2,000 rows, whose vertices' means leave an error of about 20,000. */
const folds = foldsOf(rowsOf({ rows: 500, features: 100, slopes: () => [3] }));

/** A trial whose error is spread evenly over the folds. */
function trial(local, error, more = {}) {
  const chosen = { local, global: local, changes: 0, ridge: 1, smooth: 1, ...more };
  const used = { meanFeatures: local, totalFeatures: chosen.global };
  return { chosen, used, error, errors: Array(5).fill(error / 5) };
}

const select = (trials, prefer = "smallest") =>
  new Chooser(new Judge(folds, prefer), new Space(folds)).select(trials).chosen;

test("each feature must take half a percent off the error", () => {
  const curve = [2100, 2000, 1988, 1980, 1975].map((error, k) => trial(k + 1, error));
  expect(select(curve).local).toBe(3);
  expect(select(curve, "best").local).toBe(5);
});

test("a dip far out on a flat curve does not move the choice", () => {
  const curve = [trial(2, 2400), trial(3, 2000), trial(4, 1995)];
  expect(select([...curve, trial(12, 1930)]).local).toBe(3);
  expect(select([...curve, trial(12, 1880)]).local).toBe(12);
});

test("where the features gain little, each need gain less", () => {
  const { meansError } = new Judge(folds, "smallest");
  const curve = [1, 0.988, 0.985, 0.9845].map((share, k) => trial(k, share * meansError));
  expect(select(curve).local).toBe(2);
  expect(
    select(curve.map((own, k) => (k ? trial(k, own.error + 0.01 * meansError) : own))).local,
  ).toBe(0);
});

test("a model that is hard to prove gives way to its like under a heavier ridge", () => {
  const heavy = { ridge: 1000, refit: 1 };
  const light = trial(10, 2000);
  expect(select([light, trial(12, 2010, { ridge: 100 }), trial(16, 2080, heavy)]).ridge).toBe(1000);
  expect(select([light, trial(12, 2010, { ridge: 100 }), trial(16, 2200, heavy)]).ridge).toBe(100);
  expect(select([light, trial(40, 2000, heavy)]).ridge).toBe(1);
  expect(select([light, trial(16, 2080, heavy)], "best").ridge).toBe(1);
  expect(select([trial(3, 2000), trial(4, 2010, heavy)]).ridge).toBe(1);
});

test("supports differ only to be smaller at little loss, or to predict much better", () => {
  const free = { global: 5, changes: 6 };
  expect(select([trial(4, 2000), trial(3, 2001, free)]).changes).toBe(6);
  expect(select([trial(4, 2000), trial(3, 2040, free)]).changes).toBe(0);
  expect(select([trial(4, 2000), trial(4, 1960, free)]).changes).toBe(0);
  expect(select([trial(4, 2000), trial(4, 1900, free)]).changes).toBe(6);
});

test("a weight walks the ladder to the least error, over a flat rung, and down only for enough", async () => {
  const bowl = (centre) => (weight) => Math.log10(weight / centre) ** 2;
  expect(await walk(1, 1, () => 0.01, bowl(300))).toBe(300);
  expect(await walk(1, 1, () => 0.01, bowl(0.01))).toBe(0.01);
  expect(
    await walk(
      1,
      1,
      () => 0.01,
      (weight) => (weight === 10 ? 0 : 1),
    ),
  ).toBe(10);
  expect(await walk(1, 1, (_, direction) => (direction < 0 ? 0.5 : 0.01), bowl(0.01))).toBe(0.03);
  expect(
    await walk(
      1,
      1,
      () => 0,
      (weight) => 1 / weight,
    ),
  ).toBe(1e5);
});
