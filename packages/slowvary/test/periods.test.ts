import { seeded } from "@slowvary/reference";
import { expect, it } from "vitest";
import { fit } from "../src/index.js";
import { fileOf, toCsv } from "./helpers.js";

const FIXED = { target: "y", local: 1, global: 1, changes: 0, ridge: 0.01, threads: 1 } as const;
const TUNED = { ...FIXED, smooth: [10, 100] };

/** Ten rows a period, in no order. The level rises by 1 a period, and the noise is 0.1. */
function tableOf(labels: readonly string[], name = "when"): File {
  const random = seeded(3);
  const rows = Array.from({ length: 10 * labels.length }, (_, r) => {
    const [t, x] = [(7 * r + 3) % labels.length, random.normal()];
    return { [name]: labels[t], x, y: t + 2 * x + random.normal() / 10 };
  });
  return fileOf(toCsv(rows));
}

const RUNS = [
  "202110|202111|202112|202201|202202",
  "102021|112021|122021|012022|022022",
  "Oct-21|Nov-21|Dec-21|Jan-22|Feb-22",
  "10/2021|11/2021|12/2021|01/2022|02/2022",
  "2021M10|2021M11|2021M12|2022M01|2022M02",
  "Q1 2021|Q2 2021|Q3 2021|Q4 2021|Q1 2022",
  "2021-W50|2021-W51|2021-W52|2022-W01|2022-W02",
  "Spring 2021|Summer 2021|Fall 2021|Winter 2021|Spring 2022",
].map((run) => run.split("|"));
const YEARS = [
  "2018|2019|2020|2021|2022",
  "FY97|FY98|FY99|FY00|FY01",
  "2008-09|2009-10|2010-11|2011-12|2012-13",
].map((run) => run.split("|"));

it.each([...RUNS, ...YEARS].map((run) => [run]))(
  "%j: a chain, and its last held out",
  async (run) => {
    const random = await fit(tableOf(run), { ...TUNED, by: "when" });
    expect(random.vertices).toEqual(run);
    expect(random.settings.graph).toBe("chain");
    expect(random.warnings).toEqual([expect.stringContaining("--split forward")]);

    const { validation, warnings } = await fit(tableOf(run), {
      ...TUNED,
      by: "when",
      split: "forward",
    });
    expect(validation!.split).toBe(`the rows from ${run[4]} on in "when"`);
    // The period before is 1 lower; the mean of all four is 2.5 lower.
    expect(validation!.rmse).toBeGreaterThan(0.9);
    expect(validation!.rmse).toBeLessThan(1.6);
    expect(warnings).toEqual([]);
  },
);

it.each(RUNS.map((run) => [run]))("%j have years, to fit and to predict by", async (run) => {
  const model = await fit(tableOf(run), { ...TUNED, by: "when:year", split: "forward" });
  expect(model.vertices).toEqual(["2021", "2022"]);
  expect(model.validation!.split).toMatch(/from 2022.* on in "when"/);
  expect(await model.predict([{ when: run[4], x: 0 }])).toEqual([model.intercepts[1]]);
});

it("months have a month, and quarters have none", async () => {
  const options = { ...FIXED, smooth: 1, by: "when:month" };
  for (const run of RUNS.slice(0, 5))
    expect((await fit(tableOf(run), options)).vertices).toEqual(["1", "2", "10", "11", "12"]);
  await expect(fit(tableOf(RUNS[5]), options)).rejects.toThrow(
    "a whole quarter, so it has no month",
  );
});

it.each([
  ["age", "age"],
  ["hour", "hour"],
  ["year", "year:bins=5"],
])("a column %s as --by %s is no run of periods", async (name, by) => {
  const model = await fit(tableOf(["18", "19", "20", "21", "22"], name), { ...TUNED, by });
  expect(model.warnings).toEqual([]);
});

it("a column of periods orders a forward split of other vertices", async () => {
  const { validation } = await fit(tableOf(RUNS[5]), { ...TUNED, ridge: [1, 2], split: "forward" });
  expect(validation!.split).toBe('the rows from 2022-01-01 on in "when"');
});
