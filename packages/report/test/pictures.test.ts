import { where } from "@slowvary/model/core";
import { parseHTML } from "linkedom";
import { fit, type ModelData } from "slowvary";
import { expect, test } from "vitest";
import { effectColours } from "../src/drawing/colours.js";
import { sheetOf } from "../src/drawing/map.js";
import { positionsOf } from "../src/drawing/positions.js";
import { gapPicture } from "../src/pictures/progress.js";
import * as pictures from "../src/pictures/index.js";
import { BUDGETS, BY_SITE, SHAPES, SITES, squares, upTo } from "./models.js";

const options = { document: parseHTML("<html></html>").document };
const OPTIONS = { ...BY_SITE, ...BUDGETS };
const plain = await fit(SITES, OPTIONS);

const all = (element: Element | null, selector: string) =>
  Array.from(element!.querySelectorAll(selector));
const number = (element: Element, name: string) => Number(element.getAttribute(name));
const rgb = (colour: string) => colour.match(/\d+/g)!.map(Number);

/** Each cell's colour and hover, by the hover's first line. */
function cellsOf(model: ModelData) {
  return new Map(
    all(pictures.heatMap(model, options), "rect > title").map((title) => {
      const [place, ...values] = title
        .textContent!.replaceAll("−", "-")
        .replaceAll(",", "")
        .split("\n");
      const colour = rgb((title.parentNode as Element).getAttribute("fill")!);
      return [place, { colour, values: values.map(parseFloat) }];
    }),
  );
}

test("the heat map has a cell just where a feature is used, orange or blue by its sign", () => {
  const signs = [...cellsOf(plain)].map(([place, { colour }]) => [
    place,
    Math.sign(colour[0] - colour[2]),
  ]);
  expect(signs).toEqual([
    ...[1, 2, 3, 4, 5, 6].map((site) => [`sun at site ${site}`, 1]),
    ...[1, 2, 3].map((site) => [`rain at site ${site}`, -1]),
    ...[4, 5, 6].map((site) => [`wind at site ${site}`, 1]),
  ]);
});

test("a change of units changes the hover, but neither the colours nor the order", async () => {
  const rows = SITES.map((row) => ({ ...row, sun: 1000 * Number(row.sun) }));
  const [before, after] = [cellsOf(plain), cellsOf(await fit(rows, OPTIONS))];
  const colours = (cells: typeof before) =>
    [...cells].map(([place, { colour }]) => [place, colour]);
  expect(colours(after)).toEqual(colours(before));
  const mean = rows.reduce((sum, { sun }) => sum + sun, 0) / rows.length;
  const deviation = Math.hypot(...rows.map(({ sun }) => sun - mean)) / Math.sqrt(rows.length);
  const [perHundred, perDeviation] = after.get("sun at site 6")!.values;
  const perUnit = perHundred / 100;
  expect(perUnit).toBeCloseTo(9 / 1000, 3);
  expect(perDeviation).toBeCloseTo(perUnit * deviation, 1);
});

// Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
test.each([
  ["protanopia", [0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052]],
  ["deuteranopia", [0.367, 0.861, -0.228, 0.28, 0.673, 0.047, -0.012, 0.043, 0.969]],
  ["tritanopia", [1.256, -0.077, -0.179, -0.078, 0.931, 0.148, 0.005, 0.691, 0.304]],
])("with %s, the two signs differ, and so do small and unused", (_, matrix) => {
  const seen = (value: number) => {
    const linear = rgb(effectColours(1).of(value)).map((level) => (level / 255) ** 2.2);
    const mixed = (k: number) => linear.reduce((sum, c, j) => sum + matrix[3 * k + j] * c, 0);
    return [0, 1, 2].map((k) => 255 * Math.min(1, Math.max(0, mixed(k))) ** (1 / 2.2));
  };
  const distance = (a: number[], b: number[]) => Math.hypot(...a.map((level, k) => level - b[k]));
  for (const size of [0.06, 0.25, 0.5, 1]) {
    expect(distance(seen(size), seen(-size))).toBeGreaterThan(70);
  }
  for (const small of [-0.01, 0, 0.01]) {
    expect(distance(seen(small), [255, 255, 255])).toBeGreaterThan(50);
  }
});

