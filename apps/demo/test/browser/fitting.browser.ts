import { expect, test } from "vitest";
import { csv, hourly, sample } from "../tables.js";
import { expectSameFit, fitInNode, inNode, visit } from "./visit.js";

const SALES = { "sales.csv": csv(hourly()) };
const FIT_SALES = "slowvary fit sales.csv --target sales --by hour --graph cycle --auto";
const numberIn = (text: string): number => Number(text.replaceAll(",", ""));

test("a dropped file gives Node's fit with each method, to download and to compare", async () => {
  const user = await visit();
  await user.drop(SALES);
  expect(await user.text("#reading")).toBe("sales.csv: 360 rows, 10 columns, separated by commas");
  await user.choose({ target: "sales", by: "hour", graph: "cycle" });
  await user.fit();
  expect(await user.text("#status")).toBe("Proven optimal");

  const [model, reference] = [await user.model(), await fitInNode(FIT_SALES, SALES)];
  expectSameFit(model, reference);
  expect(numberIn(await user.text("#objective")) / reference.objective).toBeCloseTo(1, 4);
  expect(numberIn(await user.text("#held-out"))).toBeCloseTo(reference.validation!.r2!, 3);

  const saved = { ...SALES, "model.json": JSON.stringify(model) };
  expect(await user.download("coefficients")).toBe(
    await inNode("slowvary coefficients model.json", saved),
  );
  const predictions = await inNode("slowvary predict model.json sales.csv", saved);
  expect(predictions.trim().split("\n")).toHaveLength(361);
  expect(await user.download("report")).toMatch(/^<!doctype html>[^]*predicts sales[^]*<svg/);

  await user.press("Keep this fit to compare");
  const row = (name: string): Promise<string[]> =>
    user.page.locator(`#comparison tr:has(th:text-is("${name}")) td`).allInnerTexts();

  for (const method of ["heuristic", "sparse-regression", "sum-of-norms-l1", "sum-of-norms-l2"]) {
    await user.choose({ method });
    await user.settle();
    const expected = await fitInNode(`${FIT_SALES} --method ${method}`, SALES);
    expectSameFit(await user.model(), expected);
    expect(await row("Method")).toEqual([method, "exact"]);
    const [now, then] = (await row("Objective")).map(numberIn);
    expect(now / expected.objective).toBeCloseTo(1, 4);
    expect(then / model.objective).toBeCloseTo(1, 4);
  }
  expect(await user.page.locator("#heat-maps h3").allInnerTexts()).toEqual([
    "This fit",
    "Kept fit",
  ]);
});

test("the page opens on a fitted example, and the others show real data and a known truth", async () => {
  const user = await visit();
  await user.settle();
  const weather = { "weather.csv": sample("weather.csv") };
  const line = "slowvary fit weather.csv --target temp_max --by date:month --graph cycle";
  expect(await user.text("#status")).toBe("Proven optimal");
  expectSameFit(await user.model(), await fitInNode(`${line} --drop temp_min --auto`, weather));

  await user.choose({ method: "fast" });
  await user.press(/Synthetic/);
  await user.settle();
  expect(await user.page.locator("#heat-maps h3").allInnerTexts()).toEqual([
    "This fit",
    "The truth",
  ]);
  // The generator gives each of the 12 vertices 4 features.
  expect(await user.text("#recovery")).toMatch(/finds 4[4-8] of the 48 true effects/);
  expect(await user.text("#details")).toContain("The main features");
  await user.choose({ "local-value": "0" });
  await user.settle();
  // The lower pictures wait for the slider to rest, and must then catch up.
  expect(await user.text("#details")).not.toContain("The main features");
  expect(await user.text("#recovery")).toMatch(/finds 0 of the 48 .* no false ones/);
  expect(await user.text('[aria-label="The truth"]')).toMatch(/x\d+/);

  await user.press(/Diamonds/);
  await user.settle();
  expect(await user.text("#details")).toContain("predicts price, and was fitted to 53,940 rows");
});

