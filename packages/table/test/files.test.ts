import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { messagesOf } from "@slowvary/problem";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import writeXlsx from "write-excel-file/node";
import { openTable, tableInMemory, textOf, type Table } from "../src/index.js";

/** A file that arrives in chunks of a given size. */
function file(content: string | Uint8Array, chunk = 65_536) {
  const bytes = Buffer.from(content as Uint8Array);
  async function* stream() {
    for (let at = 0; at < bytes.length; at += chunk) yield bytes.subarray(at, at + chunk);
  }
  return { name: "t.csv", stream };
}

async function cellsOf(table: Table) {
  const rows = [[...table.columns]];
  for await (const batch of table.batches)
    rows.push(...batch.rows.map((row) => table.columns.map((_, c) => textOf(row[c]))));
  return rows;
}

const read = async (content: string | Uint8Array, options = {}, chunk?: number) =>
  cellsOf(await openTable(file(content, chunk), options));

const spectrum = dirname(createRequire(import.meta.url).resolve("csv-spectrum"));
// The package's expected JSON for location_coordinates holds other values than its CSV does.
const cases = readdirSync(join(spectrum, "csvs")).filter(
  (name) => name !== "location_coordinates.csv",
);

test.each(cases)("csv-spectrum: %s", async (name) => {
  const expected = JSON.parse(
    readFileSync(join(spectrum, "json", name.replace(".csv", ".json")), "utf8"),
  );
  for (const chunk of [1, 65_536]) {
    const [header, ...rows] = await read(readFileSync(join(spectrum, "csvs", name)), {}, chunk);
    expect(rows.map((row) => Object.fromEntries(header.map((key, c) => [key, row[c]])))).toEqual(
      expected,
    );
  }
});

test("any quoted cells come back, however the file is cut into chunks", async () => {
  const cell = fc.string({
    unit: fc.constantFrom("a", "é", "語", " ", '"', ",", ";", "\n", "\r\n"),
    maxLength: 5,
  });
  const rows = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(
    rows,
    fc.integer({ min: 1, max: 20 }),
    fc.constantFrom("\n", "\r\n", "\r"),
    async (body, chunk, end) => {
      const table = [["n", "p", "q", "m"], ...body.map((row, r) => [`${r}`, ...row, "0"])];
      const text = table
        .map((row) => row.map((value) => `"${value.replaceAll('"', '""')}"`).join(","))
        .join(end);
      expect(await read(text, {}, chunk)).toEqual(table);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 300 });
});

const TEXT = "city,price\nZürich,5 €\nSão Paulo,7 €\n";
const CELLS = [
  ["city", "price"],
  ["Zürich", "5 €"],
  ["São Paulo", "7 €"],
];
const legacy = (text: string) => Buffer.from(text.replaceAll("€", "\x80"), "latin1");

test.each(
  Object.entries({
    "a byte-order mark": `\ufeff${TEXT}`,
    "UTF-16": Buffer.from(`\ufeff${TEXT}`, "utf16le"),
    "UTF-16 with no mark": Buffer.from(TEXT, "utf16le"),
    "big-endian UTF-16": Buffer.from(TEXT, "utf16le").swap16(),
    "Windows-1252": legacy(TEXT),
    "two encodings": Buffer.concat([Buffer.from(TEXT.slice(0, 22)), legacy(TEXT.slice(22))]),
    gzip: gzipSync(TEXT),
    "two gzip members": Buffer.concat([gzipSync(TEXT.slice(0, 22)), gzipSync(TEXT.slice(22))]),
    "bars and a sep line": `sep=|\n${TEXT.replaceAll(",", "|")}`,
    "spaces before quotes": TEXT.replace(/,(.*)/g, ', "$1"'),
    "a title and a note": `Prices\n\n${TEXT}\nSource: a survey\n`,
    "a repeated header": TEXT.replace("São", "city,price\nSão"),
    "empty columns and rows": `${TEXT.replaceAll("\n", ",,\n")},,,\n  \n`,
  }),
)("reads %s", async (_, content) => {
  expect(await read(content, {}, 7)).toEqual(CELLS);
});

test("a legacy encoding is reported, and can be named", async () => {
  const bytes = Buffer.from([...Buffer.from("a,b\n"), 0xc4, 0xe0, 0x2c, 0x31]);
  expect(messagesOf((await openTable(file(bytes), {})).warnings)).toEqual([
    expect.stringMatching(/"Äà".*--encoding/),
  ]);
  expect((await read(bytes, { encoding: "windows-1251" }))[1]).toEqual(["Да", "1"]);
});

test("units and totals are skipped with a warning, but a category called Total stays", async () => {
  const table = await openTable(file("k,a,b\n,m,kg\nx,1,2\ny,3,4\nTotal,4,6\n"), {});
  expect((await cellsOf(table)).map(([k]) => k)).toEqual(["k", "x", "y"]);
  expect(messagesOf(table.warnings).join()).toMatch(/row 2.*units.*row 5.*total/);
  expect(await read("k,a\nx,1\nTotal,2\nx,3\nTotal,4\n")).toHaveLength(5);
});

