import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { messagesOf } from "@slowvary/problem";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import readXlsx from "read-excel-file/universal";
import { describe, expect, test } from "vitest";
import type { OpenOptions } from "../src/files/content.js";
import { gunzipPortably } from "../src/files/gzip-portable.js";
import { gunzip } from "../src/files/gzip.js";
import { decimalOfFloat } from "../src/files/parquet/values.js";
import { openFile, openPath, openTable, RULES, sheetNames, textOf } from "../src/node/index.js";

const pathOf = (name: string) => fileURLToPath(new URL(`formats/${name}`, import.meta.url));
const bytesOf = (name: string) => new Uint8Array(readFileSync(pathOf(name)));
const blob = (bytes: Uint8Array) => new File([bytes as Uint8Array<ArrayBuffer>], "t");
const FIRST = { rules: RULES.first };

async function rowsOf(file: string | Uint8Array, options: OpenOptions = {}) {
  const table = await openTable(
    typeof file === "string" ? openPath(pathOf(file)) : blob(file),
    options,
  );
  const rows: (readonly unknown[])[] = [table.columns];
  for await (const batch of table.batches) rows.push(...batch.rows);
  return rows;
}
const read = async (file: string | Uint8Array, options?: OpenOptions) =>
  (await rowsOf(file, options)).map((row) => row.map(textOf));
const firstColumn = async (file: string | Uint8Array, options?: OpenOptions) =>
  (await read(file, options)).slice(1).map(([cell]) => cell);

function zip(files: Record<string, string | Uint8Array>, level: 0 | 1 = 1) {
  const entries = Object.entries(files).map(([name, data]) => [
    name,
    typeof data === "string" ? strToU8(data) : data,
  ]);
  return zipSync(Object.fromEntries(entries), { level });
}

/** A workbook of one sheet. A cell is text, a number, or its own XML; style 1 has `format`. */
function workbook(
  rows: (string | number | null)[][],
  { merges = [] as string[], format = "", pr = "", more = "" } = {},
) {
  const cell = (value: string | number | null) =>
    value === null
      ? "<c/>"
      : typeof value === "number"
        ? `<c><v>${value}</v></c>`
        : value.startsWith("<")
          ? value
          : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const data = rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("");
  const merged = merges.map((ref) => `<mergeCell ref="${ref}"/>`).join("");
  return zip({
    "xl/workbook.xml": `<x:workbook><x:workbookPr ${pr}/><x:sheet name="S" r:id="a"/></x:workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/s.xml"/></Relationships>`,
    "xl/styles.xml": `<s><numFmts><numFmt numFmtId="164" formatCode="${format}"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></s>`,
    "xl/s.xml": `<worksheet><sheetData>${data}${more}</sheetData>${merged}</worksheet>`,
  });
}

