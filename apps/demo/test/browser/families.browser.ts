import { expect, test } from "vitest";
import { csv } from "../tables.js";
import { expectSameFit, fitInNode, visit } from "./visit.js";

/** From −1 to 1, in no order. */
const scatter = (r: number, k: number): number => Math.sin(k * r * r + k);
const ROWS = Array.from({ length: 600 }, (_, r) => {
  const [price, noise, months] = [2 * scatter(r, 1), scatter(r, 2), 1 + (r % 7)];
  const fate =
    Math.acos(scatter(r, 3)) / Math.PI < 1 / (1 + Math.exp(1 - price)) ? "left" : "stayed";
  const calls = Math.round(months * Math.exp(price / 2 + scatter(r, 5) / 4));
  return [r % 4, price.toFixed(3), noise.toFixed(3), months, calls, fate];
});
const FILES = { "t.csv": csv([["year", "price", "noise", "months", "calls", "fate"], ...ROWS]) };

test("a target of two words is yes or no, and its slider, comparison and report follow", async () => {
  const line = "slowvary fit t.csv --target fate --by year --auto --positive stayed";
  const reference = await fitInNode(line, FILES);
  const user = await visit();
  await user.drop(FILES);
  await user.choose({ target: "fate", positive: "stayed", by: "year" });
  await user.fit();
  expectSameFit(await user.model(), reference);
  const methods = await user.page.locator("#method option").allInnerTexts();
  expect(methods.map((name) => name.trim()).sort()).toEqual(["cutplane", "exact", "fast"]);

  await user.press("Keep this fit to compare");
  await user.choose({ "ridge-value": "500" });
  await user.settle();
  const moved = await user.model();
  expect(moved).toMatchObject({ outcomes: { yes: "stayed" }, settings: { ridge: 500 } });
  expect(moved.training.residuals).toMatchObject({ heldOut: true, auc: expect.any(Number) });
  expect(await user.text("#comparison")).toMatch(/Held-out deviance explained\s+[\d.]+%.*AUC/s);
  expect(await user.text("#result")).not.toMatch(/R²|RMSE/);
  const command = await (await user.openReport()).locator("pre").first().innerText();
  expectSameFit(moved, await fitInNode(command, FILES));
});

test("a count takes an exposure, and a method that cannot fit it gives way", async () => {
  const line =
    "slowvary fit t.csv --target calls --by year --auto --family poisson --exposure months";
  const reference = await fitInNode(line, FILES);
  const user = await visit();
  await user.drop(FILES);
  await user.choose({ method: "heuristic", target: "calls", family: "poisson" });
  await user.choose({ exposure: "months", by: "year" });
  await user.fit();
  expectSameFit(await user.model(), reference);
  expect(await user.text("#result")).toContain("Rate ratio of calls");
});
