import { expect, test } from "vitest";
import { fit, Model } from "../src/index.js";
import { expectClose, fileOf, OPTIONS, sampleRows, toCsv, type Row } from "./helpers.js";

const rows = sampleRows();

test.each([
  { by: "site" },
  { by: "site", scale: "vertex", intercept: "smooth" },
  { by: "when:weekday" },
  { by: "a:bins=4", features: "a,b,kind,when" },
  { by: undefined, intercept: "none" },
] as const)(
  "a saved model predicts its own rows with the error it reports: %o",
  async (options) => {
    const dated: Row[] = rows.map((row, r) => ({ ...row, when: `${1 + (r % 28)}/2/2024` }));
    const model = await fit(dated, { ...OPTIONS, method: "fast", ...options });
    const loaded = Model.load(JSON.parse(JSON.stringify(model)));
    expect(loaded).toEqual(model);
    const errors = loaded.predict(dated).map((value, r) => value! - Number(rows[r].y));
    expect(Math.hypot(...errors) / Math.sqrt(rows.length)).toBeCloseTo(model.training.rmse, 8);
    // Alone, this date could be either way round; the model's own rows settle it.
    if (options.by === "when:weekday")
      expect(loaded.predict([dated[2]])).toEqual([loaded.predict(dated)[2]]);
  },
);

test.each([1, 3])("a row of units above %i new rows is skipped, as in a fit", async (count) => {
  const model = await fit(rows, { ...OPTIONS, features: "a" });
  const fresh = rows.slice(0, count).map(({ site, a }) => ({ site, a }));
  const warnings: string[] = [];
  const predictions: unknown[] = [];
  const file = fileOf(toCsv([{ site: null, a: "kg" }, ...fresh]));
  for await (const batch of model.predictFile(file, { onWarning: (text) => warnings.push(text) }))
    predictions.push(...batch.predictions);
  expect(predictions).toEqual(model.predict(fresh));
  expect(warnings).toEqual([expect.stringMatching(/row 2.*units/)]);
});

test("more new rows than training rows, with reordered columns, stream in order", async () => {
  const model = await fit(rows, OPTIONS);
  const fresh = sampleRows(6000, 2);
  const file = fileOf(
    toCsv(
      fresh.map(({ site, a, b, kind, flag }) => ({ FLAG: flag, kind, B: b, a, site })),
      ";",
    ),
  );
  const streamed: unknown[] = [];
  for await (const { predictions } of model.predictFile(file)) streamed.push(...predictions);

  const present = rows.flatMap(({ b }) => (b === null ? [] : [Number(b)]));
  const mean = present.reduce((x, y) => x + y) / present.length;
  const expected = fresh.map(({ site, a, b, kind, flag }) => {
    const x = [
      a,
      b ?? mean,
      kind === "café",
      kind === "shop",
      kind === "two, words",
      kind === null,
      flag,
    ];
    const t = Number(site) - 1;
    return x.reduce<number>(
      (sum, value, d) => sum + Number(value) * model.coefficients[t][d],
      model.intercepts[t],
    );
  });
  expectClose(streamed, expected);
});

test("a new place takes its nearest vertices' model, by inverse distance", async () => {
  const coordinates = [0, 4, 100, 1].map((x, k) => ({ site: k + 1, x, y: 0 }));
  const model = await fit(rows, { ...OPTIONS, graph: "knn=2", coordinates });
  const at = (place: Row) => model.predict([{ ...rows[0], y: 0, ...place }])[0]!;
  const blend = 0.75 * at({ site: 1 }) + 0.25 * at({ site: 2 });
  expect(model.vertices).toEqual(["1", "2", "3"]);
  expectClose(
    [at({ site: 9, x: 1 }), at({ site: 4 }), at({ site: 9, x: 100 })],
    [blend, blend, at({ site: 3 })],
  );
  expect(at({ site: 9 })).toBeNull();
});