describe("workbooks", () => {
  test.each([
    "merged.xlsx",
    "hours.xlsx",
    "iso.xlsx",
    "d1904-1.xlsx",
    "d1904-true.xlsx",
    "time1904.xlsx",
  ])("by the first rules, %s has the cells that read-excel-file finds", async (name) => {
    const [{ data }] = await readXlsx(bytesOf(name).buffer);
    expect(await rowsOf(name, FIRST)).toEqual(data);
  });

  test("a merged cell fills its rows, but a title, a note and a tall header stand once", async () => {
    expect(new Set(await firstColumn("merged.xlsx")).has("")).toBe(false);
    const rows = [
      ["Loads by zone"],
      ["zone", "heat", "wind"],
      ["a", 1, 2],
      [null, 3, null],
      ["b", 4, 5],
      ["Source: a survey"],
    ];
    expect(await read(workbook(rows, { merges: ["A1:C1", "A3:A4", "B4:C4", "A6:C6"] }))).toEqual([
      ["zone", "heat", "wind"],
      ["a", "1", "2"],
      ["a", "3", "3"],
      ["b", "4", "5"],
    ]);
    const tall = [
      ["zone", "weather", null, "load"],
      [null, "heat", "wind", null],
      ["a", 1, 2, 3],
      ["b", 4, 5, 6],
    ];
    const [header, ...body] = await read(workbook(tall, { merges: ["A1:A2", "B1:C1", "D1:D2"] }), {
      wanted: ["zone", "load"],
    });
    expect(header.join()).toMatch(/^zone,.*heat,.*wind,load$/);
    expect(body).toHaveLength(2);
    const all = workbook(
      [
        ["a", "b"],
        [1, 2],
      ],
      { merges: ["A2:XFD1048576"] },
    );
    expect(await read(all)).toEqual([
      ["a", "b"],
      ["1", "2"],
    ]);
  });

  test.each([
    ["yyyy-mm-dd hh:mm", "", 44682.04166663194, "2022-05-01 01:00:00"],
    ["yyyy-mm-dd", "", 44682.999999, "2022-05-02"],
    ["hh:mm:ss.000", "", 0.25 - 0.1 / 86400, "05:59:59"],
    ["yyyymmdd", "", 45322, "2024-01-31"],
    ["d/m/yy", "", 32, "1900-02-01"],
    ["d/m/yy", 'date1904="true"', 43860, "2024-01-31"],
    ["d/m/yy", 'date1904="false"', 45322, "2024-01-31"],
    ["h:mm", 'date1904="1"', 0.75, "18:00:00"],
    ["0.0 &quot;days&quot;", "", 3, "3"],
    ["0.00E+00", "", 3, "3"],
    ["General", "", 3, "3"],
  ])("in the format %s with %s, %d is %s", async (format, pr, serial, shown) => {
    const file = workbook(
      [
        ["t", "x"],
        [`<c s="1"><v>${serial}</v></c>`, 1],
      ],
      { format, pr },
    );
    expect(await firstColumn(file)).toEqual([shown]);
  });

  test("ISO dates are read as written", async () => {
    const written = ["2024-01-01T06:00:00", "2024-01-01T06:00:00+09:00", "2024-01-01", "18:00:00"];
    const file = workbook([
      ["t", "x"],
      ...written.map((text) => [`<c t="d"><v>${text}</v></c>`, 1]),
    ]);
    expect(await firstColumn(file)).toEqual([
      "2024-01-01 06:00:00",
      "2024-01-01 06:00:00",
      "2024-01-01",
      "18:00:00",
    ]);
  });

  test("chart sheets, cells without addresses and far-off cells do no harm", async () => {
    for (const name of ["chartsheet.xlsx", "noaddr.xlsx", "stray.xlsx"]) {
      expect((await read(name, { wanted: ["t", "y"] }))[0]).toEqual(["t", "x", "y"]);
    }
    expect(await sheetNames(blob(bytesOf("chartsheet.xlsx")))).toHaveLength(1);
    const far = workbook([
      ["a", "b", '<c r="XFD1" t="str"><v>z</v></c>'],
      [1, 2],
    ]);
    expect(await read(far)).toEqual([
      ["a", "b", "z"],
      ["1", "2", ""],
    ]);
  });

  test("text has all its runs and entities, and no phonetic guide", async () => {
    const rich =
      '<c t="inlineStr"><is><r><t>R&amp;</t></r><r><t>D_x0021_</t></r><rPh><t>no</t></rPh></is></c>';
    expect(
      await firstColumn(
        workbook([
          ["a", "b"],
          [rich, 1],
        ]),
      ),
    ).toEqual(["R&D!"]);
  });
});

