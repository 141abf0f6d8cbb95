// What only DuckDB does: files, database files, and a connection in this process.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { expectClose, FIXED } from "./conformance.js";
import { quoted } from "./table.js";

const { DuckDBInstance } = createRequire(new URL("../../../sql/", import.meta.url))(
  "@duckdb/node-api",
);

const folder = mkdtempSync(join(tmpdir(), "slowvary-sql-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** More than a sample, and than DuckDB looks at to judge the types. */
const COUNT = 24_000;
const OPTIONS = { target: "y", by: "zone", ...FIXED };

function save(name, header, lineOf, count = COUNT) {
  const path = join(folder, name);
  const lines = Array.from({ length: count }, (_, i) => lineOf(i, (i * i) % 101, Math.sin(i)));
  writeFileSync(path, [header, ...lines, ""].join("\n"));
  return path;
}

async function inDuckDb(database, work) {
  const instance = await DuckDBInstance.create(database);
  const connection = await instance.connect();
  try {
    return await work(connection);
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

async function expectAsOurReader(data, options = {}) {
  const own = await fit(data, { ...OPTIONS, ...options });
  const model = await fit(data, { ...OPTIONS, ...options, engine: "duckdb" });
  expect([model.vertices, model.features, model.rows]).toEqual([
    own.vertices,
    own.features,
    own.rows,
  ]);
  expectClose(model.coefficients, own.coefficients);
  expectClose(model.intercepts, own.intercepts);
  return model;
}

const plain = (i, x, noise) => [i % 3, x, 2 * x + noise].join();

describe("files", () => {
  it.each([
    ["NA", "NA"],
    ["a fraction", "1000.5"],
    ["a thousands separator", '"1,000"'],
  ])("with %s late in a column of whole numbers", async (_, cell) => {
    const line = (i, x, noise) => (i % 5000 === 4999 ? `0,${cell},1` : plain(i, x, noise));
    await expectAsOurReader(save("late.csv", "zone,x,y", line));
  });

  it("with semicolons, decimal commas and a byte order mark", async () => {
    const line = (i, x, noise) => [i % 3, x / 8, x + noise].join(";").replaceAll(".", ",");
    await expectAsOurReader(save("german.csv", "\ufeffzone;Größe;y", line));
  });

  it("with NA among numbers, which takes no more passes, and among labels", async () => {
    const zones = ["ZM", "NA", "BW"];
    const line = (i, x, noise) => [zones[i % 3], i % 9 ? x / 8 : "NA", x + noise].join();
    const passes = new Set();
    const options = { graph: "chain", onPass: ({ pass }) => passes.add(pass) };
    const model = await expectAsOurReader(save("gaps.csv", "zone,x,y", line), options);
    expect([model.vertices.length, passes.size]).toEqual([3, 2]);
  });

  it("with NA first, and a thousands separator late", async () => {
    const cell = (i, x) => (i === 5 ? "NA" : i === 23_000 ? '"1,000"' : x);
    const line = (i, x, noise) => [i % 3, cell(i, x), x + noise].join();
    await expectAsOurReader(save("both.csv", "zone,x,y", line));
  });

  it("with points between thousands, beside decimal commas", async () => {
    const line = (i, x, noise) => `${i % 3};1.${100 + x};${`${x + noise}`.replace(".", ",")}`;
    const model = await expectAsOurReader(save("points.csv", "zone;x;y", line));
    expectClose(model.coefficients, [1, 1, 1], 1e-2);
  });

  it("whose first quotes come late", async () => {
    const kind = (i) => (i % 2 ? "a" : i < 20_000 ? "b" : '"b"');
    const line = (i, ...rest) => `${kind(i)},${plain(i, ...rest)}`;
    await expectAsOurReader(save("quotes.csv", "kind,zone,x,y", line));
  });

  it("with the labels 4.1 and 4.10", async () => {
    const line = (i, x, noise) => [["4.1", "4.10", "4.2"][i % 3], x, x + noise].join();
    const model = await expectAsOurReader(save("versions.csv", "zone,x,y", line));
    expect(model.vertices).toHaveLength(3);
  });

  it("that each count their own rows, but not the days of each store", async () => {
    const line = (i, ...rest) => [i + 1, 1 + (i % 8000), plain(i, ...rest)].join();
    const paths = ["one.csv", "two.csv"].map((name) => save(name, "No,day,zone,x,y", line));
    const options = { local: 2, global: 2 };
    expect((await expectAsOurReader(paths, options)).features).toEqual(["day", "x"]);
  });

  it("with labels that begin with 0, and names that are twins", async () => {
    const line = (i, x, noise) => [`0${i % 3}`, x, i % 7, x + noise].join();
    await expectAsOurReader(save("zeros.csv", "zone,x,X,y", line));
  });

  it.each([
    ["a T", (date) => date.toISOString().slice(0, 19)],
    ["a zone", (date) => `${date.toISOString().slice(0, 19)}+05:30`],
    ["a space", (date) => date.toISOString().slice(0, 19).replace("T", " ")],
  ])("with %s in their times", async (_, spell) => {
    const line = (i, x, noise) => [spell(new Date(1.6e12 + i * 61e3)), x, x + noise].join();
    await expectAsOurReader(save("times.csv", "at,x,y", line), { by: "at:hour" });
  });

  it("with quotes and stars in their paths, and columns in another order", async () => {
    mkdirSync(join(folder, "zone=7"));
    save("zone=7/it's 1; other.csv", "zone,x,y", (i, x) => `0,${x},-1000`, 100);
    const paths = [
      save("zone=7/it's [1]; *.csv", "zone,x,y", plain),
      save("zone=7/b.csv", "y,zone,x", (i, x, noise) => [x + noise, i % 3, x].join()),
    ];
    expect((await expectAsOurReader(paths)).rows.used).toBe(2 * COUNT);
  });

  it("in Parquet", async () => {
    const [from, to] = [save("plain.csv", "zone,x,y", plain), join(folder, "plain.parquet")];
    await inDuckDb(":memory:", (db) => db.run(`COPY (FROM ${quoted(from)}) TO ${quoted(to)}`));
    await expectAsOurReader(to);
  });

  it.each([
    ["a title", "Sales\n\nzone,x,y", plain, /must be all Parquet or all plain CSV/],
    [
      "a long row",
      "zone,x,y",
      (i, ...rest) => plain(i, ...rest) + (i === 23_000 ? ",1" : ""),
      /^DuckDB: .*23002.* Leave out --engine/,
    ],
  ])("with %s are refused, and not misread", async (_, header, line, message) => {
    const path = save("odd.csv", header, line);
    await expect(fit(path, { ...OPTIONS, engine: "duckdb" })).rejects.toThrow(message);
  });
});

describe("a database", () => {
  const CREATE =
    "CREATE TABLE t AS SELECT i % 3 AS zone, i * i % 101 AS x, 2 * x AS y FROM range(300) AS r(i)";

  it("in a file is left as it was", async () => {
    const path = join(folder, "shop.duckdb");
    await inDuckDb(path, (db) => db.run(CREATE));
    const before = readFileSync(path);
    expectClose((await fit(path, { ...OPTIONS, sql: "FROM t" })).coefficients, [2, 2, 2], 1e-3);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it("of the caller's is only read, and stays open", () =>
    inDuckDb(":memory:", async (engine) => {
      await engine.run(CREATE);
      for (const sql of [
        "DROP TABLE t",
        "DELETE FROM t RETURNING *",
        "FROM t; DROP TABLE t",
        "FROM t) AS a; DROP TABLE t; FROM (SELECT 1",
      ])
        await expect(fit(null, { ...OPTIONS, engine, sql })).rejects.toMatchObject({
          code: "engine-failed",
        });
      expect((await fit(null, { ...OPTIONS, engine, sql: "FROM t" })).rows.used).toBe(300);
      expect((await engine.runAndReadAll("SELECT count(*) FROM t")).getRows()).toEqual([[300n]]);
    }));
});

it.each([
  [
    null,
    { engine: "postgres://me:hunter2@host/db", sql: "SELECT 1" },
    /^engine must be "duckdb", a Trino URL/,
  ],
  [null, { engine: "https://host" }, /Trino needs a query/],
  [null, { sql: " " }, /text of a query/],
  ["a.csv", { sql: "SELECT 1" }, /give no other/],
  ["-", { engine: "duckdb" }, /only the paths of files/],
  [null, { sql: "SELECT 1", sheet: "a" }, /--sheet is for files/],
  ["nonesuch.csv", { engine: "duckdb" }, /nonesuch\.csv/],
  ["nonesuch.duckdb", { sql: "SELECT 1" }, /nonesuch\.duckdb/],
])("options that cannot work get their message (%#)", async (data, options, message) => {
  const error = await fit(data, { ...OPTIONS, ...options }).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  expect(error.message).not.toContain("hunter2");
});
