import { spawn } from "node:child_process";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseHTML } from "linkedom";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { csv, folderWith, hoursOn, range } from "./helpers.js";

const MAIN = fileURLToPath(new URL("../../dist/main.js", import.meta.url));

/** `interruptAt` is the progress line at which the user presses Ctrl-C. */
function compare(cwd: string, words: string[], interruptAt?: RegExp) {
  const child = spawn(process.execPath, [MAIN, "compare", ...words], { cwd });
  const heard = { out: "", err: "" };
  child.stdout.on("data", (text) => (heard.out += text));
  child.stderr.on("data", (text) => {
    heard.err += text;
    if (interruptAt?.test(heard.err) && !child.killed) child.kill("SIGINT");
  });
  return new Promise<typeof heard & { status: number | null }>((resolve) =>
    child.on("close", (status) => resolve({ ...heard, status })),
  );
}

const read = (folder: string, name: string): string =>
  readFileSync(join(folder, "out", name), "utf8");
const resultsIn = (folder: string) => JSON.parse(read(folder, "results.json"));
const csvIn = (folder: string, name: string) =>
  Papa.parse(read(folder, name).trim(), { header: true }).data;

/** y = 2x exactly, at two shops. */
const SALES = csv(
  "when,shop,x,noise,y",
  range(100).map((r) => [hoursOn(24 * r), r % 2, r % 7, (r * r) % 11, 2 * (r % 7)]),
);
const TABLE = ["sales.csv", "--target", "y", "--by", "shop", "--drop", "when", "--out", "out"];
const method = (body: string): string => `export default { fit({ vertices }) { ${body} } };`;
const slope = (b: number): string =>
  `return { coefficients: vertices.map(() => [${b}, 0]), intercepts: [0, 0] };`;

test("a user's file and method give every output, with seeds, versions and hardware", async () => {
  const folder = folderWith({ "sales.csv": SALES, "half.mjs": method(slope(1)) });
  const run = await compare(folder, [...TABLE, "--methods", "exact,half.mjs", "--seeds", "2"]);
  expect(run.status, run.err).toBe(0);
  expect(run.out).toMatch(/\| exact +\| 2 optimal +\| +1\.0000 /);

  const { trials, seeds, environments } = resultsIn(folder);
  expect(seeds).toEqual([0, 1]);
  expect(environments[0].versions.node).toBe(process.versions.node);
  expect(Object.values(environments[0].versions).slice(2)).not.toContain("unknown");
  // The last 20 days hold x = 0 to 6 three times, less one 2: Σx = 61 and Σx² = 269.
  const r2 = 1 - 269 / (4 * (269 - 61 ** 2 / 20));
  expect(trials[1].metrics.testR2).toBeCloseTo(r2, 12);

  const rows = csvIn(folder, "trials.csv");
  expect(rows.map((row) => `${row.method} ${row.seed}`)).toEqual([
    ...["exact 0", "half.mjs 0", "exact 1", "half.mjs 1"],
  ]);
  expect(Number(rows[1].testR2)).toBeCloseTo(r2, 12);
  expect(Number(csvIn(folder, "summary.csv")[1]["testR2.mean"])).toBeCloseTo(
    (r2 + trials[3].metrics.testR2) / 2,
    12,
  );

  const { document } = parseHTML(read(folder, "plots.html"));
  expect(document.querySelector("figure").querySelectorAll("circle")).toHaveLength(4);
  expect(document.body.textContent).toContain(environments[0].hardware);
});

