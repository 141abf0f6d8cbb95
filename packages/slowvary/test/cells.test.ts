import { readFileSync } from "node:fs";
import { seeded } from "@slowvary/reference";
import { describe, expect, it } from "vitest";
import { fit, gatherStatistics, Model } from "../src/index.js";
import { expectClose, fileOf, toCsv, type Row } from "./helpers.js";

const BUDGETS = { local: 2, global: 2, changes: 0, ridge: 1e-6, smooth: 1, threads: 1 } as const;
const READING = { target: "load", by: "zone" } as const;
const OPTIONS = { ...READING, ...BUDGETS };
const COMPLETE = { ...OPTIONS, graph: "complete" } as const;

const sample = (name: string): File =>
  fileOf(readFileSync(new URL(`cells/${name}.csv`, import.meta.url)), `${name}.csv`);
const said = (model: Model): string => model.warnings.join("\n");
const reloaded = (model: Model): Model => Model.load(JSON.parse(JSON.stringify(model)));

/** load = 5 + 2·heat − wind in three zones, with some cells respelled. */
function rowsOf(respell: (row: Row, r: number) => Row = () => ({}), count = 60): Row[] {
  const random = seeded(5);
  return Array.from({ length: count }, (_, r) => {
    const [heat, wind] = [0, 1].map(() => (10 + random.below(80)) / 10);
    const row = { zone: 1 + (r % 3), heat, wind, load: +(5 + 2 * heat - wind).toFixed(1) };
    return { ...row, ...respell(row, r) };
  });
}
const csvOf = (...args: Parameters<typeof rowsOf>): File => fileOf(toCsv(rowsOf(...args)));
const zoned = (labels: readonly string[], count?: number): File =>
  csvOf((_, r) => ({ zone: labels[r % labels.length] }), count);

function expectTrueModel(model: Model): void {
  expect(model.features).toEqual(["heat", "wind"]);
  for (const slopes of model.coefficients) expectClose(slopes, [2, -1], 3);
  for (const intercept of model.intercepts) expect(intercept).toBeCloseTo(5, 3);
}

/** The same model as the first release would have saved it. */
function asReleased(model: Model): Model {
  const json = JSON.parse(JSON.stringify(model));
  json.inputs.spelling = { missing: [] };
  return Model.load(json);
}

describe("stand-ins for missing", () => {
  it.each([
    ["feature", "-9999"],
    ["nines", "999.9"],
    ["census", "-666666666"],
  ])("%s.csv", async (name, value) => {
    expect(said(await fit(sample(name), OPTIONS))).toContain(`Add --missing ${value} `);
    const mended = await fit(sample(name), { ...OPTIONS, missing: value });
    expect(said(mended)).not.toContain("is far from");
  });

  it.each([-99, -200, -1, 9999, 99.99, -32768, 1e20, 888])("%d in the target", async (value) => {
    const file = csvOf(({ load }, r) => ({ load: r % 9 === 4 ? value : Number(load) + 10 }));
    const { warnings } = await gatherStatistics(file, READING);
    expect(warnings).toEqual([
      expect.stringContaining(`${value} is far from the other values of "load"`),
    ]);
  });

  it("finds several in one column, and one that begins late", async () => {
    const stand = (r: number): number => [-999, 9999][r % 2];
    const file = csvOf(
      ({ heat }, r) => ({ heat: r > 8000 && r % 5 === 0 ? stand(r) : heat }),
      9000,
    );
    const { warnings } = await gatherStatistics(file, READING);
    expect(warnings!.map((text) => parseFloat(text))).toEqual([-999, 9999]);
  });

  it.each([
    [[-1, 0, 1]],
    [[-9, -8, -7, -6, -5, -4, -3, -2, -1, 0, 1]],
    [[-200, -100, 0, 100, 200]],
    [[49, 99, 149, 199, 299, 999]],
    [[3, 20, 45, 80, 99]],
    [[0, 999]],
  ])("%j has none", async (values) => {
    const file = csvOf((_, r) => ({ heat: values[r % values.length] }));
    expect((await gatherStatistics(file, READING)).warnings).toEqual([]);
  });
});

