import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { fit, InputError, type FitOptions } from "../src/index.js";
import {
  expectClose,
  expectSameModel,
  fileOf,
  OPTIONS,
  sampleRows,
  toCsv,
  WEIGHTS,
  type Row,
} from "./helpers.js";

const rows = sampleRows();
const clean = await fit(rows, OPTIONS);
const fast = { ...OPTIONS, method: "fast" } as const;

/** The same table with its levels and filled-in means worked out here. */
function byHand(table: Row[]) {
  const present = table.flatMap(({ b }) => (b === null ? [] : [Number(b)]));
  const mean = present.reduce((a, b) => a + b) / present.length;
  const encode = ({ a, b, kind, flag }: Row) =>
    [
      a,
      b ?? mean,
      ...["café", "shop", "two, words", null].map((level) => kind === level),
      flag,
    ].map(Number);
  const vertices = [1, 2, 3].map((site) => table.filter((row) => row.site === site));
  return {
    vertices: vertices.map((own) => ({ X: own.map(encode), y: own.map(({ y }) => Number(y)) })),
  };
}

test("levels, booleans and filled-in means match matrices encoded by hand", async () => {
  const expected = await fit(byHand(rows), WEIGHTS);
  expect(clean.features).toEqual([
    "a",
    "b",
    "kind=café",
    "kind=shop",
    "kind=two, words",
    "kind=(missing)",
    "flag",
  ]);
  expectClose(
    [clean.objective, ...clean.coefficients.flat(), ...clean.intercepts],
    [expected.objective, ...expected.coefficients.flat(), ...expected.intercepts],
  );
  expect(clean.warnings).toEqual([expect.stringContaining('"b" (13)')]);
});

test("levels and values that first turn up late in a long table count in full", async () => {
  const late = sampleRows(20_000).map((row, r) =>
    r < 15_000
      ? { ...row, b: null, kind: "café" }
      : { ...row, b: row.b === null ? null : 1e9 + Number(row.b) },
  );
  const [model, expected] = [
    await fit(fileOf(toCsv(late)), fast),
    await fit(byHand(late), { ...WEIGHTS, method: "fast" }),
  ];
  expectClose(
    [model.objective, ...model.coefficients.flat()],
    [expected.objective, ...expected.coefficients.flat()],
    5,
  );
});

const german = (value: Row[string]) =>
  typeof value === "number" ? value.toLocaleString("de-DE") : String(value ?? "NA");
const english = (value: Row[string]) =>
  typeof value === "number" ? value.toLocaleString("en-US") : String(value ?? "#N/A");
const reversed = rows.map((row) => Object.fromEntries(Object.entries(row).reverse()));

test.each(
  Object.entries({
    CSV: fileOf(toCsv(rows)),
    "gzipped TSV": fileOf(gzipSync(toCsv(rows, "\t"))),
    "decimal commas and thousands points": fileOf(toCsv(rows, ";", german)),
    "thousands commas": fileOf(toCsv(rows, ",", english)),
    "Latin-1 with a title": fileOf(Buffer.from(`Export\r\n\r\n${toCsv(rows)}`, "latin1")),
    "padded UTF-16": fileOf(
      Buffer.from(
        toCsv(rows, "\t", (value) => ` ${value ?? ""} `),
        "utf16le",
      ),
    ),
    "names in capitals": fileOf(
      toCsv(rows).replace(/.*/, (header) => header.toUpperCase().replaceAll(",", " ,")),
    ),
    "yes and no": fileOf(toCsv(rows).replaceAll("true", "Yes").replaceAll("false", "NO")),
    "reordered columns": reversed,
    "files in two styles": [
      fileOf(toCsv(rows.slice(0, 4))),
      fileOf(toCsv(reversed.slice(4), ";", german)),
    ],
    "an object of columns": Object.fromEntries(
      Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]),
    ),
    "objects with absent keys": rows.map((row) =>
      Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)),
    ),
    "GeoJSON properties": fileOf(
      JSON.stringify({
        type: "FeatureCollection",
        features: rows.map((properties) => ({ properties })),
      }),
    ),
  }),
)("the same model from %s", async (_, data) => {
  expectSameModel(await fit(data, OPTIONS), clean);
});