test("on a cycle, a stretch over the end is one stretch", async () => {
  const cycle = await fit(SITES, { ...OPTIONS, graph: "cycle" });
  const values = [1, 1, null, null, null, 1];
  expect(where(cycle, values)).toBe("at site 6 to 2");
  expect(where(plain, values)).toBe("everywhere but site 3 to 5");
});

test("polygons are saved with the model, and drawn where they are", async () => {
  const rows = SITES.map((row) => ({ ...row, site: Number(row.site) - 1 }));
  const model = await fit(rows, { ...OPTIONS, changes: 20, graph: squares(3, 2) });
  const centres = upTo(6).map((t) => [(t % 3) + 0.5, Math.floor(t / 3) + 0.5]);
  expect(positionsOf(JSON.parse(JSON.stringify(model)))!.points).toEqual(
    centres.map((centre) => centre.map((value) => expect.closeTo((1000 * value) / 3, -0.5))),
  );
  expect(all(pictures.featurePictures(model, options), '[aria-label="geo"] path').length).toBe(
    3 * 6,
  );
  // Each lower square touches two or three upper ones, and rain gives way to wind between them.
  expect(pictures.supportChanges(model, options)!.textContent).toContain("rain (7) and wind (7)");
});

test("degrees are drawn to scale, with north up, also across the date line", async () => {
  const coordinates = [
    ...[179, -179, 179].map((lon, t) => ({ site: t + 1, lon, lat: t < 2 ? 59.5 : 60.5 })),
  ];
  const rows = SITES.filter(({ site }) => Number(site) <= 3);
  const model = await fit(rows, { ...OPTIONS, graph: "knn=1", coordinates });
  const [corner, east, north] = sheetOf(positionsOf(model)!, 400).points.map((point) => point!);
  // At 60° north, two degrees of longitude are as long as one of latitude.
  expect((east[0] - corner[0]) / (corner[1] - north[1])).toBeCloseTo(1, 2);
  expect(east[0]).toBeGreaterThan(corner[0]);
});

test("dots at one place are parted, and a vertex without a place is named", async () => {
  const model = await SHAPES["a vertex without rows or place"]();
  const { points, radius } = sheetOf(positionsOf(model)!, 340);
  expect(Math.hypot(...points[0]!.map((value, k) => value - points[6]![k]))).toBeGreaterThan(
    radius,
  );
  expect(pictures.featurePictures(model, options)!.textContent).toContain("of a place: site 6.");
});

test("the force layout unfolds a grid", async () => {
  const points = positionsOf(await SHAPES["500 in a graph"]())!.points.map((point) => point!);
  const turns = upTo(475)
    .filter((t) => t % 25 < 24)
    .map((t) => {
      const [o, a, b] = [points[t], points[t + 1], points[t + 25]];
      return Math.sign((a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]));
    });
  expect(new Set(turns).size).toBe(1);
});

test("bars are as tall as the errors of the model's predictions", () => {
  const predictions = plain.predict(SITES);
  const errors = upTo(6).map((t) =>
    Math.hypot(...upTo(40).map((r) => predictions[40 * t + r]! - Number(SITES[40 * t + r].y))),
  );
  const heights = all(pictures.vertexFit(plain, options), "rect").map((bar) =>
    number(bar, "height"),
  );
  expect(heights.map((height) => height / heights[0])).toEqual(
    errors.map((error) => expect.closeTo(error / errors[0], 3)),
  );
});

test("the chosen model is marked at the error that is reported for it", async () => {
  const model = await SHAPES.tuned();
  const { vertexMeans } = model.validation!;
  const moved = { ...model, validation: { ...model.validation!, rmse: vertexMeans.rmse } };
  const plot = all(pictures.sizeAgainstError(moved, options), "svg").at(-1)!;
  const [ring] = all(plot, 'circle[r="6"]');
  const [means] = all(plot, '[stroke-dasharray="1 3"] line');
  expect(number(ring, "cy")).toBeCloseTo(number(means, "y1"), 6);
});

test("the gap gets a picture of its own only if it closes gradually", () => {
  const history = (bounds: number[]) =>
    bounds.map((bound, seconds) => ({ seconds, objective: 100, bound }));
  expect(gapPicture(history([0, 50, 100]), options)).toBeNull();
  const labels = all(gapPicture(history([0, 99, 99.8]), options), '[aria-label^="y-axis"] text');
  expect(labels.map(({ textContent }) => textContent)).toEqual(["100%", "10%", "1%", "0.1%"]);
});
