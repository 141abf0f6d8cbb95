import Papa from "papaparse";
import { Model } from "slowvary";
import { beforeAll, expect, test } from "vitest";
import { siteTable, workspace } from "./command.js";

const { shell, save, read } = workspace();
const cellsOf = (csv: string) => Papa.parse(csv.trim(), { dynamicTyping: true }).data;
let model: Model;

beforeAll(async () => {
  save("sites.csv", siteTable());
  save("new.csv", "site,sun,rain,lower\n4,1,0,a\n5,1,0,b\nfar,1,0,c\n");
  await shell(`slowvary fit sites.csv --target y --by site --features sun,rain --missing -99 \\
    --local 2 --global 2 --changes 0 --ridge 1 --smooth 1 --out model.json`);
  model = Model.load(JSON.parse(read("model.json")));
});

test("predict adds the ends of an interval, and counts the rows that it forecasts", async () => {
  const { stdout, stderr } = await shell(
    "slowvary predict model.json new.csv --interval 0.9 --forecast",
  );
  const rows = [4, 5].map((site) => ({ site, sun: 1, rain: 0 }));
  const [own, next] = model.predict(rows, { interval: 0.9, forecast: true });
  expect(cellsOf(stdout)).toEqual([
    ["site", "sun", "rain", "lower", "prediction", "lower (2)", "upper"],
    [4, 1, 0, "a", own!.prediction, own!.lower, own!.upper],
    [5, 1, 0, "b", own!.prediction, next!.lower, next!.upper],
    ["far", 1, 0, "c", null, null, null],
  ]);
  expect(stderr).toMatch(/Forecast .*1 row, such as "5"[^]*No prediction .*1 row, such as "far"/);
});

test("coefficients adds the errors, and says what they take as given", async () => {
  const { stdout, stderr } = await shell("slowvary coefficients model.json --errors");
  expect(cellsOf(stdout).slice(0, 3)).toEqual([
    ["vertex", "feature", "coefficient", "standard_error"],
    [1, "(intercept)", model.intercepts[0], model.interceptErrors![0]],
    [1, "sun", model.coefficients[0][0], model.standardErrors![0][0]],
  ]);
  expect(stderr).toContain("given the chosen features");
});

test.each(["predict old.json new.csv --interval 0.9", "coefficients old.json --errors"])(
  "%s asks for a new fit, and prints nothing",
  async (words) => {
    save("old.json", JSON.stringify({ ...model, standardErrors: undefined, intervals: undefined }));
    expect(await shell(`slowvary ${words}`)).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("Fit it again"),
    });
  },
);
