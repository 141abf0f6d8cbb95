import { writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { csv, hourly } from "../tables.js";
import { expectSameFit, fitInNode, folderOf, visit } from "./visit.js";

const ROWS = hourly();
const FIT_SALES = "slowvary fit sales.csv --target sales --by hour --auto";

test("a workbook's second sheet, and a European CSV in two parts, fit as the plain CSV does", async () => {
  const reference = await fitInNode(FIT_SALES, { "sales.csv": csv(ROWS) });
  const workbook = await writeWorkbook([
    { sheet: "Cover", data: [["Sales by hour"]] },
    { sheet: "Figures", data: ROWS },
  ]).toBuffer();
  const user = await visit();
  await user.drop({ "sales.xlsx": workbook });
  await user.choose({ sheet: "Figures" });
  await user.settle();
  expect(await user.text("#reading")).toBe("sales.xlsx: 360 rows, 10 columns");
  await user.choose({ target: "sales", by: "hour" });
  await user.fit();
  expectSameFit(await user.model(), reference);

  const european = (rows: typeof ROWS): string => csv([ROWS[0], ...rows], ";").replaceAll(".", ",");
  await user.drop({ "a.csv": european(ROWS.slice(1, 101)), "b.csv": european(ROWS.slice(101)) });
  expect(await user.text("#reading")).toBe(
    "a.csv and 1 more file: 360 rows, 10 columns, separated by semicolons",
  );
  await user.fit();
  expectSameFit(await user.model(), reference);
});

test("a broken file is explained, and what was open stays open", async () => {
  const user = await visit();
  await user.settle();
  const before = [await user.text("#reading"), await user.text("#objective")];
  const workbook = await writeWorkbook(ROWS).toBuffer();
  const broken: [string, string | Uint8Array, RegExp][] = [
    ["empty.csv", "", /empty/],
    ["header.csv", "a,b\n", /no rows/],
    ["notes.txt", "Dear all\nSee the figures\nRegards\n", /only one column/],
    ["quote.csv", 'a,b\n1,2\n3,"4\n5,6\n', /row 3.*quot/],
    ["cut.xlsx", workbook.subarray(0, workbook.length / 2), /not a readable xlsx/],
    ["photo.png", await user.page.screenshot(), /not .*(text|table)|binary|image/],
  ];
  for (const [name, content, cause] of broken) {
    await user.drop({ [name]: content });
    const { files, ...others } = await user.mistakes();
    expect(files).toContain(name);
    expect(files).toMatch(cause);
    expect(others).toEqual({});
    expect([await user.text("#reading"), await user.text("#objective")]).toEqual(before);
  }
});

test("each mistake is explained beside its field, and loses no choices", async () => {
  const shops = ["Ash", "Elm", "Fir", "Oak", "Box", "Yew"];
  const rows = ROWS.map(([hour, ...rest], r) => [r === 0 ? "shop" : shops[+hour], ...rest]);
  rows[200][3] = "broken";
  const user = await visit();
  await user.drop({ "shops.csv": csv(rows) });
  await user.fit();
  expect(await user.mistakes()).toEqual({ target: "Choose the column to predict." });
  await user.choose({ target: "shop" });
  await user.fit();
  expect(await user.mistakes()).toEqual({ target: expect.stringContaining('"shop" holds text') });

  await user.choose({ target: "sales", by: "shop" });
  await user.page.getByRole("checkbox", { name: "x8" }).uncheck();
  await user.fit();
  expect(await user.mistakes()).toEqual({
    features: expect.stringMatching(/row 201, column "x2".*add "broken" to “Missing values”/),
  });
  await user.choose({ missing: "broken" });
  await user.fit();
  expect(await user.mistakes()).toEqual({ graph: expect.stringMatching(/"shop" are text/) });
  expect(await user.page.evaluate(() => document.activeElement!.id)).toBe("graph");

  await user.choose({ graph: "file" });
  await user.fit();
  expect(Object.keys(await user.mistakes())).toEqual(["graphFile"]);
  await user.attach("graphFile", "edges.csv", "from\nAsh\n");
  await user.fit();
  expect(await user.mistakes()).toEqual({ graphFile: expect.stringContaining("edges.csv") });
  const edges = "from,to\nAsh,Elm\nElm,Fir\nFir,Oak\nOak,Box\nBox,Yew\n";
  await user.attach("graphFile", "edges.csv", edges);
  await user.fit();

  expect(await user.mistakes()).toEqual({});
  const files = { "shops.csv": csv(rows), "edges.csv": edges };
  const line = "slowvary fit shops.csv --target sales --by shop --drop x8 --missing broken --auto";
  expectSameFit(await user.model(), await fitInNode(`${line} --graph edges.csv`, files));

  const places = `shop,x,y\n${shops.map((shop, k) => `${shop},${k * k},${k % 2}\n`).join("")}`;
  await user.choose({ graph: "knn", neighbours: "2" });
  await user.fit();
  expect(Object.keys(await user.mistakes())).toEqual(["x"]);
  await user.attach("coordinatesFile", "places.csv", places);
  await user.fit();
  expectSameFit(
    await user.model(),
    await fitInNode(`${line} --graph knn=2 --coordinates places.csv`, {
      ...files,
      "places.csv": places,
    }),
  );
});

test("a file that is saved again after it was chosen is asked for again", async () => {
  const path = join(folderOf({ "sales.csv": csv(ROWS) }), "sales.csv");
  const user = await visit();
  await user.page.setInputFiles("#files", path);
  await user.settle();
  await user.choose({ target: "sales", by: "hour" });
  await user.fit();
  writeFileSync(path, csv(ROWS.slice(0, -10)));

  // The sums are still there, so only the held-out score is lost.
  await user.choose({ "local-value": "1" });
  await user.settle();
  expect(await user.text("#status")).toBe("Proven optimal");
  expect(await user.text("#result .mistake")).toMatch(/"sales.csv" has changed/);
  await user.fit();
  expect(await user.mistakes()).toEqual({ files: expect.stringMatching(/has changed/) });

  await user.page.setInputFiles("#files", path);
  await user.settle();
  await user.fit();
  expect((await user.model()).rows.used).toBe(350);
});

test("hostile names stay text in the page, the report and the coefficients", async () => {
  const hostile = (mark: string): string => `</script><img src=x onerror=alert("${mark}")>`;
  const [target, by, label] = ["target", "by", "label"].map(hostile);
  const features = ROWS[0].slice(2).map((_, d) => (d % 2 ? `=cmd|${d}` : hostile(`${d}`)));
  const rows = [
    [by, target, ...features],
    ...ROWS.slice(1).map(([t, ...rest]) => [`${label}${t}`, ...rest]),
  ];
  const user = await visit();
  await user.drop({ [`${hostile("broken")}.csv`]: "" });
  expect((await user.mistakes()).files).toContain(hostile("broken"));
  await user.drop({ [`${hostile("file")}.csv`]: csv(rows) });
  await user.choose({ target, by, graph: "chain" });
  await user.fit();
  await user.choose({ "local-value": "8" });
  await user.settle();
  await user.press("Keep this fit to compare");

  expect(await user.text("#title")).toBe(`A model of ${target}`);
  expect(await user.text("#features")).toContain(features[0]);
  for (const page of [user.page, await user.openReport()]) {
    expect(await page.locator("main").textContent()).toContain(target);
    expect(await page.locator("main :is(img, script, [onerror])").count()).toBe(0);
  }
  const cells = Papa.parse<string[]>((await user.download("coefficients")).trim()).data;
  expect(cells.map(([, feature]) => feature)).toEqual(
    expect.arrayContaining([features[0], "'=cmd|1"]),
  );
  expect(cells.flat().filter((cell) => cell.startsWith("="))).toEqual([]);
});