describe("Parquet", () => {
  test("a 32-bit float is its shortest decimal", async () => {
    const decimals = fc.tuple(
      fc.integer({ min: -999_999, max: 999_999 }),
      fc.integer({ min: -30, max: 25 }),
    );
    const property = fc.property(decimals, ([digits, power]) => {
      const value = Number(`${digits}e${power}`);
      expect(decimalOfFloat(Math.fround(value))).toBe(value);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
    expect((await rowsOf("f32.parquet")).flat()).toContain(-99.9);
    expect((await rowsOf("f32.parquet", FIRST)).flat()).toContain(Math.fround(-99.9));
  });

  test("reads times, long decimals, lists and structures", async () => {
    expect(await read("types.parquet")).toEqual([
      ["ms", "ns", "id", "list", "pair", "f"],
      ["06:30:00", "23:59:59", "-100000000000000000001", "[1.5,2]", '{"a":"1","b":"x"}', "0.1"],
      ["", "00:00:00", "7", "", '{"a":"2","b":null}', ""],
    ]);
    expect((await read("types.parquet", FIRST))[1][0]).toBe("23400000");
  });

  test("reads across pages and row groups, and only the columns in use", async () => {
    const a = Array.from({ length: 5000 }, (_, r) => (r % 7 ? r / 2 : null));
    const b = a.map((_, r) => `k${r % 3}`);
    const columnData = [
      { name: "a", data: a },
      { name: "b", data: b },
    ];
    const file = new Uint8Array(
      parquetWriteBuffer({ columnData, rowGroupSize: 1700, pageSize: 999 }),
    );
    expect((await rowsOf(file)).slice(1)).toEqual(a.map((value, r) => [value, b[r]]));
    const used: OpenOptions["used"] = ({ sample }) => (sample[1][0] === 0.5 ? ["b"] : []);
    expect((await rowsOf(file, { used })).slice(1)).toEqual(b.map((value) => [undefined, value]));
  });
});

describe.each([gunzip, gunzipPortably])("$name", (unpack) => {
  async function text(bytes: Uint8Array, size: number) {
    async function* chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    }
    const parts: Uint8Array[] = [];
    for await (const part of unpack(chunks())) parts.push(part);
    return Buffer.concat(parts).toString();
  }
  const long = Array.from({ length: 30_000 }, (_, k) => (k * k) % 9973).join();

  test.each([7, 65_536])("reads members and padding, in chunks of %d", async (size) => {
    const texts = ["a,b\n", size > 7 ? long : "1,2\n", "", "3,4\n", ""];
    for (const padding of [0, 1, 3, 700]) {
      const file = Buffer.concat([...texts.map((part) => gzipSync(part)), Buffer.alloc(padding)]);
      expect(await text(file, size)).toBe(texts.join(""));
    }
  });

  test("refuses a file that is cut short or altered", async () => {
    const file = gzipSync(long, { level: 0 });
    await expect(text(file.subarray(0, 9000), 999)).rejects.toThrow();
    file[500] ^= 1;
    await expect(text(file, 999)).rejects.toThrow();
  });
});

describe("archives", () => {
  const CSV = "a,b\n1,2\n";
  const CELLS = [
    ["a", "b"],
    ["1", "2"],
  ];

  test("gzip members are read on after padding", async () => {
    expect(
      await read(Buffer.concat([gzipSync("a,b\n"), Buffer.alloc(512), gzipSync("1,2\n")])),
    ).toEqual(CELLS);
    for (const name of ["multi.csv.gz", "padded.csv.gz"]) expect(await read(name)).toHaveLength(37);
  });

  test("a zipped table is found among what comes with it", async () => {
    expect(await read("zones.zip")).toEqual(await read("zones.csv"));
    const extras = {
      "__MACOSX/._t.csv": "x",
      "README.txt": "x",
      "Metadata_t.csv": "x",
      "t.pdf": "x",
    };
    expect(await read(zip({ ...extras, "data/T.CSV": CSV }))).toEqual(CELLS);
    expect(await read(zip({ t: CSV }, 0))).toEqual(CELLS);
    expect(await read(zip({ "t.xlsx": workbook(CELLS) }), { sheet: "S" })).toEqual(CELLS);
    const two = zip({ "p.csv": "x,y\n", "q.csv": CSV });
    await expect(read(two)).rejects.toThrow(/"p.csv", "q.csv".*--sheet/);
    expect(await read(two, { sheet: "q" })).toEqual(CELLS);
  });

  test.each([0, 1] as const)("an altered zip of level %d is refused", async (level) => {
    const file = zip({ t: CSV }, level);
    file[34] ^= 1;
    await expect(read(file)).rejects.toThrow(/damaged or incomplete zip/);
  });

  test("what unpacks to too much is refused", async () => {
    const json = Buffer.alloc(51e6, "0,").fill('{"a":[', 0, 6);
    await expect(read(gzipSync(json))).rejects.toThrow(/more than 50 MB and 100 times/);
    await expect(read(gzipSync(Buffer.alloc(11e6, " \t  \n".padStart(999))))).rejects.toThrow(
      /10 MB of blanks/,
    );
    const sheet = workbook(CELLS);
    // The unpacked size in the directory's last entry.
    new DataView(sheet.buffer).setUint32(
      Buffer.from(sheet).lastIndexOf("PK\x01\x02") + 24,
      2e9,
      true,
    );
    await expect(read(sheet)).rejects.toThrow(/more than 50 MB and 100 times/);
    const nested = [1, 2, 3, 4, 5].reduce<Uint8Array>((bytes) => gzipSync(bytes), strToU8(CSV));
    await expect(read(nested)).rejects.toThrow(/packed more than 4 times/);
  });

  test.each([
    ["table.dta", "Stata"],
    [Buffer.from("$FL2@(#) IBM SPSS"), "SPSS"],
    [Buffer.from(`${"00".repeat(12)}c2ea8160b31411cf`, "hex"), "SAS"],
    [gzipSync("RDX3\nX\n"), "R data"],
    [gzipSync("X\n\0\0\0\x03\0\x04"), "R data"],
    [Buffer.from("SQLite format 3\0\x10\0"), "SQLite"],
    [zip({ "META-INF/manifest.xml": "", "content.xml": "" }), "OpenDocument"],
  ])("a format that is not read is named (%#)", async (file, name) => {
    await expect(read(file)).rejects.toThrow(name);
  });
});

describe("maps", () => {
  const parts = Object.fromEntries(
    ["shp", "dbf", "cpg", "prj"].map((end) => [
      `m/B.${end.toUpperCase()}`,
      bytesOf(`bricks.${end}`),
    ]),
  );
  const ATTRIBUTES = [
    ["zone", "load", "day", "open", "code"],
    ["Łódź", "1.5", "2024-01-31", "true", "4611686018427387905"],
    ["Płock", "", "", "", "7"],
    ["Ełk", "-2", "1999-12-01", "false", "8"],
  ];
  async function featuresOf(file: Parameters<typeof openFile>[0], options: OpenOptions = {}) {
    const content = await openFile(file, options);
    type Feature = { id?: unknown; geometry: { coordinates: number[][][] } };
    return (content as { json: { features: Feature[] } }).json.features;
  }

  test("a shapefile's attributes are a table, zipped or not", async () => {
    for (const file of ["bricks.shp", "bricks.dbf", zip(parts)])
      expect(await read(file)).toEqual(ATTRIBUTES);
    for (const [, heat, wind, load] of (await read("table.dbf")).slice(1)) {
      expect(+load).toBeCloseTo(5 + 2 * +heat - +wind, 6);
    }
  });

  test("a deleted record is skipped, and an unstated encoding is reported", async () => {
    const dbf = bytesOf("bricks.dbf");
    dbf[new DataView(dbf.buffer).getUint16(8, true)] = 0x2a;
    expect(await firstColumn(zip({ ...parts, "m/B.DBF": dbf }))).toEqual(["Płock", "Ełk"]);
    expect(messagesOf((await openTable(blob(dbf), {})).warnings).join()).toMatch(/Latin-1/);
    expect(await firstColumn(dbf, { encoding: "windows-1250" })).toEqual(["Płock", "Ełk"]);
  });

  test("projected shapes come in degrees, and those that met still do", async () => {
    const [wide, narrow] = (await featuresOf(openPath(pathOf("bricks.shp")))).map(
      ({ geometry }) => geometry?.coordinates[0],
    );
    // On the central meridian, 5,500 km / 0.9996 of arc from the equator.
    expect(wide[0][0]).toBeCloseTo(15, 9);
    expect(wide[0][1]).toBeCloseTo(49.6525, 3);
    expect(wide).toContainEqual(narrow[0]);
    expect(wide).toContainEqual(narrow[3]);
  });

  test("an incomplete shapefile is refused", async () => {
    await expect(read(bytesOf("bricks.shp"))).rejects.toThrow(/without its .dbf/);
    const cut = { ...parts, "m/B.SHP": bytesOf("bricks.shp").subarray(0, 300) };
    await expect(read(zip(cut))).rejects.toThrow(/1 shape, but its .dbf file has 3 records/);
    await expect(read(bytesOf("bricks.dbf").subarray(0, 250))).rejects.toThrow(/incomplete dBase/);
  });

  test("TopoJSON becomes GeoJSON, of the layer that has the columns", async () => {
    const [first] = await featuresOf(openPath(pathOf("line.topojson")));
    expect(first).toMatchObject({
      id: 1,
      geometry: {
        coordinates: [
          [
            [0, 0],
            [0, 1],
            [1, 1],
            [1, 0],
            [0, 0],
          ],
        ],
      },
    });
    const layer = (key: string, count: number) => ({
      type: "GeometryCollection",
      geometries: Array.from({ length: count }, (_, k) => ({
        type: "Point",
        coordinates: [k, 0],
        properties: { [key]: k },
      })),
    });
    const file = strToU8(
      JSON.stringify({
        type: "Topology",
        arcs: [],
        objects: { states: layer("state", 1), counties: layer("county", 2) },
      }),
    );
    expect((await read(file))[0][0]).toBe("county");
    expect((await read(file, { wanted: ["state"] }))[0][0]).toBe("state");
    expect((await read(file, { sheet: "states" }))[0][0]).toBe("state");
  });
});