test("a numeric spelling of missing matches by value", async () => {
  const text = toCsv(
    rows.map((row) => ({ ...row, b: row.b ?? "-200,0" })),
    ";",
    german,
  );
  expectSameModel(await fit(fileOf(text), { ...OPTIONS, missing: -200 }), clean);
});

test("whole weights are repeated rows, and weight 0 is no row", async () => {
  const weighted = await fit(
    rows.map((row, r) => ({ ...row, w: r % 4 })),
    { ...OPTIONS, weights: "w" },
  );
  const repeated = await fit(
    rows.flatMap((row, r) => Array(r % 4).fill(row)),
    OPTIONS,
  );
  expectSameModel(weighted, repeated);
  expect(weighted.training.r2).toBeCloseTo(repeated.training.r2!, 9);
  expect(weighted.rows).toEqual({ used: 67, dropped: 23 });
});

test("rows without a target or a vertex are dropped, and said to be", async () => {
  const model = await fit(
    [{ ...rows[0], y: "NA", a: "stray" }, { ...rows[0], site: " " }, ...rows],
    OPTIONS,
  );
  expectSameModel(model, clean);
  expect(model.rows).toEqual({ used: 90, dropped: 2 });
  expect(model.warnings.join()).toMatch(/1 row with no "y".*1 row with no "site"/);
});

test("dates, empty columns and identifiers stay out unless named", async () => {
  const more = rows.map((row, r) => ({
    ...row,
    n: r + 1,
    name: `p${r}`,
    day: `2024-01-${10 + (r % 20)}`,
    date: 45_000 + (r % 9),
    blank: "",
  }));
  const model = await fit(more, OPTIONS);
  expectSameModel(model, clean);
  expect(model.warnings.join()).toMatch(
    /identifiers: "n", "name".*dates or times: "day", "date".*empty: "blank"/,
  );
  const named = await fit(more, { ...fast, features: "n, DAY,blank" });
  expect(named.features).toEqual(["n", "day", "blank"]);
  expect(named.inputs.columns[1]).toMatchObject({ kind: "date" });
});

test("the index that pandas saves with a filtered table is no feature", async () => {
  const more = rows.map((row, r) => ({ ...row, __index_level_0__: 3 * r + (r % 2) }));
  expectSameModel(await fit(more, OPTIONS), clean);
});

test("--categorical and --include work on levels and on whole columns", async () => {
  const coded = rows.map((row, r) => ({ ...row, code: [10, 2][r % 2] }));
  const whole = await fit(coded, { ...fast, categorical: "code", include: "code" });
  expect(whole.settings.include).toEqual(["code=2", "code=10"]);
  const level = await fit(rows, { ...fast, include: ["kind=café"] });
  expect(level.support.every((selected) => selected.includes(2))).toBe(true);
});

describe("awkward but ordinary tables", () => {
  test.each(["global", "vertex"] as const)(
    "a constant column changes nothing (scale %s)",
    async (scale) => {
      const constant = rows.map((row, r) => ({ ...row, c: r % 5 ? 0.1 : null }));
      const model = await fit(constant, { ...OPTIONS, scale });
      expect(model.objective).toBeCloseTo((await fit(rows, { ...OPTIONS, scale })).objective, 8);
      expectClose(
        model.coefficients.map((row) => row[7]),
        [0, 0, 0],
        12,
      );
    },
  );

  test("a single feature, with no --by, is ridge regression", async () => {
    const model = await fit(
      { x: [1, 2, 4, 5], y: [2, 1, 7, 6] },
      { target: "y", local: 1, ridge: 2, scale: "none" },
    );
    // Σ(x − x̄)(y − ȳ) = 14 and Σ(x − x̄)² = 10.
    expectClose([model.coefficients[0][0], model.intercepts[0]], [14 / 12, 4 - (3 * 14) / 12]);
    expect(model.settings).toMatchObject({ global: 1, changes: 0, smooth: 0 });
  });

  test("a column that is collinear at one vertex only is still used elsewhere", async () => {
    const table = rows.map(({ site, a, y }) => ({
      site,
      a,
      c: site === 1 ? 2 * Number(a) : Number(y) - Number(a),
      y,
    }));
    const model = await fit(table, { ...OPTIONS, ridge: 1e-6, smooth: 0 });
    expectClose(model.coefficients.slice(1).flat(), [1, 1, 1, 1], 4);
    expect(model.status).toBe("optimal");
  });

  test("a budget of 0 gives the vertex means, and a warning", async () => {
    const model = await fit(rows, { ...OPTIONS, local: 0 });
    expectClose(
      model.intercepts,
      byHand(rows).vertices.map(({ y }) => y.reduce((a, b) => a + b) / y.length),
    );
    expect(model.warnings.at(-1)).toMatch(/Every coefficient is zero/);
  });
});

