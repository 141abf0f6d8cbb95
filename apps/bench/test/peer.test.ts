import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { designOf } from "../src/peer/design.js";
import { heldOutR2, splitTable } from "../src/peer/held-out.js";
import { csv, folderWith, hoursOn, range } from "./compare/helpers.js";

const MAIN = fileURLToPath(new URL("../dist/main.js", import.meta.url));

/** Ten days, of four times six hours. `gappy` is missing now and then, and `flat` never varies. */
const ROWS = range(240).map((r) => {
  const [part, x] = [r % 4, Math.sin(r)];
  return [hoursOn(r), part, x, r % 7 ? Math.cos(3 * r) : "", 0.1, 5 + (1 + part / 10) * x];
});
const TABLE = csv("when,part,x,gappy,flat,y", ROWS);
const UNDATED = TABLE.replace(/^[^,]*,/gm, "");

const split = (text: string) =>
  splitTable(join(folderWith({ "t.csv": text }), "t.csv"), { target: "y", by: "part" });

test("every fifth day is held out whole, or else a fifth of the rows", async () => {
  const heldIn = async (text: string) =>
    (await split(text)).rows.flatMap(({ held }, r) => (held ? [r] : []));
  expect(await heldIn(TABLE)).toEqual([...range(24, 96), ...range(24, 216)]);
  const scattered = await heldIn(UNDATED);
  expect(scattered).toHaveLength(48);
  expect(new Set(scattered.map((r) => r % 5)).size).toBe(5);
});

test("R² is that of the held-out rows, with the training mean for a missing prediction", async () => {
  const table = await split(
    csv(
      "when,part,x,y",
      range(5).flatMap((day) =>
        [1, 3].map((y) => [hoursOn(24 * day), 0, day + y, day === 4 ? 2 * y : y]),
      ),
    ),
  );
  // The held-out targets are 2 and 6, and the training mean is 2.
  expect(heldOutR2(table, [null, 5])).toBeCloseTo(1 - 1 / 8);
});

test("mgcv's features are complete, and standardised on the training rows alone", async () => {
  const { csv: text, width } = designOf(await split(TABLE));
  const [header, ...lines] = text.trim().split("\n");
  expect([header, width]).toEqual(["y,weight,held,vertex,x0,x1", 2]);
  const rows = lines.map((line) => line.split(",").map(Number));
  expect(rows.map((row) => [row[0], row[3]])).toEqual(ROWS.map((row) => [row[5], row[1]]));
  const training = rows.filter((row) => row[2] === 0);
  const mean = (term: (row: number[]) => number) =>
    training.reduce((sum, row) => sum + term(row), 0) / training.length;
  expect([mean((row) => row[4]), mean((row) => row[4] ** 2), mean((row) => row[5])]).toEqual(
    [0, 1, 0].map((value) => expect.closeTo(value, 5)),
  );
});

/** With an empty PATH, so that R is never found. */
function bench(...words: string[]) {
  const options = {
    cwd: folderWith({ "t.csv": TABLE }),
    env: { PATH: "" },
    encoding: "utf8",
  } as const;
  return spawnSync(process.execPath, [MAIN, ...words], options);
}

test("without R, it says so and measures slowvary", () => {
  const flags = "--target y --by part --local 1 --ridge 0.001 --smooth 0".split(" ");
  const { status, stdout } = bench("table", "t.csv", ...flags);
  expect(stdout).toMatch(/t\.csv, slowvary \| R² 1\.000, 1 feature, proven, [\d.]+ s/);
  expect(stdout).toContain("t.csv, mgcv | not run: R with mgcv is not installed");
  expect(status).toBe(0);
});

test("a wrong column is an error, and a missing data set is not", () => {
  expect(bench("table", "t.csv", "--target", "z")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: .*"z"/),
  });
  expect(bench("speed", "tables").stdout.match(/in the --data folder/g)).toHaveLength(12);
});

test("the deviance explained is against the held-out rows' own share, or rate", async () => {
  const cells = (day: number) =>
    [0, 1].map((k) => [hoursOn(24 * day), day + k, 1 + 2 * k, ["no", "yes"][k], 2 * k + day]);
  const path = join(
    folderWith({ "t.csv": csv("when,x,size,y,n", range(5).flatMap(cells)) }),
    "t.csv",
  );
  const outcomes = await splitTable(path, { target: "y", auto: true });
  expect(heldOutR2(outcomes, [0.2, 0.9])).toBeCloseTo(1 - Math.log(0.8 * 0.9) / Math.log(0.25));
  expect(designOf(outcomes).csv).toMatch(/^y,weight,held,vertex,weekday,month,hour,trend,x0/);

  // The held-out counts are 4 and 6, and at their own rate would be 2.5 and 7.5.
  const counts = await splitTable(path, { target: "n", family: "poisson", exposure: "size" });
  const deviance = (a: number, b: number) => 4 * Math.log(4 / a) + 6 * Math.log(6 / b) + a + b - 10;
  expect(heldOutR2(counts, [3, 6])).toBeCloseTo(1 - deviance(3, 6) / deviance(2.5, 7.5));
  expect(designOf(counts).width).toBe(2);
});
