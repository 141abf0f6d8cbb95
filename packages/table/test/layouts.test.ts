import { messagesOf } from "@slowvary/problem";
import { describe, expect, test } from "vitest";
import { gridOf } from "../src/files/batches.js";
import { frameTable, type FrameOptions } from "../src/files/frame.js";
import { distinctNames, openFile, tableOf, textOf, type Table } from "../src/index.js";

/** The header and the rows, each as its cells between bars, and all the warnings. */
async function linesOf(table: Table): Promise<{ lines: string[]; said: string }> {
  const lines = [table.columns.join("|")];
  for await (const { rows } of table.batches) {
    for (const row of rows) lines.push(table.columns.map((_, c) => textOf(row[c])).join("|"));
  }
  return { lines, said: messagesOf(table.warnings).join("\n") };
}

async function read(text: string, options: FrameOptions = {}, chunk = 11, name = "t.txt") {
  const bytes = Buffer.from(text);
  async function* stream() {
    for (let at = 0; at < bytes.length; at += chunk) yield bytes.subarray(at, at + chunk);
  }
  return linesOf(await tableOf(await openFile({ name, stream }, options), options));
}

const barred = (csv: string): string[] => csv.trim().replaceAll(",", "|").split("\n");
const WANTED = { wanted: ["y", "k"] };

describe("row names", () => {
  test.each([
    ['"k","y","z"\n"1",5,6,\n"2",5,7,\n', "1|5|6|"],
    ['"k","y","z"\n"14",5,6,1\n"3",5,7,2\n', "14|5|6|1"],
    ["k,y,z\n1,5,6,\n2,5,7,x\n", "1|5|6|"],
    ["k,y,z,\n1,5,6,1,\n2,5,7,2,\n", "1|5|6|1"],
    ['"k" "y" "z" \n"1" 5 6 1 \n"2" 5 7 2 \n', "1|5|6|1"],
    ["k,y,note\nFiat,5,6,\nFord,5,7,\n", "Fiat|5|6|"],
    ["k,y,z\n1,5,6,1\n2,5,7,2\nSource: a survey\n", "1|5|6|1"],
  ])("shift no column (%#)", async (text, first) => {
    const { lines } = await read(text, WANTED);
    expect(lines[0]).toMatch(/^column 1\|k\|y\|/);
    expect(lines[1]).toBe(first);
  });

  test("are not seen in rows that end in a separator", async () => {
    const plain = (text: string) => ({ lines: barred(text), said: "" });
    expect(await read("id,k,z\n1,5,6,\n2,5,7,\n")).toEqual(plain("id,k,z\n1,5,6\n2,5,7"));
    expect(await read("k,y\n1,5,\n2,6,\n", WANTED)).toEqual(plain("k,y\n1,5\n2,6"));
  });

  test("that are in doubt are announced, and names settle it", async () => {
    const text = "k,y,z\n1,5,6,\n2,5,7,\n";
    expect((await read(text, WANTED)).said).toMatch(/a cell more.*--column-names/);
    expect((await read("k,y,\n1,5,6\n2,5,7\n3,5,8\n")).said).toMatch(/a cell more/);
    const { lines } = await read(text, { columnNames: ["row", "k", "y", "z"] });
    expect(lines).toEqual(["row|k|y|z", "1|5|6|", "2|5|7|"]);
  });
});