test("a slider draws with fast, the proof follows, and the report's commands repeat it", async () => {
  const user = await visit();
  await user.drop(SALES);
  await user.choose({ target: "sales", by: "hour", graph: "cycle" });
  await user.fit();
  const tuned = await user.model();
  // Every state that the page draws, as its objective and bound.
  const states = await user.page.evaluateHandle(() => {
    const seen: string[][] = [];
    const texts = (): string[] =>
      ["objective", "bound"].map((id) => document.getElementById(id)!.innerText);
    const everything = { subtree: true, childList: true, characterData: true };
    new MutationObserver(() => seen.push(texts())).observe(document.body, everything);
    return seen;
  });
  await user.page.press("#local", "ArrowLeft");
  await user.settle();

  const model = await user.model();
  expect(model.settings).toMatchObject({ method: "exact", local: tuned.settings.local! - 1 });
  expect(model.status).toBe("optimal");
  const [sketched] = (await states.jsonValue()).find(([, bound]) => bound === "–")!;
  expect(numberIn(sketched) / model.objective).toBeCloseTo(1, 2);
  expect(model.objective).toBeGreaterThan(1.1 * tuned.objective);

  const report = await user.openReport();
  const [solving, tuning] = await report.locator("pre").allTextContents();
  expectSameFit(model, await fitInNode(solving, SALES));
  const retuned = await fitInNode(tuning, SALES);
  expectSameFit(model, retuned);
  expect(model.validation!.rmse).toBeCloseTo(retuned.validation!.rmse, 9);

  await user.choose({ "ridge-value": "0" });
  await user.settle();
  expect(await user.mistakes()).toEqual({ "ridge-value": "Give a number above 0." });
  await user.press("Reset sliders");
  await user.settle();
  expect(await user.mistakes()).toEqual({});
  expectSameFit(await user.model(), tuned);
});

test("Stop keeps the best model and its bound, and the solve can start again", async () => {
  const user = await visit();
  await user.drop({ "wide.csv": csv(hourly({ rows: 30, vertices: 4, features: 60 })) });
  await user.choose({ method: "fast", target: "sales", by: "hour" });
  await user.page.uncheck("#auto");
  await user.fit();
  // Many features, few rows and next to no ridge: no proof will end.
  await user.choose({ "local-value": "15", "global-value": "30", "changes-value": "40" });
  await user.choose({ "ridge-value": "0.001", "smooth-value": "1", timeLimit: "Infinity" });
  await user.settle();
  const fast = await user.model();

  await user.choose({ method: "exact" });
  await expect.poll(async () => numberIn(await user.text("#bound"))).toBeGreaterThan(0);
  expect(await user.text("#status")).toBe("Proving…");
  const live = { objective: await user.text("#objective"), bound: await user.text("#bound") };
  await user.page.dblclick("#stop");
  await user.settle();
  expect(await user.text("#status")).toBe("Stopped. This is the best model found.");
  const stopped = await user.model();
  expect(stopped.status).toBe("cancelled");
  expect(stopped.objective).toBeLessThanOrEqual(fast.objective * (1 + 1e-9));
  expect(stopped.objective).toBeLessThanOrEqual(numberIn(live.objective) * (1 + 1e-5));
  expect(stopped.bound).toBeGreaterThanOrEqual(numberIn(live.bound) * (1 - 1e-5));
  expect(stopped.bound).toBeLessThan(stopped.objective);

  expect(await user.text("#open-gap")).toMatch(
    /To narrow the gap, try .*“Shrink coefficients”[^-]*$/,
  );

  await user.press("Solve again");
  await expect.poll(() => user.text("#status")).toBe("Proving…");
  // The cutting planes are far behind here, and stopping them must not lose the better model.
  await user.choose({ method: "cutplane" });
  await expect
    .poll(async () => numberIn(await user.text("#objective")))
    .toBeGreaterThan(1.01 * stopped.objective);
  await user.press("Stop");
  await user.settle();
  expect(await user.text("#status")).toMatch(/best model found, by exact/);
  expectSameFit(await user.model(), stopped);
});
