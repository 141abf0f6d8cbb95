import { fit, InputError } from "slowvary";
import { describe, expect, test } from "vitest";
import { dataOptionsOf, NO_CHOICES, readOptionsOf, usualGrouping } from "../src/form/choices.js";
import type { Choices } from "../src/form/choices.js";
import { Form } from "../src/form/form.js";
import { inPageWords } from "../src/form/messages.js";
import { widthCaution } from "../src/form/mistakes.js";
import { previewFiles } from "../src/worker/preview.js";
import { inProcess } from "./library.js";

const VALUES = { local: 1, global: 1, changes: 0, ridge: 1, smooth: 1 };

function fileOf(header: string, row: (n: number) => string, count = 40, name = "t.csv"): File {
  return new File([[header, ...Array.from({ length: count }, (_, n) => row(n))].join("\n")], name);
}

async function opened(file: File, choices: Partial<Choices> = {}): Promise<Form> {
  const form = new Form(inProcess(), () => undefined);
  await form.openFiles([file]);
  form.choose(choices);
  await form.rereading;
  return form;
}

test("the preview gives each column's kind, first values and missing cells", async () => {
  const file = fileOf("id;day;price;shop;open;blank", (n) =>
    [
      n + 1,
      `${13 + (n % 9)}.01.2024`,
      ["1,5", "2,5", "NA", "-200"][n % 4],
      "AB"[n % 2],
      "yes",
      "",
    ].join(";"),
  );
  const { rows, separator, columns } = await previewFiles([file], { missing: ["-200"] });
  expect([rows, separator]).toEqual([40, ";"]);
  expect(columns).toMatchObject([
    { name: "id", kind: "number", usual: false },
    { name: "day", kind: "date", usual: false },
    { kind: "number", usual: true, mean: 2, missing: 20, first: ["1,5", "2,5", "NA", "-200"] },
    { kind: "text", usual: true, levels: 2, first: ["A", "B"] },
    { kind: "boolean", usual: true },
    { kind: "empty", usual: false },
  ]);
});

test.each([
  ["2024-01-2#", "month"],
  ["2#.01.2024", "month"],
  ["2#.01.24", "month"],
  ["2024-01-2# 00:00", "month"],
  ["2024-01-31 1#:00", "hour"],
  ["1#.00.00", "hour"],
  ["#:00 PM", "hour"],
])("a column of dates like %s starts out grouped by %s", async (pattern, grouping) => {
  const file = fileOf("when,y", (n) => `${pattern.replace("#", `${1 + (n % 8)}`)},${n % 7}`);
  const { columns } = await previewFiles([file], {});
  expect(columns.map(usualGrouping)).toEqual([grouping, ""]);
});

test("a comma separates spellings of missing, except between digits", () => {
  const { missing } = readOptionsOf({ ...NO_CHOICES, missing: "-200,0, n/k,?; 99 ," });
  expect(missing).toEqual(["-200,0", "n/k", "?", "99"]);
});

describe("a refusal of the library lands beside the field that mends it, with no flag in it", () => {
  const plain = fileOf("y,x,g", (n) => `${n % 7},${n % 5},${n % 3}`);
  const cases: [string, File, Partial<Choices>][] = [
    ["graph", fileOf("y,x,g", (n) => `${n % 7},${n % 5},${"AB"[n % 2]}`), { by: "g" }],
    [
      "grouping",
      fileOf("y,x,g", (n) => `${n % 7},${n % 5},${"AB"[n % 2]}`),
      { by: "g", grouping: "hour" },
    ],
    [
      "dateOrder",
      fileOf("y,x,g", (n) => `${n % 7},${n % 5},0${1 + (n % 4)}/05/2020`),
      { by: "g", grouping: "month" },
    ],
    ["decimal", fileOf("y;x", (n) => `${n % 7};${1 + (n % 5)},234`), {}],
    ["features", fileOf("y,x", (n) => `${n % 7},${n === 30 ? "oops" : n % 5}`), {}],
    ["target", fileOf("y,x", (n) => `${n === 30 ? "oops" : n % 7},${n % 5}`), {}],
    ["weights", fileOf("y,x,w", (n) => `${n % 7},${n % 5},${(n % 3) - 1}`), { weights: "w" }],
    ["graphFile", plain, { by: "g", graph: "file", graphFile: new File([""], "edges.csv") }],
    [
      "coordinatesFile",
      plain,
      { by: "g", graph: "knn", coordinatesFile: new File(["g\n0"], "at.csv") },
    ],
  ];
  test.each(cases)("%s", async (field, file, choices) => {
    const form = await opened(file, { target: "y", ...choices });
    const before = form.choices;
    const { rows, graph } = form.submit()!.options;
    await fit(file, { ...rows, ...graph, ...VALUES }).catch((error) => form.reopen(error));
    expect(form.mistakes).toEqual({ [field]: expect.not.stringMatching(/--[a-z]/) });
    expect(form.choices).toBe(before);
  });
});

