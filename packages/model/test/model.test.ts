import { readFileSync } from "node:fs";
import stringWidth from "string-width";
import { expect, test } from "vitest";
import { Model } from "../src/index.js";

const saved = JSON.parse(readFileSync(new URL("model-v1.json", import.meta.url), "utf8"));
const model = Model.load(saved);

test("format version 1 loads, and saves as it was", () => {
  expect(JSON.parse(JSON.stringify(model))).toEqual(saved);
});

test("predicts with unseen levels, missing values and unknown vertices, from the columns in use", () => {
  const warnings: string[] = [];
  const rows = [
    { region: "north", price: 1, kind: "b" },
    { region: "north", price: "-99.0", kind: "z" },
    { region: " south", price: "2", kind: null },
    { region: "west", price: 2, kind: "a" },
    { region: "east", price: 1, kind: "a" },
    { region: "", price: 1, kind: "a" },
  ];
  expect(model.predict(rows, { onWarning: (text) => warnings.push(text) })).toEqual([
    103,
    80,
    195,
    147,
    null,
    null,
  ]);
  expect(warnings.join()).toMatch(
    /does not know.*"east".*vertex is missing.*"kind".*"z".*"price" \(1 row\)/,
  );
  expect(() => model.predict([{ region: "north", kind: "a" }])).toThrow(/no column "price"/);
  expect(() => model.predict([{ ...rows[0], price: "low" }])).toThrow(/Row 1, column "price"/);
});

test("the tidy table has each intercept and each selected feature", () => {
  expect(model.tidy().slice(0, 3).map(Object.values)).toEqual([
    ["north", "(intercept)", 100],
    ["north", "price", -2],
    ["north", "kind=b", 5],
  ]);
  expect(model.tidy()).toHaveLength(8);
});

test.each([
  [{ format: "other" }, /not a slowvary model/],
  [{ version: 3 }, /version 3.*newer/],
  [{ intercepts: undefined }, /intercepts is missing/],
  [{ intercepts: [1, "2", 3] }, /intercepts\[1\] is "2"/],
  [{ intercepts: [1, 2] }, /2 entries for 3 vertices/],
  [
    {
      support: [
        [0, 2],
        [0, 3],
        [0, 9],
      ],
    },
    /support\[2\]/,
  ],
  [{ support: [[0], [0, 3], [0]] }, /coefficients\[0\]\[2\].*outside the support/],
  [{ edges: [[0, 3]] }, /an edge names/],
  [{ inputs: { ...saved.inputs, columns: [] } }, /0 features, not 5/],
])("a damaged model is refused (%#)", (change, message) => {
  expect(() => Model.load({ ...saved, ...change })).toThrow(message);
});

test("the summary gives the coefficients, the fit, and the proof in words", () => {
  const summary = model.summary();
  expect(summary).toMatch(/^price +-2.00 +-3.00 +-1.50$/m);
  expect(summary).toMatch(/^kind=b +5.00 +· +·$/m);
  expect(summary).toMatch(/R² 0.800.*\nProof +within 0.4% of the best possible; time ran out/);
  expect(Model.load({ ...saved, status: "optimal", gap: 0 }).summary()).toMatch(
    /Proof +optimal \(/,
  );
  expect(Model.load({ ...saved, status: "heuristic", bound: null, gap: null }).summary()).toMatch(
    /none attempted/,
  );
});

function shaped(T: number, D: number, prefix: string): Model {
  const range = (n: number) => [...Array(n).keys()];
  const features = range(D || 1).map((d) => `${prefix}${d}`);
  const support = range(T).map((t) => range(D).filter((d) => T === 1 || (t + d) % 5 > 0));
  const coefficients = support.map((selected, t) =>
    features.map((_, d) => (selected.includes(d) ? -1.234 * 10 ** (((t + d) % 14) - 5) : 0)),
  );
  return Model.load({
    ...saved,
    ...{
      features,
      support,
      coefficients,
      edges: [],
      vertices: range(T).map((t) => `${prefix}${t}`),
      intercepts: range(T),
    },
    training: { ...saved.training, rows: range(T), deviations: features.map(() => 1) },
    inputs: {
      ...saved.inputs,
      columns: features.map((name) => ({ name, kind: "number", fill: 0 })),
    },
  });
}

test.each([
  [24, 6],
  [7, 61],
  [159, 3],
  [1, 10],
  [5, 0],
])("%i vertices by %i features fit a terminal", (T, D) => {
  for (const prefix of ["x", "\u001b[2J長い名前\n".repeat(9)]) {
    const summary = shaped(T, D, prefix).summary();
    const lines = summary.split("\n");
    const answer = /^What matters[^]*?\n\n/m.exec(summary)?.[0].match(/\n/g)!.length ?? 0;
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(80);
    expect(answer).toBeLessThanOrEqual(28);
    expect(lines.length - answer).toBeLessThanOrEqual(46);
    expect(lines.join("")).not.toMatch(/\p{Cc}/u);
    expect(lines.join(" ")).toContain(`${D || "none"} of ${D || 1} feature`);
  }
});

test("version 1 with a baseline, its tuning, history, outlines and origin loads whole", () => {
  const path = new URL("model-v1-sum-of-norms.json", import.meta.url);
  const json = JSON.parse(readFileSync(path, "utf8"));
  const loaded = Model.load(json);
  expect(JSON.parse(JSON.stringify(loaded))).toEqual(json);
  const [prediction] = loaded.predict([{ region: "east", price: 2, kind: "b" }]);
  expect(prediction).toBeCloseTo(21.97507 - 2 * 2.81361 + 2.0095, 4);
});

// Shapes with a logarithm, a yes-or-no target and counts, each with what it gave when it was saved.
const second = JSON.parse(readFileSync(new URL("models-v2.json", import.meta.url), "utf8"));

test.each([0, 1, 2])("format version 2 loads whole, and predicts as it did (%i)", (k) => {
  const { model: saved, rows, results } = second[k];
  const model = Model.load(saved);
  expect(JSON.parse(JSON.stringify(model))).toEqual(saved);
  model.predict(rows, { interval: 0.9, forecast: true }).forEach((result, r) => {
    for (const [name, value] of Object.entries(results[r]))
      expect(result[name]).toBeCloseTo(value, 9);
  });
});
