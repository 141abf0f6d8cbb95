import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import type { ModelData } from "slowvary";
import { describe, expect, test } from "vitest";
import { siteTable, workspace } from "./command.js";

const { cwd, read, save, shell } = workspace();
const FIT = "--target y --by site --threads 1";
const FIXED = "--local 2 --global 3 --changes 2 --ridge 5 --smooth 1";

save("data.csv", siteTable());
save("-my data/edges", "from,to\n1,2\n1,3\n1,4\n");
save("-my data/it's 2024.csv", siteTable());
const NAMES = [
  "-site",
  "lon",
  "lat",
  "w",
  "a, b",
  "it's $(touch run) `touch run`",
  "tab\tstop!",
  "</script>",
];
save("odd.csv", siteTable(NAMES.map((name) => `"${name}"`).join()));

/** All of a model but how it came about. */
const essence = ({
  objective,
  bound,
  vertices,
  edges,
  features,
  coefficients,
  intercepts,
  settings,
}: ModelData) => ({
  ...{ objective, bound, vertices, edges, features, coefficients, intercepts },
  settings: { ...settings, threads: 0 },
});

/** Fits, and then runs each command that the report prints. */
async function repeat(words: string, variables = {}, before = "") {
  const first = await shell(
    `${before} slowvary fit ${words} --json --report again.html`,
    variables,
  );
  expect(first.status, first.stderr).toBe(0);
  const models: ModelData[] = [JSON.parse(first.stdout)];
  const { document } = parseHTML(read("again.html"));
  for (const { textContent } of Array.from(document.querySelectorAll("pre"))) {
    const { status, stdout, stderr } = await shell(`${before} ${textContent} --json --threads 1`);
    expect(status, stderr).toBe(0);
    models.push(JSON.parse(stdout));
  }
  expect(models.length).toBe(models[0].validation ? 3 : 2);
  for (const model of models.slice(1)) expect(essence(model)).toEqual(essence(models[0]));
  expect([models[1].validation, models.at(-1)!.validation]).toEqual([null, models[0].validation]);
  return models[0];
}

describe.skipIf(process.platform === "win32")("the report's commands reproduce the model", () => {
  test.each([
    "--weights w --categorical code --missing -99 --coordinates lon,lat --graph knn=1 --seed 4 --folds 3",
    `${FIXED} --method cutplane --mu 0.1 --backend ts --gap 0.01 --scale vertex --drop lon,lat,w`,
    "--method fast --preset paper --prefer best --include rain --intercept smooth --split forward",
    `${FIXED} --method heuristic --refit 0.1 --graph cycle --features sun,rain --intercept none`,
    "--method sparse-regression --local 1,2 --by code:bins=2",
    "--method sum-of-norms-l1 --smooth 1",
    "--method sum-of-norms-l2 --smooth 1 --lasso 0.5 --max-iterations 7",
  ])("%s", (words) => repeat(`data.csv ${FIT} ${words}`));

  test("from awkward file names", () =>
    repeat(`"./-my data/it's 2024.csv" data.csv ${FIT} ${FIXED} --graph "./-my data/edges"`));

  test("from a pipe", () => repeat(`${FIT} ${FIXED}`, {}, "cat data.csv |"));

  test("from saved statistics", async () => {
    await shell("slowvary statistics data.csv --target y --by site --out sums.json");
    await repeat(`sums.json ${FIXED} --drop lon`);
  });

  test("from names that a shell would split or run", async () => {
    const [BY, , , , A, B, C, Y] = NAMES;
    const words = `odd.csv --target "$Y" --by "$BY" --features "$A" --features "$B" --features "$C"`;
    const model = await repeat(`${words} ${FIXED}`, { BY, A, B, C, Y });
    expect([model.features.length, existsSync(join(cwd, "run"))]).toEqual([3, false]);
  });

  test("without giving away an absolute path", async () => {
    save("titled.csv", `A title\n${siteTable()}`);
    const model = await repeat(`"$FOLDER/titled.csv" ${FIT} ${FIXED}`, { FOLDER: cwd });
    expect(model.warnings.join()).toContain("titled.csv");
    expect(JSON.stringify(model) + read("again.html")).not.toContain(cwd);
  });
});

describe.skipIf(process.platform === "win32")("writing a report", () => {
  test("fit --report and the report command give the same page", async () => {
    const { status, stdout } = await shell(`set -e
      slowvary fit data.csv ${FIT} ${FIXED} --out model.json --report fit.html > summary.txt
      slowvary report model.json --out titled.html --title "Sun & rain"
      slowvary report model.json`);
    expect([status, stdout === read("fit.html")]).toEqual([0, true]);
    expect(read("summary.txt")).toMatch(/^y by site/);
    expect(read("titled.html")).toContain("<h1>Sun &amp; rain</h1>");
  });

  test.each([
    [`fit data.csv ${FIT} --report data.csv`, /also an input/],
    [`fit data.csv ${FIT} --report no/report.html`, /folder does not exist/],
    [`fit data.csv ${FIT} --report same --out ./same`, /--out and --report both name it/],
    ["report data.csv", /data.csv is not a saved model/],
  ])("%s: one line, and status 2", async (words, message) => {
    const { status, stdout, stderr } = await shell(`slowvary ${words}`);
    expect([status, stdout, stderr.trimEnd().split("\n").length]).toEqual([2, "", 1]);
    expect(stderr).toMatch(message);
  });
});