test("an unknown encoding, and bins of text, are explained beside their fields", async () => {
  const file = fileOf("y,x,g", (n) => `${n % 7},${n % 5},${"AB"[n % 2]}`);
  const form = await opened(file, { encoding: "klingon" });
  expect(form.mistakes).toEqual({ encoding: expect.stringContaining('"klingon"') });
  form.choose({ encoding: "", target: "y", by: "g", grouping: "bins" });
  await form.rereading;
  expect(form.submit()).toBeUndefined();
  expect(form.mistakes).toEqual({ grouping: expect.stringContaining("Bins are of numbers") });
});

test("an error is placed and advised on by its code and option, whatever its words", () => {
  const form = new Form(inProcess(), () => undefined);
  form.reopen(
    new InputError("Hm.", { code: "unclear-spelling", option: "decimal", advice: "Ho." }),
  );
  expect(form.mistakes).toEqual({ decimal: "Hm. Choose a “Decimal mark”." });
});

test("a flag within the user's own text is left alone", () => {
  expect(inPageWords({ message: '"a --by b" is wrong for --by.' })).toBe(
    '"a --by b" is wrong for “A model for each”.',
  );
});

test("a corrected file keeps every choice, and another file only those that still apply", async () => {
  const file = fileOf("y,x,z,g", (n) => `${n % 7},${n % 5},${n % 2},${n % 3}`);
  const chosen = {
    target: "y",
    by: "g",
    graph: "knn",
    missing: "4",
    ticked: new Map([["z", false]]),
  };
  const form = await opened(file, chosen);
  await form.openFiles([file]);
  expect(form.choices).toEqual({ ...NO_CHOICES, ...chosen });
  await form.openFiles([fileOf("y,z,h", (n) => `${n % 7},${n % 5},${n % 3}`, 40, "other.csv")]);
  expect(form.choices).toEqual({ ...NO_CHOICES, target: "y" });
});

test("a column with a role is no feature, unless it is cut into groups and ticked", async () => {
  const file = fileOf("y,x,g,w,lon,lat", (n) => [7, 5, 3, 2, 4, 6].map((k) => n % k).join());
  const { columns } = await previewFiles([file], {});
  const featuresWith = (change: Partial<Choices>): unknown =>
    dataOptionsOf({ ...NO_CHOICES, target: "y", by: "g", weights: "w", ...change }, columns).rows
      .features;
  const ticked = new Map([["g", true]]);
  expect(featuresWith({ ticked })).toEqual(["x", "lon", "lat"]);
  expect(featuresWith({ ticked, grouping: "bins" })).toEqual(["x", "g", "lon", "lat"]);
  expect(featuresWith({ graph: "knn", x: "lon", y: "lat" })).toEqual(["x"]);
});

test("with auto a date is ticked, and one that is cleared gives no calendar terms", async () => {
  const file = fileOf("y,x,day", (n) => `${n % 7},${n % 3},2024-01-${10 + (n % 20)}`);
  const rowsWith = async (choices: Partial<Choices>) =>
    (await opened(file, { target: "y", ...choices })).submit()!.options.rows;
  expect((await rowsWith({})).features).toEqual(["x", "day"]);
  expect((await rowsWith({ auto: false })).features).toEqual(["x"]);
  const cleared = await rowsWith({ ticked: new Map([["day", false]]) });
  expect(cleared).toMatchObject({ features: ["x"], drop: ["day"] });
});

test("hundreds of features get a caution before the fit, counting the levels of a text", async () => {
  const names = Array.from({ length: 10 }, (_, c) => `c${c}`);
  const row = (n: number) => [n % 7, ...names.map((_, c) => `v${(n + c) % 25}`)].join();
  const { choices, preview } = await opened(fileOf(`y,${names}`, row, 500), { target: "y" });
  expect(widthCaution(choices, preview!.columns)).toMatch(/about 250 features.*tick fewer/);
  expect(widthCaution(choices, preview!.columns.slice(0, 4))).toBeUndefined();
});

test.each<[string, (n: number) => string, Partial<Choices>, object | undefined]>([
  ["two words", (n) => ["Left", "stayed", "LEFT", ""][n % 4], {}, { family: "binomial" }],
  ["a late second value", (n) => `${Number(n > 4990)}`, {}, { family: "binomial" }],
  ["a late third value", (n) => `${n > 4990 ? 2 : n % 2}`, {}, undefined],
  ["two numbers, as asked", (n) => `${n % 2}`, { family: "gaussian" }, { family: "gaussian" }],
  [
    "counts",
    (n) => `${n % 5}`,
    { family: "poisson", exposure: "size", positive: "1" },
    { family: "poisson", exposure: "size" },
  ],
])("the family of a target with %s", async (_, target, choices, family) => {
  const file = fileOf("x,size,y", (n) => `${Math.sin(n)},${1 + (n % 3)},${target(n)}`, 5000);
  const { options } = (await opened(file, { target: "y", ...choices })).submit()!;
  expect(options.family).toEqual(family);
  expect(options.rows.features).toEqual(choices.exposure ? ["x"] : ["x", "size"]);
});
