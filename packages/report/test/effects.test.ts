import { effectsOf } from "@slowvary/model/core";
import { parseHTML } from "linkedom";
import { fit, type ModelData } from "slowvary";
import { expect, test } from "vitest";
import { Canvas } from "../src/drawing/canvas.js";
import { recipeOf } from "../src/page/command.js";
import { renderReport } from "../src/node/index.js";
import * as pictures from "../src/pictures/index.js";
import { shapePicture } from "../src/pictures/shape-picture.js";
import { BUDGETS, BY_SITE, SALES, SHAPED, SHAPES, SITES, upTo } from "./models.js";

const options = { document: parseHTML("<html></html>").document };
const plain = await fit(SITES, { ...BY_SITE, ...BUDGETS });
const shaped = await SHAPES.shapes();

const all = (element: Element | Document | null, selector: string) =>
  Array.from(element!.querySelectorAll(selector));
const texts = (element: Element | Document | null, selector: string) =>
  all(element, selector).map(({ textContent }) => textContent!);
const numbersIn = (text: string) =>
  text
    .replaceAll("−", "-")
    .replaceAll(",", "")
    .match(/-?\d[\d.]*/g)!
    .map(parseFloat);
const near = (value: number) =>
  expect.closeTo(value, Math.floor(1.6 - Math.log10(Math.abs(value))));

test("the baseline is each vertex's prediction for the average row", () => {
  const mean = (name: string) => SITES.reduce((sum, row) => sum + Number(row[name]), 0) / 240;
  const average = { sun: mean("sun"), rain: mean("rain"), wind: mean("wind") };
  const predicted = plain.predict(upTo(6).map((t) => ({ ...average, site: t + 1 })));
  const hovers = texts(pictures.baselinePicture(plain, options), "circle > title");
  expect(hovers.map((text) => numbersIn(text)[1])).toEqual(predicted.map((value) => near(value!)));
});

test("a band reaches 1.96 standard errors each way, and the table has each vertex's numbers", async () => {
  const [b, error] = [plain.coefficients[5][0], plain.standardErrors![5][0]];
  const picture = pictures.featurePictures(plain, options);
  const hover = texts(picture, "circle > title").find((text) => text.startsWith("site 6"))!;
  expect(numbersIn(hover)).toEqual([6, ...[0, -1.96, 1.96].map((z) => near(b + z * error))]);
  expect(all(picture, '[aria-label="area"] path')).toHaveLength(3);
  const page = parseHTML(await renderReport(plain)).document;
  const cells = texts(page, ".figures tbody tr:last-child td");
  expect([cells[0], cells[1], cells[4]]).toEqual(["6", "40", "·"]);
  expect(numbersIn(cells[3])).toEqual([near(b), expect.closeTo(error, 2)]);
});

test("a yes-or-no feature's cell is the percentage by which its predictions differ", () => {
  const [no, yes] = shaped.predict([0, 1].map((open) => ({ ...SALES[1], open })));
  const hover = texts(pictures.heatMap(shaped, options), "rect > title").find((text) =>
    text.startsWith("open at hour 1"),
  )!;
  expect(hover).toMatch(/% from no to yes$/);
  expect(numbersIn(hover)).toEqual([1, near(100 * (yes! / no! - 1))]);
});

test("each shape is told and drawn in its column's units, with its rows", () => {
  const words = pictures.whatMatters(shaped, options)!.textContent;
  expect(words).toMatch(/tempPeaks near (1[89]|2[012])\b.*Most at hour 3/);
  expect(words).toMatch(/day:weekend−3\d\.?\d?% from no to yes/);
  const picture = pictures.featurePictures(shaped, options)!;
  const labels = (name: string) =>
    texts(picture, `[aria-label="The shape of ${name}"] [aria-label^="x-axis"] text`);
  expect(labels("day:trend")).toEqual(["2020", "2021", "2022"]);
  expect(labels("temp")).toContain("20");
  const shares = texts(picture, '[aria-label="The shape of temp"] rect > title').map(parseFloat);
  expect(shares.reduce((a, b) => a + b)).toBeCloseTo(100, -1);
});

test("an empty cell is drawn where training had some, or where its value stands out", () => {
  const keyed = (model: ModelData) =>
    effectsOf(model)
      .filter((effect) =>
        shapePicture(new Canvas(options), model, effect).some(
          (part) => part instanceof Object && part.textContent!.startsWith("an empty cell: "),
        ),
      )
      .map(({ name }) => name);
  expect(keyed(shaped)).toEqual(["temp"]);
  const shapes = shaped.shapes!.map((shape) => ({ ...shape, missing: 1e6 }));
  expect(keyed({ ...shaped, shapes })).toHaveLength(5);
});

test("a line never ends within a flag or a date", async () => {
  const warnings = ["Add --date-order for 2020-01-02, or else -- well, do not."];
  const page = parseHTML(await renderReport({ ...plain, warnings })).document;
  expect(texts(page, "li")).toEqual(warnings);
  expect(texts(page, 'li [style*="nowrap"]')).toEqual(["--date-order", "2020-01-02"]);
});

test("the commands give the form, and leave it open where auto chose it", async () => {
  expect(recipeOf(shaped).command).toContain("--shapes curves --calendar --transform log");
  const model = await fit(SALES, { target: "sales", by: "hour", auto: true, threads: 1 });
  const { command, withTuning } = recipeOf(model);
  expect(command).toContain("--auto --shapes curves --calendar --transform log");
  expect(withTuning).toMatch(/--auto \\/);
  const { ridge } = SHAPED;
  const given = await fit(SALES, {
    target: "sales",
    auto: true,
    calendar: false,
    ridge,
    threads: 1,
  });
  expect(recipeOf(given).withTuning).toMatch(/--auto --no-calendar \\/);
});
