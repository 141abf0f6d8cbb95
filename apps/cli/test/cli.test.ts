import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { seeded } from "@slowvary/reference";
import { csvLine } from "@slowvary/table";
import Papa from "papaparse";
import { Model } from "slowvary";
import { afterAll, expect, test } from "vitest";

const BIN = fileURLToPath(new URL("../bin/slowvary.js", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "slowvary-cli-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const run = (words: string, input = "") =>
  spawnSync(process.execPath, [BIN, ...words.split(" ")], {
    cwd,
    input,
    encoding: "utf8",
    env: { ...process.env, TZ: "America/New_York" },
  });
const save = (name: string, text: string) => writeFileSync(join(cwd, name), text);
const read = (name: string) => readFileSync(join(cwd, name), "utf8");

// y is 2x + 1 at 2 o'clock and 3x − 1 at 3. New York had no 2 o'clock on that day.
const lines = Array.from({ length: 40 }, (_, r) => {
  const [hour, x] = [2 + (r % 2), ((r * 7) % 11) - 5];
  return `2024-03-10 0${hour}:30,${x},${["=1+1", "b", "c"][r % 3]},${hour === 2 ? 2 * x + 1 : 3 * x - 1}\n`;
});
const HEADER = "when,x,note,y\n";
save("data.csv", HEADER + lines.join(""));
const COLUMNS = "--target y --by when:hour";
const WEIGHTS = "--local 1 --global 1 --changes 0 --ridge 1e-9 --smooth 0";
const fitted = run(`fit data.csv ${COLUMNS} ${WEIGHTS} --out model.json`);
const SLOPES = [2, 3].map((slope) => [expect.closeTo(slope, 6), 0, 0, 0]);

test("fit prints a summary, and saves a model", () => {
  expect([fitted.status, fitted.stderr]).toEqual([0, ""]);
  expect(fitted.stdout).toMatch(/^2 +2.00 +1.00\n3 +3.00 +-1.00$[^]*optimal/m);
  expect(Model.load(JSON.parse(read("model.json"))).coefficients).toEqual(SLOPES);
});

test("--json prints only the result, from standard input too", () => {
  const { stdout, stderr } = run(
    `fit - ${COLUMNS} ${WEIGHTS} --json --method cutplane --ridge 1`,
    `${read("data.csv")},1,b,2\n`,
  );
  expect(Model.load(JSON.parse(stdout))).toMatchObject({
    status: "optimal",
    vertices: ["2", "3"],
    rows: { used: 40, dropped: 1 },
    cuts: { count: expect.any(Number) },
  });
  expect(stderr).toMatch(/^warning: Dropped 1 row/);
});

test("predict prints the rows in order, with one more column", () => {
  const { stdout, stderr } = run(
    "predict model.json",
    'X;note;when\n-1,5;=cmd();2024-01-01 03:00\n2;"a\nb";2024-01-01 07:00\n',
  );
  const rows = Papa.parse<string[]>(stdout.trimEnd()).data;
  expect(rows).toEqual([
    ["X", "note", "when", "prediction"],
    ["-1,5", "'=cmd()", "2024-01-01 03:00", expect.any(String)],
    ["2", "a\nb", "2024-01-01 07:00", ""],
  ]);
  expect(Number(rows[1][3])).toBeCloseTo(-5.5, 6);
  expect(stderr).toMatch(/does not know.*"7"/);
});

test("text cannot run as a formula, and numbers stay numbers", () => {
  expect(csvLine(["=A1", " @x", "+1+1", "-a", "\tb", "a;=1", -1, "-2.5e3", "+4", "-", null])).toBe(
    `'=A1,' @x,'+1+1,'-a,"'\tb","a;=1",-1,-2.5e3,+4,-,\n`,
  );
});

test("coefficients come as a tidy table", () => {
  expect(run("coefficients model.json").stdout).toMatch(
    /^vertex,feature,coefficient\n2,\(intercept\),[\d.]+\n2,x,[\d.]+\n3,/,
  );
});

test("statistics of shards can be fitted together", () => {
  run(`statistics ${COLUMNS} --out a.json`, HEADER + lines.slice(0, 15).join(""));
  save("b.json", run(`statistics ${COLUMNS}`, HEADER + lines.slice(15).join("")).stdout);
  expect(JSON.parse(run(`fit a.json b.json ${WEIGHTS} --json`).stdout).coefficients).toEqual(
    SLOPES,
  );
});

test("a failed run leaves the output file untouched, and no draft behind", () => {
  save("kept.txt", "precious");
  save("late.csv", `${HEADER}${lines.join("").repeat(300)}2024-03-10 02:30,oops,b,1\n`);
  const before = readdirSync(cwd);
  for (const words of [`fit late.csv ${COLUMNS} ${WEIGHTS}`, "predict model.json late.csv"]) {
    expect(run(`${words} --out kept.txt`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('late.csv, row 12002, column "x"'),
    });
  }
  expect([read("kept.txt"), readdirSync(cwd)]).toEqual(["precious", before]);
});

test("fit tunes what is left out, and takes a comma list as a grid", () => {
  const { settings, validation } = JSON.parse(
    run(`fit data.csv ${COLUMNS} --ridge 1e-6,100 --json`).stdout,
  );
  expect(settings).toMatchObject({ local: 1, ridge: 1e-6 });
  expect(new Set(validation.search.map(({ ridge }) => ridge))).toEqual(new Set([1e-6, 100]));
  expect(run(`fit data.csv ${COLUMNS}`).stdout).toMatch(/Tested R² (1\.000|0\.99\d).*held-out/);
});

test.each([
  [`fit data.csv ${COLUMNS} --folds 1`, /--folds must be a whole number from 2/],
  [`fit data.csv ${COLUMNS} --refit 0`, /--refit must be/],
  [`fit data.csv ${COLUMNS} --ridge 1,x`, /--ridge must be.*"x"/],
  [`fit data.csv ${COLUMNS} ${WEIGHTS} --local -1`, /--local must be a whole number.*-1/],
  [`fit data.csv ${COLUMNS} ${WEIGHTS} --time-limit soon`, /--time-limit must be.*"soon"/],
  [`fit data.csv ${COLUMNS} ${WEIGHTS} --lokal 1`, /unknown option '--lokal'.*--local/],
  [`fit data.csv ${WEIGHTS}`, /--target/],
  [`fit none.csv ${COLUMNS} ${WEIGHTS}`, /none.csv: there is no such file/],
  [`fit data.csv ${COLUMNS} ${WEIGHTS} --out data.csv`, /also an input/],
  [`fit data.csv ${COLUMNS} ${WEIGHTS} --out no/model.json`, /folder does not exist/],
  ["predict data.csv model.json", /data.csv is not a saved model/],
])("%s: one line, and status 2", (words, message) => {
  const { status, stdout, stderr } = run(words);
  expect([status, stdout, stderr.trimEnd().split("\n").length]).toEqual([2, "", 1]);
  expect(stderr).toMatch(message);
});

/** Starts a fit on standard input, and presses Ctrl-C once `text` is taken in. */
async function interrupt(text: string, words: string, end: boolean) {
  const child = spawn(process.execPath, [BIN, "fit", ...words.split(" ")], { cwd });
  let stdout = "";
  child.stdout.on("data", (chunk) => (stdout += chunk));
  // The text is far larger than a pipe's buffer, so the write ends only once the command reads.
  await new Promise((resolve) => child.stdin.write(text, resolve));
  if (end) await new Promise((resolve) => setTimeout(resolve, 3000, child.stdin.end()));
  child.kill("SIGINT");
  const [status] = await once(child, "close");
  return { status, stdout };
}

test.skipIf(process.platform === "win32")(
  "Ctrl-C keeps the best model, if there is one yet",
  async () => {
    const random = seeded(1);
    const names = Array.from({ length: 150 }, (_, d) => `x${d}`);
    const noise = Array.from(
      { length: 400 },
      (_, r) => `${r % 10},${names.map(() => random.normal()).join()}\n`,
    );
    const text = `v,${names.join()}\n${noise.join("")}`;
    const hard =
      "--target x0 --by v --local 15 --global 40 --changes 60 --ridge 0.01 --smooth 0.01 --gap 0 --time-limit 100 --json";
    const solving = await interrupt(text, hard, true);
    expect([solving.status, JSON.parse(solving.stdout).status]).toEqual([0, "cancelled"]);
    expect(await interrupt(text, hard, false)).toEqual({ status: 130, stdout: "" });
  },
);