describe("units", () => {
  it("are taken off, announced and saved", async () => {
    const model = reloaded(await fit(sample("units"), OPTIONS));
    expectTrueModel(model);
    expect(said(model)).toMatch(/"heat" has the unit "kW".*--categorical "heat"/);
    const rows = ["3 kW", "3KW", 3].map((heat) => ({ zone: 1, heat, wind: 1 }));
    expectClose(model.predict(rows), [10, 10, 10], 3);
    expect(() => model.predict([{ zone: 1, heat: "3000 W", wind: 1 }])).toThrow(/in "W".*"kW"/);
  });

  it.each([
    "#kW",
    "# °C",
    "#°",
    "# m²",
    "# m3",
    "# km/h",
    "# sq ft",
    "# µg/m³",
    "USD #",
    "# s",
    "#k",
  ])("%s, in a feature and the target", async (form) => {
    const spell = (value: unknown): string => form.replace("#", String(value));
    const file = csvOf(({ heat, load }) => ({ heat: spell(heat), load: spell(load) }));
    expectTrueModel(await fit(file, OPTIONS));
  });

  it("follow a decimal comma, and serve shapes and bins", async () => {
    const rows = rowsOf(({ heat }) => ({ heat: `${heat} kW` }));
    const file = fileOf(toCsv(rows, ";", (value) => String(value).replace(".", ",")));
    expectTrueModel(await fit(file, OPTIONS));
    const shaped = await fit(file, { ...OPTIONS, shapes: "lines" });
    expectClose(shaped.predict([{ zone: 1, heat: "3 kW", wind: 1 }]), [10], 3);
    expect((await fit(file, { ...OPTIONS, by: "heat:bins=2" })).vertices).toHaveLength(2);
  });

  it.each([
    [" kW", " W"],
    [" mW", " MW"],
    [" s", " d"],
    ["k", ""],
    ["kg", "lb"],
  ])("%j and %j are never merged", async (...units) => {
    const file = csvOf(({ heat }, r) => ({ heat: `${heat}${units[r % 2]}` }));
    const model = await fit(file, OPTIONS);
    expect(model.features).toEqual(["wind"]);
    expect(said(model)).toContain("numbers in several units");
    await expect(fit(file, { ...OPTIONS, features: "heat" })).rejects.toThrow(/one unit/);
    await expect(fit(file, { ...OPTIONS, target: "heat" })).rejects.toThrow(/one unit/);
  });

  it("may not change late, between files or between shards", async () => {
    const late = csvOf(({ heat }, r) => ({ heat: `${heat} ${r < 4500 ? "kW" : "W"}` }), 4600);
    await expect(fit(late, OPTIONS)).rejects.toThrow(/row 4502.*one unit/);
    const files = ["kW", "W"].map((unit) => csvOf(({ load }) => ({ load: `${load} ${unit}` })));
    await expect(fit(files, OPTIONS)).rejects.toThrow(/one unit/);
    const shards = await Promise.all(files.map((file) => gatherStatistics(file, READING)));
    await expect(fit(shards, BUDGETS)).rejects.toThrow(/cannot be merged.*"kW".*"W"/);
  });

  it("of money are pointed out if they differ", async () => {
    const file = csvOf(({ heat }, r) => ({ heat: `${"$€"[r % 2]}${heat}` }));
    expect(said(await fit(file, OPTIONS))).toMatch(/"heat" mixes "\$".*"€"/);
  });

  it.each([
    "36 months|60 months",
    "1 star|2 stars|3 stars|4 stars|5 stars",
    "01X|02X|03X|04X|05X",
    "1st|2nd|3rd|4th|5th|6th",
    "1A|2A|3B|4B|5C|6C",
  ])("%s stay levels", async (run) => {
    const levels = run.split("|");
    const model = await fit(
      csvOf((_, r) => ({ term: levels[r % levels.length] })),
      OPTIONS,
    );
    expect(model.features.slice(2)).toEqual(levels.map((level) => `term=${level}`));
  });
});

describe("flags", () => {
  it("are taken off, a colon is missing, and a limit is refused", async () => {
    const model = await fit(sample("flags"), OPTIONS);
    expectTrueModel(model);
    expect(said(model)).toContain('"1.5 p" as 1.5');
    expect(said(await fit(sample("colons"), OPTIONS))).toMatch(/Filled in.*"heat"/);
    await expect(fit(sample("limits"), OPTIONS)).rejects.toThrow(/row 5.*"<2" is a limit/);
  });

  it.each(["*", " e", " bp", " (p)", "[1]", "†", " E"])("%j on most cells", async (flag) => {
    const file = csvOf(({ heat }, r) => ({ heat: r % 4 ? `${heat}${flag}` : heat }));
    const model = await fit(file, OPTIONS);
    expectTrueModel(model);
    expectClose(model.predict([{ zone: 1, heat: `3${flag}`, wind: 1 }]), [10], 3);
  });

  it.each(["1O5", "1.5k", "2.5b", "5 kW"])("%s among bare numbers is no flag", async (cell) => {
    const file = csvOf(({ heat }, r) => ({ heat: r === 7 ? cell : heat }));
    await expect(fit(file, OPTIONS)).rejects.toThrow(/row 9/);
  });
});