describe("spaces", () => {
  test.each([
    ["k y\na 1\nb 2", "k,y\na,1\nb,2"],
    ["k  y\r\n a \t 1\r\nb 2  \r\n", "k,y\na,1\nb,2"],
    ['"k" "y"\n"7" "New York" 1\n"3" "a \\"b\\"" 2\n', 'column 1,k,y\n7,New York,1\n3,a "b",2'],
    ["   k    y\n0  a  1.5\n1  b  2.5\n", "column 1,k,y\n0,a,1.5\n1,b,2.5"],
    ["k     x     y\na   1.5\nb   2.5\n", "k,x,y\na,1.5,\nb,2.5,"],
    ["# k y\n1 2e-3\n2 4e-3\n", "k,y\n1,2e-3\n2,4e-3"],
    ["k x y\n1  2\n2 3 4\n3 4 5\n", "k,x,y\n1,,2\n2,3,4\n3,4,5"],
    [
      "A title\nk           x     y\n--------  ---  ----\nNew York        1.5\nOslo      2.0  12.5\nSource: a survey of ours\n",
      "k,x,y\nNew York,,1.5\nOslo,2.0,12.5",
    ],
    [
      "k   wind speed   y\na          1.5   2\nb          2.5   3\n",
      "k,wind speed,y\na,1.5,2\nb,2.5,3",
    ],
  ])("separate cells (%#)", async (text, csv) => {
    expect((await read(text, WANTED)).lines).toEqual(barred(csv));
  });

  test("within an unquoted label shift no column", async () => {
    await expect(read("k y\nZone 1 5\nZone 2 6\n", WANTED)).rejects.toThrow(/row 2.*in quotes/);
  });

  test("leave decimal commas whole, and need no names to look for", async () => {
    expect((await read("k x y\n1 2,5 3,5\n2 1,5 4,5\n", WANTED)).lines[1]).toBe("1|2,5|3,5");
    expect((await read("k x y\n1 2,5 3,5\n2 1,5 4,5\n")).lines[1]).toBe("1|2,5|3,5");
    expect((await read("k y\n1 2\n2 3\n")).lines).toEqual(["k|y", "1|2", "2|3"]);
  });

  test.each([
    ["city name\nNew York\nSan Jose\n", []],
    ["start time\n2024-01-01 10:00\n2024-01-02 11:00\n", []],
    ["zone name\nZone 1\nZone 2\n", ["zone name"]],
    ["A study of y by k\nk,y\nZone 1 east,2\nZone 2 east,3\n", ["k", "y"]],
  ])("stay within a cell (%#)", async (text, wanted) => {
    expect((await read(text, { wanted })).lines.at(-1)).toBe(barred(text).at(-1));
  });
});

describe("a header of several rows", () => {
  const BODY = "2024-01-01,1,2\n2024-01-02,3,4\n2024-01-03,5,6\n";
  test.each([
    ["Price,x,y\nTicker,a,a\nk,,\n", "k|x|y"],
    ["Ticker,a,a\nPrice,x,y\nk,,\n", "k|x|y"],
    [",x,y\n,mean,mean\nk,,\n", "k|x|y"],
    [",x,y\nk,,\n", "k|x|y"],
    [",2020,2020\n,x,y\nk,,\n", "k|x|y"],
    ["k,x,y\nTS,m,kg\n,Avg,Max\n", "k|x|y"],
    ["k,x,\n,low,high\n", "k|low|high"],
    ["k,x,x\nk,low,high\n", "k|low|high"],
  ])("%j names the columns alike, whatever is wanted", async (header, names) => {
    for (const wanted of [[], ["k", names.split("|")[2]]]) {
      const { lines, said } = await read(header + BODY, { wanted });
      expect(lines.slice(1)).toEqual(barred(BODY));
      expect(lines[0]).toBe(names);
      expect(said).toMatch(/as the header|units/);
    }
  });

  test("joins levels that do not tell the columns apart alone", async () => {
    const text = "P,x,x,y,y\nT,a,b,a,b\nk,,,,\n1,1,2,3,4\n2,5,6,7,8\n3,5,6,7,8\n";
    expect((await read(text, { wanted: ["y b", "k"] })).lines[0]).toBe("k|x a|x b|y a|y b");
  });
});

describe("no header", () => {
  test.each([
    "1,2.5,9\n2,1.5,3\n",
    "a,2024-01-01,7\nb,2024-01-02,3\n",
    "1 2.5 9\n2 1.5 3\n",
    "[[1,2.5,9],[2,1,3]]",
  ])("%j is refused, and read with names", async (text) => {
    await expect(read(text, WANTED)).rejects.toThrow(/no header.*--column-names/);
    const { lines, said } = await read(text, { ...WANTED, columnNames: ["k", "x", "y"] });
    expect([lines[0], lines.length, said]).toEqual(["k|x|y", 3, ""]);
    await expect(read(text, { columnNames: ["k", "y"] })).rejects.toThrow(/2 names.*3 columns/);
  });

  test("names are not for a file of objects", async () => {
    expect((await read('[{"a":1}]', { columnNames: ["k"] })).said).toMatch(/was ignored/);
  });

  test("years are names", async () => {
    expect((await read("c,2019,2020\na,1,2\nb,3,4\n", WANTED)).lines[0]).toBe("c|2019|2020");
  });
});