test("a throw, a crash, a bad model and an endless loop are each a row", async () => {
  const methods = {
    "throws.mjs": method(`throw new Error("=1+1 <img src=x> \\x1b[31m");`),
    "exits.mjs": method("process.exit(7);"),
    "short.mjs": method("return { coefficients: [], intercepts: [0, 0] };"),
    "right.mjs": method(slope(2)),
  };
  const folder = folderWith({ "sales.csv": SALES, "loops.mjs": method("for (;;);"), ...methods });
  const run = await compare(folder, [...TABLE, "--methods", Object.keys(methods).join()]);
  expect(run.status).toBe(0);
  const rows = csvIn(folder, "trials.csv");
  expect(rows.map(({ status }) => status)).toEqual(["failed", "failed", "failed", "done"]);
  expect(rows[1].message).toMatch("exited with status 7");
  expect(rows[2].message).toMatch("coefficients[0]");

  // The message stays text in a spreadsheet, a browser and a terminal.
  expect(rows[0].message).toMatch(/^'=1\+1/);
  const { document } = parseHTML(read(folder, "plots.html"));
  expect(document.querySelector("img")).toBeNull();
  expect(document.body.textContent).toContain("<img src=x>");
  expect(run.out + run.err).not.toContain("\x1b");

  const looping = await compare(folder, [...TABLE, "--methods", "loops.mjs", "--timeout", "1"]);
  expect(looping.status).toBe(1);
  expect(resultsIn(folder).trials).toMatchObject([{ status: "timed-out" }]);
});

test("a run resumes after Ctrl-C and a torn line, but not with other data or code", async () => {
  const waits = `import { existsSync } from "node:fs";
    ${method(`while (!existsSync("go")); ${slope(2)}`)}`;
  const folder = folderWith({ "sales.csv": SALES, "a.mjs": method(slope(1)), "b.mjs": waits });
  const words = [...TABLE, "--methods", "a.mjs,b.mjs"];
  const started = async (): Promise<string[]> =>
    (await compare(folder, words)).err.match(/\w\.mjs(?=: )/g) ?? [];

  expect((await compare(folder, words, /\[2\/2\]/)).status).toBe(130);
  expect(read(folder, "plots.html")).toContain("Incomplete: 1 of 2 trials.");
  appendFileSync(join(folder, "out", "journal.jsonl"), '{"key":"cut sho');
  writeFileSync(join(folder, "go"), "");
  expect(await started()).toEqual(["b.mjs"]);
  expect(resultsIn(folder).trials).toHaveLength(2);

  writeFileSync(join(folder, "a.mjs"), method(slope(3)));
  expect(await started()).toEqual(["a.mjs"]);
  writeFileSync(join(folder, "sales.csv"), `${SALES}\n${hoursOn(2400)},0,1,1,2`);
  expect(await started()).toEqual(["a.mjs", "b.mjs"]);
});

test("the manual's method and data set run, and each backend is a contender", async () => {
  const page = readFileSync(new URL("../../../../docs/comparison.md", import.meta.url), "utf8");
  const [means, waves] = [...page.matchAll(/```mjs\n(.*?)```/gs)].map(([, code]) => code);
  const folder = folderWith({ "means.mjs": means, "waves.mjs": waves });
  const contenders = ["--methods", "exact,means.mjs", "--backends", "glpk,ts"];
  expect((await compare(folder, ["waves.mjs", ...contenders, "--out", "out"])).status).toBe(0);
  const { trials } = resultsIn(folder);
  expect(trials.map(({ contender, metrics }) => [contender, metrics.withinR2])).toEqual([
    ["exact on glpk", expect.closeTo(1, 2)],
    ["exact on ts", expect.closeTo(1, 2)],
    ["means.mjs", expect.closeTo(0, 10)],
  ]);
});

test.each([
  [["swep"], /"swep" is neither a file nor one of default, sweep/],
  [["default", "--methods", "exakt"], /no method "exakt"/],
  [["default", "--local", "3"], /sets local itself/],
  [["default", "--seeds", "0"], /whole number from 1/],
  [["housing", "--data", "."], /housing.*published at https/],
  [["sales.csv"], /with --target/],
  [["sales.csv", "--target", "price"], /"price"/],
  [["default", "--out", "."], /not a comparison's/],
])("bad input gets one message: %j", async (words, message) => {
  const folder = folderWith({ "sales.csv": SALES, "results.json": "mine" });
  const { status, err } = await compare(folder, words);
  expect([status, err]).toEqual([2, expect.stringMatching(message)]);
  expect(err).not.toMatch(/^\s+at /m);
  expect(readFileSync(join(folder, "results.json"), "utf8")).toBe("mine");
});