test.each([
  ["one row below", "k,a,b\n,m,kg\nx,1,2", 1],
  ["one column of numbers", "k,a\n,kg\nx,1\ny,2", 2],
  ["an empty target", "k,a,y\n-,kg,EUR\nx,1,\ny,2,", 2],
  ["a date's format", "when,a\nyyyy-mm-dd,m2\n2024-01-01,1\n2024-01-02,2", 2],
  ["only dashes", "k,a,b\n,-,-\nx,1,2", 1],
  ["a single column", "a\n°C\n1\n2", 2],
  ["a stray word in a row of data", "k,a\nx,M\nx,1\ny,2", 3],
  ["a stray word beside a date", "when,a\n2024-01-01,M\n2024-01-02,1", 2],
  ["a stray word in a single column", "a\noops\n1\n2", 3],
])("units are told from data, with %s", async (_, text, rows) => {
  expect((await read(text)).length - 1).toBe(rows);
});

test("reads the NaN and Infinity that Python writes in JSON, but leaves text alone", async () => {
  expect(await read('[{"a": NaN, "b": -Infinity, "NaN": "a \\" NaN"}]')).toEqual([
    ["a", "b", "NaN"],
    ["", "-Infinity", 'a " NaN'],
  ]);
});

test("blank, repeated and absent column names are made distinct", async () => {
  expect((await read(",a,a\n0,1,2\n"))[0]).toEqual(["column 1", "a", "a (2)"]);
  expect(await read("a,b\nr1,1,2\nr2,3,4\n")).toEqual([
    ["column 1", "a", "b"],
    ["r1", "1", "2"],
    ["r2", "3", "4"],
  ]);
});

test.each([
  ["a,b,c\n1,2,3\n4,5\n6,7,8\n", /t.csv, row 3, column "c".*2 cells/],
  ["a,b\n1,2\n\n3,4,5\n6,7\n", /t.csv, row 4.*3 cells.*quotes/],
  ['a,b\n1,2\n3,"4\n5,6\n', /t.csv, row 3.*column 2 is never closed/],
  ['a,b\n1,2\n"3"x,4\n"5",6\n', /t.csv, row 3.*column 1 is not closed/],
  [`a,b\n1,${"x".repeat(1_000_001)}\n`, /row 2.*column 2.*1,000,000 characters/],
  ["\n \n", /t.csv is empty/],
  [gzipSync(TEXT).subarray(0, 30), /damaged or incomplete gzip/],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), /old .xls/],
  [Buffer.from("PK\x03\x04 and no more"), /not a readable xlsx/],
  [Buffer.from("PAR1\x15\x04 and no more"), /not a readable Parquet/],
  ['{"type": "FeatureCollection",\n}', /line 2, is not valid JSON/],
  ['[{"a": 1},\n{"a": 2},\n{"a": None},\n{"a": 4},\n{"a": 5}]', /line 3, is not valid JSON/],
  ['[{"a": NaN},\n{"a": 2},\n{"a": 3},\n]', /line 4, is not valid JSON/],
])("a broken file is refused with its place (%#)", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

const WHEN = new Date(Date.UTC(2024, 2, 10, 2, 30));
const TYPED = [
  ["when", "n", "ok", "name"],
  ["2024-03-10 02:30:00", "1.5", "true", "a"],
  ["", "", "false", "b"],
];

test("reads the sheet of a workbook that has the columns", async () => {
  const data = [
    ["A title"],
    [],
    TYPED[0],
    [{ value: WHEN, format: "yyyy-mm-dd hh:mm" }, 1.5, true, "a"],
    [null, null, false, "b"],
  ];
  const workbook = await writeXlsx([
    { sheet: "Notes", data: [["Nothing here"]] },
    { sheet: "Data", data },
  ]).toBuffer();
  expect(await read(workbook, { wanted: ["N"] })).toEqual(TYPED);
  await expect(read(workbook, { sheet: "Other" })).rejects.toThrow(/"Notes", "Data"/);
});

test("reads Parquet, by ranges and from a pipe", async () => {
  const values = [
    [WHEN, null],
    [1.5, null],
    [true, false],
    ["a", "b"],
  ];
  const buffer = parquetWriteBuffer({
    columnData: values.map((data, c) => ({ name: TYPED[0][c], data })),
    rowGroupSize: 1,
  });
  expect(await read(new Uint8Array(buffer))).toEqual(TYPED);
  expect(await cellsOf(await openTable(new Blob([buffer]), {}))).toEqual(TYPED);
});

test("reads Arrow's dates, decimals and dictionaries", async () => {
  const decimals = arrow.makeData({
    type: new arrow.Decimal(2, 9),
    length: 2,
    data: new Uint32Array([150, 0, 0, 0, 0, 0, 0, 0]),
    nullBitmap: new Uint8Array([1]),
    nullCount: 1,
  });
  const table = new arrow.Table({
    when: arrow.vectorFromArray([WHEN, null], new arrow.TimestampMicrosecond()),
    n: arrow.makeVector(decimals),
    ok: arrow.vectorFromArray([true, false]),
    name: arrow.vectorFromArray(["a", "b"]),
  });
  expect(await cellsOf(tableInMemory(table))).toEqual(TYPED);
});