describe("subtotals", () => {
  const table = (...totals: string[]): string =>
    `k,g,x,y\n${totals[0]}a,1,1.5,10\nb,1,2.5,30\n${totals[1]}a,2,3,7\nb,2,5,2\nc,2,1,4\n${totals[2]}`;
  const ROWS = barred(table("", "", ""));

  test.each([
    ["", "Total,1,4,40\n", "Total,2,9,13\nTotal,,13,53\n"],
    ["", "One Total,,4,40\n", "Two Total,,9,13\nGrand Total,,13,53\nSource: us\n"],
    ["", ",Subtotal,,40\n", ",Subtotal,,13\n"],
    ["", "Zwischensumme,,4.0,20\n", "Zwischensumme,,9.0,4.33\n"],
    ["", "Average,1,2,20\n", "Average,2,3,4.33\n"],
    ["", "Total,1,4,40\n", "Total,2,9,13\nTotal,11,26,106\n"],
    ["Total,1,4,40\n", "Total,2,9,13\n", ""],
    ["All,,13,53\n", "", ""],
  ])("are skipped with a warning, unless all rows are asked for (%#)", async (...totals) => {
    const { lines, said } = await read(table(...totals));
    expect(lines).toEqual(ROWS);
    expect(said).toMatch(/skipped row.*--all-rows/);
    const text = table(...totals).replace("Source: us\n", "");
    expect(await read(text, { allRows: true })).toEqual({ lines: barred(text), said: "" });
  });

  test.each([
    ["", "Total,1,2,11\n", "Total,2,3,12\n"],
    ["", "", "Total,1,2,11\nTotal,2,3,12\n"],
    ["", "Total Recall,1,2,11\n", ""],
  ])("are not rows that are only called so (%#)", async (...totals) => {
    expect(await read(table(...totals))).toEqual({ lines: barred(table(...totals)), said: "" });
  });

  test("that do not add up are kept, but doubted", async () => {
    const { lines, said } = await read(table("", "Total,1,40,400\n", ""));
    expect(lines).toHaveLength(7);
    expect(said).toMatch(/read row 4 \("Total"\) as data/);
  });

  test("may first come after the sample", async () => {
    const group = (n: number): string => `${"a,2,3\n".repeat(n)}Subtotal,${2 * n},${3 * n}\n`;
    const { lines, said } = await read(`k,x,y\n${[5000, 4, 300].map(group).join("")}`, {}, 4096);
    expect(lines).toHaveLength(1 + 5304);
    expect(said).toMatch(/row 5002 .* and 2 rows like it/);
  });

  test("stay under the first edition of the rules", async () => {
    const text = table("", "Total,1,4,40\n", "Total,2,9,13\n");
    expect((await read(text, { rules: 1 })).lines).toEqual(barred(text));
  });
});

describe("a footer", () => {
  const TABLE = "k,g,x,y\n1,a,2,3\n2,b,4,5\n3,c,6,7\n";
  test.each([
    "Notes,see the annex",
    "Notes,see the annex,,\nCompiled in spring,,,",
    "Source: a survey, 2021",
    "Source: one, two, three, four",
    "Figures are rounded, so that, in places, sums, and means, differ",
    "1) provisional,revised in May\n2021 was a leap in the dark",
    "Last updated,2024-01-01,,",
    "Legend:\np,provisional\n:,not available",
  ])("%j is skipped with a warning", async (footer) => {
    const { lines, said } = await read(TABLE + footer);
    expect(lines).toEqual(barred(TABLE));
    expect(said).toMatch(/skipped rows? 5.*--all-rows/);
  });

  test.each(["Notes,a,1,2", "west,a,,", "west,a b c,NA,NA", "west,a,1,oops", "Source,a,1,"])(
    "%j is a row",
    async (row) => {
      const text = `k,g,x,y\neast,a,2,3\neast,b,4,5\neast,b,4,6\n${row}`;
      expect(await read(text)).toEqual({ lines: barred(text), said: "" });
    },
  );

  test("is not a row that is cut short, nor one in the middle", async () => {
    await expect(read(`${TABLE}4,d,8`)).rejects.toThrow(/row 5.*cut short/);
    await expect(read(`${TABLE}Notes,see it\n4,d,8,9`)).rejects.toThrow(/row 5.*cut short/);
  });

  test("of two cells stays under the first edition of the rules", async () => {
    expect((await read(`${TABLE}Notes,see it,,`, { rules: 1 })).lines).toHaveLength(5);
  });
});