test("a file is closed when its fit fails", async () => {
  let closed = false;
  async function* stream() {
    try {
      for (;;) yield Buffer.from(toCsv(rows));
    } finally {
      closed = true;
    }
  }
  await expect(fit({ name: "endless", stream }, { ...OPTIONS, drop: "q" })).rejects.toThrow(/"q"/);
  await expect.poll(() => closed).toBe(true);
});

const edited = (r: number, change: Row) => fileOf(toCsv(rows.with(r, { ...rows[r], ...change })));
const levels = Array.from({ length: 2001 }, (_, r) => ({
  ...rows[r % 90],
  kind: `k${r}`,
}));

test.each<[unknown, Partial<FitOptions>, RegExp]>([
  [
    edited(5, { a: "n.d." }),
    {},
    /data.csv, row 7, column "a": "n.d." is not a finite number.*--missing "n.d."/,
  ],
  [edited(5, { a: "2,5" }), {}, /row 7.*decimal point.*--decimal/],
  [edited(0, { y: "high" }), {}, /row 2, column "y"/],
  [rows.with(3, { ...rows[3], a: Infinity }), {}, /Row 4, column "a": Infinity/],
  [fileOf("site;a;y\n1;1,234;2\n2;950;3\n"), {}, /"1,234" could be 1234 or 1.234.*--decimal/],
  [rows, { weights: "a" }, /column "a": a weight must be 0 or more/],
  [rows, { target: "z" }, /no column "z" for --target.*"site", "a"/],
  [rows, { drop: "a,q" }, /no column "q" for --drop/],
  [rows, { features: "a,y" }, /"y" is the target/],
  [rows, { drop: "a,b,kind,flag" }, /No column is left/],
  [[fileOf(toCsv(rows)), fileOf("site,y\n1,2\n", "b.csv")], {}, /no column "a".*b.csv/],
  [levels, { categorical: "kind" }, /column "kind".*2,000 levels.*--drop "kind"/],
  [{ a: [1], y: [1, 2] }, {}, /as many/],
  [[], {}, /no rows/],
  ["no/such.csv", {}, /no\/such.csv: there is no such file/],
])("bad input gets a typed error that names the cause (%#)", async (data, options, message) => {
  const error = await fit(data as never, { ...OPTIONS, ...options }).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("levels that look alike are kept apart, with a warning", async () => {
  const rows = Array.from({ length: 30 }, (_, n) => ({
    kind: ["tea", "Tea.", "juice"][n % 3],
    y: n,
  }));
  const { features, warnings } = await fit(rows, { target: "y", local: 1, ridge: 1 });
  expect(features).toHaveLength(3);
  expect(warnings).toEqual([expect.stringMatching(/"kind" has levels that look alike.*"Tea\."/)]);
});

test("long negative codes stay apart as vertices", async () => {
  const codes = [1, 2, 3, 4].map((k) => `-461168601842738790${k}`);
  const lines = Array.from({ length: 40 }, (_, r) => `${codes[r % 4]},${r % 7},${r % 5}`);
  const file = new File([["v,x,y", ...lines].join("\n")], "codes.csv");
  const fixed = { local: 1, global: 1, changes: 0, ridge: 1, smooth: 1 };
  const model = await fit(file, { target: "y", by: "v", ...fixed });
  expect(model.vertices.toSorted()).toEqual(codes);
});