describe("codes", () => {
  const serial = (r: number): number => 10_000_000 + ((r * 7_919_123) % 80_000_000);

  it.each([
    ["the sample", () => sample("events")],
    ["one code", () => csvOf((_, r) => ({ code: r === 9 ? "ak0193x" : serial(r) }))],
    ["a late code", () => csvOf((_, r) => ({ code: r === 8999 ? "ak0193x" : serial(r) }), 9000)],
    ["repeats", () => csvOf((_, r) => ({ code: `${r % 31 ? "" : "C"}${5000 + (r >> 2)}` }), 400)],
  ])("are left out: %s", async (_, file) => {
    const model = await fit(file(), OPTIONS);
    expectTrueModel(model);
    expect(said(model)).toContain('Left out as identifiers: "code"');
  });
});

describe("labels that differ only in their zeros", () => {
  it("are kept apart, through saving and predicting", async () => {
    const saved = await gatherStatistics(sample("plots"), READING);
    for (const model of [await fit(sample("plots"), OPTIONS), await fit(saved, BUDGETS)]) {
      expect(model.vertices).toEqual(["4.1", "4.2", "4.10"]);
      expect(said(model)).toContain("kept apart");
    }
    const shifts: Record<string, number> = { "4.1": 0, "4.10": 10, "7": 20 };
    const file = csvOf(({ load }, r) => {
      const zone = Object.keys(shifts)[r % 3];
      return { zone, load: Number(load) + shifts[zone] };
    });
    const model = reloaded(await fit(file, { ...OPTIONS, graph: "none" }));
    const rows = ["4.1", "4.10", "7.0"].map((zone) => ({ zone, heat: 3, wind: 1 }));
    expectClose(model.predict(rows), [10, 20, 30], 3);
    expectClose(asReleased(model).predict(rows), [10, 10, 30], 3);
  });

  it("are told apart in a graph's file too", async () => {
    const graph = fileOf("from,to\n4.1,4.10\n4.10,4.2\n", "edges.csv");
    const { vertices, edges } = await fit(sample("plots"), { ...OPTIONS, graph });
    const named = edges.map((ends) => ends.map((t) => vertices[t]).sort());
    expect(named.sort()).toEqual([
      ["4.1", "4.10"],
      ["4.10", "4.2"],
    ]);
  });

  it("are kept apart as levels, and when the second comes late", async () => {
    const levels = await fit(
      csvOf((_, r) => ({ version: ["3.1", "3.10", "dev", "x", "y"][r % 5] })),
      OPTIONS,
    );
    expect(levels.features).toEqual(expect.arrayContaining(["version=3.1", "version=3.10"]));
    const late = csvOf((_, r) => ({ zone: r < 4500 ? "4.1" : "4.10" }), 4600);
    expect((await fit(late, OPTIONS)).vertices).toEqual(["4.1", "4.10"]);
  });

  it("are one, with a warning, where they are numbers or in two files", async () => {
    for (const model of [
      await fit(zoned(["1.5", "1.50", "2", "2.00"]), OPTIONS),
      await fit(zoned(["1.5", "1.50", "2"]), { ...OPTIONS, decimal: "point" }),
      await fit([zoned(["1.5", "2"]), zoned(["1.50", "2"])], OPTIONS),
    ]) {
      expect(model.vertices).toEqual(["1.5", "2"]);
      expect(said(model)).toContain('"1.5" and "1.50" in "zone" were read as one');
    }
    expect(said(await fit(zoned(["01", "1", "2"]), OPTIONS))).toContain("read as one");
  });

  it("need no warning where only 7 and 7.0 meet, or all are padded", async () => {
    const model = await fit(zoned(["7", "7.0", "7.50"]), OPTIONS);
    expect([model.vertices, said(model).includes("label")]).toEqual([["7", "7.5"], false]);
  });
});