test("a sheet's typed cells are framed as text is", async () => {
  const rows = [
    [null, "x", null],
    ["k", "low", "high"],
    ...[
      ["a", 0.1, 2],
      ["a", 0.2, 4],
      ["a Total", 0.1 + 0.2, 6],
    ],
    ...[
      ["b", 1, 2],
      ["b", 2, 5],
      ["b Total", 3, 7],
    ],
    ["Notes", "see the annex", null],
  ];
  const table = await frameTable({ warnings: [] }, gridOf(rows), { wanted: ["x low"] });
  expect((await linesOf(table)).lines).toEqual(
    barred("k,x low,x high\na,0.1,2\na,0.2,4\nb,1,2\nb,2,5"),
  );
});

describe("JSON", () => {
  test.each([
    '{"k":"a"}\r\n\r\n{"y":2,"k":"b"}',
    '{"k":"a","y":NaN}\n{"k":"b","y":2}\n',
    '# exported on Monday\n{"k":"a"}\n// {"k":"c"}\n{"y":2,"k":"b"}\n# the end',
    '// a, b\r\n\r\n["k","y"]\r\n["a",null]\r\n["b",2]',
    '["k","y"]\n["a",null]\n["b",2]\n',
    '[["k","y"],\n["a",null],\n["b",2]]',
    '{"columns":["k","y"],"index":[0,1],"data":[["a",null],["b",2]]}',
  ])("%j is a table", async (text) => {
    expect(await read(text)).toEqual({ lines: ["k|y", "a|", "b|2"], said: "" });
  });

  test("one line is a table if the name says so", async () => {
    expect((await read('{"k":1}\n', {}, 99, "t.ndjson")).lines).toEqual(["k", "1"]);
  });

  test.each(['Sales, 2024\n{"k":1}\n{"k":2}\n', "{'k': 1}\n{'k': 2}\n"])(
    "a bad first line is named, if the name says JSON Lines (%#)",
    async (text) => {
      await expect(read(text, {}, 99, "t.jsonl")).rejects.toThrow(/line 1, is not valid JSON/);
    },
  );

  test("lines are streamed", async () => {
    async function* stream() {
      for (;;) yield Buffer.from('{"a":1,"b":2,"c":3,"d":4,"e":5,"f":6}\n'.repeat(2000));
    }
    const { sample } = await tableOf(await openFile({ name: "endless", stream }, {}));
    expect(sample[0]).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test("a key that first comes far down is announced", async () => {
    const line = `${JSON.stringify({ ...Array(200).fill(1) })}\n`;
    const { said } = await read(`${line.repeat(2700)}{"late":1}`, {}, 65_536);
    expect(said).toMatch(/left out "late"/);
  });

  test.each([
    ['{"k":1}\n{"k":2}\n{"k":', /line 3, is not valid JSON/],
    ['{"k":1}\n{"k":2}\n7', /row 3.*must hold an object/],
    [`[{"k":${"[".repeat(9999)}${"]".repeat(9999)}}]`, /nested more than 500 deep/],
    [`{"k":1}\n{"k":${"[".repeat(9999)}${"]".repeat(9999)}}`, /nested more than 500 deep/],
  ])("that is broken gets a message (%#)", async (text, message) => {
    await expect(read(text, {}, 4096)).rejects.toThrow(message);
  });

  test("brackets in text are not nesting", async () => {
    expect((await read(`[{"k":"\\"${"[".repeat(600)}"}]`)).lines).toHaveLength(2);
  });
});

test("repeated names count on, past those that are taken", () => {
  expect(distinctNames(["a", "a (2)", "a", "a"])).toEqual(["a", "a (2)", "a (3)", "a (4)"]);
});
