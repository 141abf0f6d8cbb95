import { readFileSync } from "node:fs";
import { InputError } from "@slowvary/problem";
import { parseHTML } from "linkedom";
import { fit, Model, type ModelData } from "slowvary";
import { describe, expect, test } from "vitest";
import { renderReport } from "../src/node/index.js";
import { sentences } from "../src/pictures/index.js";
import { BUDGETS, BY_SITE, HOSTILE, MATRICES, METHODS, SHAPES, SITES } from "./models.js";

const pageOf = async (model: ModelData, title?: string) =>
  parseHTML(await renderReport(model, { title })).document;
const texts = (page: Document, selector: string) =>
  Array.from(page.querySelectorAll(selector), ({ textContent }) => textContent!);
const rowsOf = (page: Document, table: string) =>
  Array.from(page.querySelectorAll(`.${table} tbody tr`), (row) =>
    Array.from(row.children, ({ textContent }) => textContent),
  );
const proofOf = (page: Document) =>
  Array.from(page.querySelectorAll("section"))
    .filter((section) => section.firstChild!.textContent === "What is proven")
    .flatMap((section) => Array.from(section.querySelectorAll("p"), (p) => p.textContent!));
const BROKEN = /NaN|undefined|\bnull\b|Infinity|\[object/;

const plain = await fit(SITES, { ...BY_SITE, ...BUDGETS });
const tuned = await SHAPES.tuned();

test("the sections come in order", async () => {
  expect(texts(await pageOf(tuned), "h1, h2")).toEqual([
    "A model of y by site",
    "What matters",
    "Which features matter where",
    "The baseline along the chain",
    "The main features along the chain",
    "Where features enter and leave",
    "How well it predicts",
    "The numbers by site",
    "How it was fitted",
    "What is proven",
    "Settings",
    "To reproduce the model",
  ]);
});

describe("the sentences", () => {
  test("tell the truth that made the data", async () => {
    const [subject, accuracy, features] = sentences(tuned);
    expect(subject).toMatch(/predicts y.*240 rows.*by site into 6 vertices.*on a chain/);
    expect(accuracy).toMatch(/^On held-out rows, R² is 0\.99\d and .* is 0\.[23]\d*\. For comp/);
    expect(features).toBe(
      "The model predicts y from sun, rain and wind. It uses 3 of 4 features, 2 at each vertex.",
    );
    expect(texts(await pageOf(tuned), "dd")).toEqual([
      expect.stringMatching(
        /^\+6\.[45]\d* for each 1 more\. Most at site 6 \(\+[89].*least at site 1/,
      ),
      expect.stringMatching(/^−[23]\.?\d* for each 1 more, used at site 1 to 3\./),
      expect.stringMatching(/^\+[12]\.?\d* for each 1 more, used at site 4 to 6\./),
    ]);
  });

  test("name a part of a date plainly", async () => {
    const dated = SITES.map(({ site, ...row }) => ({ ...row, sale: `2024-0${site}-15` }));
    const model = await fit(dated, { ...BUDGETS, target: "y", by: "sale:month" });
    expect(await renderReport(model)).toMatch(/Most at month 6[^]*grouped by month of sale /);
  });

  test("do not pass a training error off as held out", () => {
    expect(sentences(plain)[1]).toMatch(/^No rows were held out/);
  });

  test.each([
    ["optimal", 0, /^It is proven optimal: /],
    ["optimal", 9.91e-5, /^It is proven optimal, to a small tolerance.* 0\.01% lower/],
    ["optimal", 0.0301, /asked for, so it is not proven optimal.* 3\.1% lower/],
    ["time-limit", 0.00401, /^Time ran out, so it is not proven optimal.* 0\.41% lower/],
    ["cancelled", 0.6, /^The solve was stopped early, and the proof is weak.* 60% lower/],
    ["cancelled", null, /^Nothing was proven\. The solve was stopped early/],
    ["iteration-limit", null, /^Nothing was proven\. The solve ran out of iterations/],
  ] as const)("claim no more than was proven: %s, gap %s", (status, gap, claim) => {
    expect(sentences({ ...plain, status, gap })[3]).toMatch(claim);
  });
});

test("an open gap is explained as in the summary, and a closed one is not", async () => {
  const open = Model.load({ ...plain, status: "time-limit", bound: plain.objective / 2, gap: 0.5 });
  const [proof, advice] = proofOf(await pageOf(open));
  const meaning = /With the penalties counted as error.*can explain more than.*/.exec(proof)![0];
  expect(advice).toMatch(/^To narrow the gap, try a longer --time-limit/);
  expect(open.summary({ width: 1000 })).toContain(`${meaning} ${advice}`);
  expect(texts(await pageOf(plain), "p").join()).not.toMatch(/can explain|narrow the gap/);
});

test("the tuning names the method that stood in", async () => {
  const own = { ...tuned, validation: { ...tuned.validation!, standIn: undefined } };
  expect(texts(await pageOf(tuned), "p").join()).toContain('"fast" standing in for "exact"');
  expect(texts(await pageOf(own), "p").join()).not.toContain("standing in");
});

test.each(METHODS)("%s has a whole report, with a bound only if it proves one", async (method) => {
  const model = await fit(SITES, { ...BY_SITE, method, ridge: 30, timeLimit: 1 });
  const page = await pageOf(model);
  const proves = ["exact", "cutplane", "sparse-regression"].includes(method);
  const settings = Object.fromEntries(rowsOf(page, "settings"));
  expect(settings.method).toBe(method);
  expect("bound" in settings).toBe(proves);
  expect(["lasso" in settings, "local" in settings].map(Number)).toEqual(
    method.startsWith("sum") ? [1, 0] : [0, 1],
  );
  expect(proofOf(page)[0].startsWith("Nothing was proven")).toBe(!proves);
  expect(page.body.innerHTML.includes("each vertex's mean")).toBe(method !== "sparse-regression");
  expect(page.body.innerHTML).not.toMatch(BROKEN);
});

test.each(Object.entries(SHAPES))("%s: whole, light, and the same once saved", async (_, make) => {
  const model = await make();
  const html = await renderReport(model);
  expect(html).not.toMatch(BROKEN);
  expect(html.length).toBeLessThan(1e6);
  expect((await renderReport(JSON.parse(JSON.stringify(model)))) === html).toBe(true);
  expect(texts(parseHTML(html).document, "dt").length).toBe(new Set(model.support.flat()).size);
});

test("an empty model says so", async () => {
  const page = await pageOf(await SHAPES.empty());
  expect(texts(page, "main > p")[0]).toMatch(/^The model uses none of the 4 features/);
  expect(texts(page, "h2").join()).not.toMatch(/matter|features/);
});

test("hostile names and titles stay text", async () => {
  const html = await renderReport(await SHAPES.hostile(), { title: HOSTILE });
  const page = parseHTML(html).document;
  expect(html).not.toMatch(/<img|<\/?script/);
  expect(["\u001b", "\u202e"].filter((control) => html.includes(control))).toEqual([]);
  expect(texts(page, "h1")).toEqual([HOSTILE]);
  expect(texts(page, "dt")).toContain(HOSTILE);
});

test("the call shown for matrices reproduces the model", async () => {
  const model = await fit(MATRICES, { graph: "cycle", include: [2], scale: "vertex", refit: 0.5 });
  const [call] = texts(await pageOf(model), "pre");
  const again = await new Function("fit", "matrices", `return ${call.replace("await", "")}`)(
    fit,
    MATRICES,
  );
  expect([again.validation, again.coefficients]).toEqual([null, model.coefficients]);
});

test("a model from the first release has a report", async () => {
  const path = new URL("../../model/test/model-v1.json", import.meta.url);
  const page = await pageOf(Model.load(JSON.parse(readFileSync(path, "utf8"))));
  expect(page.body.innerHTML).not.toMatch(BROKEN);
  expect(page.body.textContent).toMatch(/saved without its options[^]*slowvary fit data.csv/);
});

test("a wrong model or option is refused by name", async () => {
  const refusal = (model: unknown, options?: object) =>
    renderReport(model as Model, options).catch(
      (error) => error instanceof InputError && error.message,
    );
  expect(await refusal({ ...plain, intercepts: [1] })).toMatch(/intercepts/);
  expect(await refusal(null)).toMatch(/model/);
  expect(await refusal(plain, { titel: "a" })).toMatch(/"titel"/);
  expect(await refusal(plain, { title: 3 })).toMatch(/title must be text/);
});
