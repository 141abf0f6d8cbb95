import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Model } from "../src/index.js";

const saved = JSON.parse(readFileSync(new URL("model-v1.json", import.meta.url), "utf8"));
const X = Array.from({ length: 11 }, (_, k) => 10 * k);

/** A model of one column `x`, with these coefficients at north, south and west. */
function modelOf(kind: string, strengths: number[], more: Record<string, object> = {}): Model {
  const [shape] = (more.shapes ?? []) as { levels?: string[] }[];
  return Model.load({
    ...saved,
    ...{ version: 2, features: ["x"], support: [[0], [0], [0]], ...more },
    coefficients: strengths.map((value) => [value]),
    settings: { ...saved.settings, shapes: shape ? "curves" : "none", ...more.settings },
    training: { ...saved.training, rows: [10, 10, 20], deviations: [1], ...more.training },
    inputs: { ...saved.inputs, columns: [{ name: "x", kind, fill: 0, levels: shape?.levels }] },
  });
}

const told = (model: Model) => /^ {2}x +(.*)/m.exec(model.summary({ width: 1000 }))![1];
const shaped = (kind: string, shape: object, strengths = [1, 1, 1]) =>
  modelOf(kind, strengths, { shapes: [{ missing: 0, ...shape }] });
const curve = (f: (x: number) => number) => ({ x: X, y: X.map(f) });

test.each<[string, (x: number) => number]>([
  ["Rises: +200 from 0 to 100.", (x) => 2 * x - 100],
  ["Falls: −100 from 0 to 100.", (x) => -x],
  ["Rises, and levels off near 36: +40 from 0 to 100.", (x) => Math.min(x, 40)],
  ["Changes little until about 64, then falls: −40 from 0 to 100.", (x) => -Math.max(0, x - 60)],
  ["Steps up near 55: +7 from 0 to 100.", (x) => (x > 50 ? 7 : 0)],
  ["Peaks near 30: +70 at 30 against 100.", (x) => -Math.abs(x - 30)],
  ["Falls until about 60, then rises: +3,600 at 0 against 60.", (x) => (x - 60) ** 2],
  ["Goes up and down, and is highest near 80: +80 at 80 against 0.", (x) => (x % 40 ? 1 : x)],
  ["Rises: +100 from 0 to 100.", (x) => x + (x === 50 ? 15 : 0)],
])("a curve is told: %s", (words, f) => {
  expect(told(shaped("number", curve(f)))).toBe(`${words} Much the same throughout.`);
});

test("a negative strength turns a curve over, and each vertex's share of the rows counts", () => {
  expect(told(shaped("number", { x: [0, 5, 10], y: [-1, 0, 1] }, [-1, 1, -4]))).toBe(
    "Falls: −4 from 0 to 10. Most at west (−8), reversed at south (+2).",
  );
});

test("an average that hides large effects of either sign says so", () => {
  expect(told(modelOf("boolean", [4, 4, -3]))).toBe(
    "+0.5 from no to yes, but it goes both ways. Most at north (+4), reversed at west (−3).",
  );
});

test("a tail with next to no rows is not what a curve is told by", () => {
  const shares = [0.2, 0.2, 0.2, 0.2, 0.195, 0, 0, 0, 0, 0.005];
  const shape = { ...curve((x) => (x <= 50 ? x : -x)), shares };
  expect(told(shaped("number", shape))).toMatch(/^Rises: \+50 from 0 to 50\./);
});

test("the ends of a curve over whole numbers are whole, and its effect is the one between them", () => {
  const shares = Array.from({ length: 24 }, (_, k) => (k < 5 ? 0 : 1 / 19));
  const shape = { x: [1, 5, 10], y: [0, 4, 14], shares };
  expect(told(shaped("number", shape))).toMatch(/^Rises: \+12 from 3 to 10\./);
  expect(told(shaped("number", { x: [0, 9e3, 2e4], y: [0, 1, 2] }))).toMatch("from 0 to 20,000.");
});