describe("NA", () => {
  it("is Namibia among countries, unless --missing says otherwise", async () => {
    const model = reloaded(await fit(sample("lands"), COMPLETE));
    expect(model.vertices).toEqual(["AO", "NA", "ZM"]);
    expect(said(model)).toContain("--missing NA");
    const row = { zone: "NA", heat: 3, wind: 1 };
    expectClose(model.predict([row]), [10], 3);
    expect(asReleased(model).predict([row])).toEqual([null]);
    expect((await fit(sample("lands"), { ...COMPLETE, missing: "NA" })).vertices).toEqual([
      "AO",
      "ZM",
    ]);
  });

  it.each([
    ["EMEA|APAC|NA", true],
    ["EU|AS|NA|N/A", true],
    ["north|south|NA", false],
    ["CA|TX|NA", false],
    ["1|2|NA", false],
    ["QQ|XW|NA", false],
  ])("in %s is a label: %s", async (run, isLabel) => {
    const { vertices } = await fit(zoned(run.split("|")), COMPLETE);
    expect(vertices).toHaveLength(isLabel ? 3 : 2);
  });

  it("is a label in a first file of its own, and joins the graph", async () => {
    const files = ["NA", "AO", "ZM"].map((zone) => zoned([zone]));
    const model = await fit(files, { ...OPTIONS, graph: sample("borders") });
    expect([model.vertices, model.edges.length]).toEqual([["AO", "NA", "ZM"], 3]);
  });

  it("is a label among any codes that a graph lists, and still missing among numbers", async () => {
    const graph: [string, string][] = [
      ["QQ", "NA"],
      ["NA", "XW"],
    ];
    expect((await fit(zoned(["QQ", "XW", "NA"]), { ...OPTIONS, graph })).warnings).toHaveLength(1);
    const file = csvOf(({ wind }, r) => ({ zone: ["AO", "NA"][r % 2], wind: r ? wind : "NA" }));
    const model = await fit(file, COMPLETE);
    expect(model.vertices).toEqual(["AO", "NA"]);
    expect(said(model)).toContain('"wind" (1)');
  });
});

describe("years of two digits", () => {
  const BY_YEAR = { ...OPTIONS, by: "date:year", drop: "zone" };
  const two = (year: number): string => `${year}`.slice(2);
  const dated = (first: number, count: number, form = "1/20/#", each = 3): File =>
    csvOf((_, r) => ({ date: form.replace("#", two(first + Math.floor(r / each))) }), count * each);
  const range = (first: number, count: number): string[] =>
    Array.from({ length: count }, (_, k) => `${first + k}`);

  it("have one cut, which the model keeps", async () => {
    const model = reloaded(await fit(sample("years"), { ...OPTIONS, by: "date:year" }));
    expect(model.vertices).toEqual(range(1966, 6));
    expect(said(model)).toContain('"1/20/66" was taken to be in 1966');
    const row = { date: "1/20/66", heat: 3, wind: 1 };
    expectClose(model.predict([row]), [10], 3);
    expect(asReleased(model).predict([row])).toEqual([null]);
  });

  it.each([
    [1997, 8, "1/20/#", false],
    [2020, 25, "20.01.#", false],
    [1975, 50, "20 Jan #", false],
    [1940, 6, "20-Jan-# 18:00", true],
    [1930, 85, "20/1/#", true],
  ])("from %d, %d of them like %s", async (first, count, form, isAnnounced) => {
    const model = await fit(dated(first, count, form), BY_YEAR);
    expect(model.vertices).toEqual(range(first, count));
    expect(said(model).includes("two digits")).toBe(isAnnounced);
  });

  it("stay together beyond the first rows", async () => {
    expect((await fit(dated(2020, 60, "1/20/#", 200), BY_YEAR)).vertices).toEqual(range(2020, 60));
  });

  it.each(["1/20/#", "Jan-#"])("like %s are predicted by the model's cut", async (form) => {
    const model = reloaded(await fit(dated(1932, 30, form), BY_YEAR));
    expectClose(model.predict([{ date: form.replace("#", "33"), heat: 3, wind: 1 }]), [10], 3);
  });

  it("merge only where the shards agree", async () => {
    const gather = (first: number) =>
      gatherStatistics(dated(first, 3), { target: "load", by: "date:year", drop: "zone" });
    const [early, late, earliest] = await Promise.all([1966, 1969, 1930].map(gather));
    const model = await fit([early, late], BUDGETS);
    expect(model.vertices).toEqual(range(1966, 6));
    expect(model.inputs.spelling.columns).toEqual([{ name: "date", years: [1966, 1971] }]);
    await expect(fit([earliest, early], BUDGETS)).rejects.toThrow(/2030 to 2032.*1966 to 1968/);
    const released = { ...late, spelling: { missing: [] } };
    await expect(fit([released, early], BUDGETS)).rejects.toThrow(/not gathered by this release/);
    expect((await fit([released, await gather(1972)], BUDGETS)).vertices).toEqual(range(1969, 6));
  });
});

it("a released model takes a colon among its labels for a label", async () => {
  const model = await fit(
    csvOf((_, r) => ({ zone: ["1", ":", "a"][r % 3] })),
    COMPLETE,
  );
  const rows = ["1", ":"].map((zone) => ({ zone, heat: 3, wind: 1 }));
  expectClose(asReleased(model).predict(rows), [10, 10], 3);
});