test("rounding an end does not cut off the steep start of a skewed column", () => {
  const shares = Array.from({ length: 24 }, (_, k) => (k === 0 ? 0.54 : 0.02));
  const words = (x: number[]) => told(shaped("number", { x, y: [0, 30, 40], shares }));
  expect(words([1, 7, 365])).toContain(": +39.9 from 1 to 360.");
  expect(words([0.123456789, 5, 900])).toContain(": +39.5 from 0.2 to 900.");
});

test("a code that looks like a name is named like the codes beside it", () => {
  const model = modelOf("boolean", [4, 3, 2]);
  const words = (vertices: string[]) => told(Model.load({ ...model, vertices }));
  expect(words(["VVS2", "SI1", "IF"])).toContain("at region VVS2 (+4), least at region IF (+2).");
  expect(words(["Oslo", "Rome", "Bern"])).toContain("at Oslo (+4), least at Bern (+2).");
});

test("dates are told as dates, and levels by the highest and lowest that are not rare", () => {
  const days = ["2020-01-01", "2020-07-01", "2021-01-01"].map((day) => Date.parse(day) / 864e5);
  expect(told(shaped("date", { x: days, y: [0, 5, 1] }))).toMatch(/^Peaks near 2020-07-01: \+5 /);
  const shares = [0.2, 0.2, 0.2, 0.2, 0.199, 0.001];
  const scores = { levels: [..."abcdef"], y: [1, -3, 4, 0, -2, 99], shares };
  expect(told(shaped("text", scores))).toMatch(
    /^Highest for c and a, lowest for b and e: \+7 from b to c\./,
  );
});

test("a slope is told for a step that suits its column, and a switch from no to yes", () => {
  const slope = (kind: string, training: object) => told(modelOf(kind, [2, 2, 2], { training }));
  expect(slope("number", { deviations: [0.6] })).toMatch(/^\+2 for each 1 more/);
  expect(slope("number", { deviations: [13_000] })).toMatch(/^\+20,000 for each 10,000 more/);
  expect(slope("number", { deviations: [0.02] })).toMatch(/^\+0\.02 for each 0\.01 more/);
  expect(slope("date", { deviations: [900] })).toMatch(/^\+731 for each year later/);
  expect(slope("number", { deviations: [0.1], yesOrNo: [0] })).toMatch(/^\+2 from no to yes/);
  expect(told(shaped("boolean", { x: [0, 1], y: [0, 1] }))).toMatch(/^\+1 from no to yes/);
});

test("after a logarithm, an effect is the percentage by which predictions differ", () => {
  const more = { smearing: [1, 1, 1], intercepts: [1, 2, 3], settings: { transform: "log" } };
  const model = modelOf("boolean", [0.5, 0.5, 0.5], more);
  const [no, yes] = model.predict([false, true].map((x) => ({ region: "north", x })));
  expect(told(model)).toContain(`+${(100 * (yes! / no! - 1)).toFixed(1)}% from no to yes`);
});

test("the summary says what auto chose and what the proof is of, or else mentions auto", () => {
  const settings = { auto: true, calendar: true };
  const model = modelOf("number", [1, 1, 1], {
    shapes: [{ ...curve(Math.sqrt), missing: 0 }],
    settings,
  });
  expect(model.summary({ width: 1000 })).toMatch(
    /--auto chose curves and calendar terms[^]*choice of columns, given their shapes/,
  );
  const inputs = { ...saved.inputs, origin: { files: ["a.csv"], options: {} } };
  expect(Model.load({ ...saved, inputs }).summary()).toMatch(
    /^Form +Linear. --auto also tries .*$/m,
  );
});

test("doubts are told, with the twin by its name", () => {
  const standardErrors = saved.coefficients.map((row: number[]) =>
    row.map((b, d) => (d === 2 ? Math.abs(b) : 0.01 * Math.abs(b))),
  );
  const twins = [null, null, 4, null, null];
  const model = new Model({ ...saved, standardErrors, stability: [1, 0, 0.6, 1, 0.4], twins });
  expect(/^Sure +(.*)/m.exec(model.summary({ width: 1000 }))![1]).toMatch(
    `kind=b: not clear of 0; chosen in 60% of resampled fits, and ${saved.features[4]} can take its place. The other 2 effects above are clear of 0 at most vertices, and chosen by every resampled fit. The errors take the chosen features as given`,
  );
});
