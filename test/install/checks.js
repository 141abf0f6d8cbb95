// The tests that more than one way of installing must pass.
import { expect, test } from "vitest";
import { expectSmallOptimum, expectTrueSales } from "./answers.js";
import { csvOf, SALES_TO_FIT, SALES_TO_PREDICT, SMALL, SMALL_OPTIONS } from "./user/data.js";

const FIT = ["fit", "sales.csv", "--target", "sales", "--by", "hour", "--graph", "cycle"];

export async function gplPackages(project) {
  const licences = Object.entries(await project.licences());
  return licences.filter(([, licence]) => /GPL/i.test(JSON.stringify(licence))).map(([n]) => n);
}

/** `call(name, ...inputs)` runs a function of user/job.js, in Node or in a page. */
export function checkLibrary(call) {
  test("the library tunes, proves and predicts, on threads and the WASM kernel", async () => {
    const { result, seen } = await call("tuneAndPredict");
    expect(result.status).toBe("optimal");
    expectTrueSales(result.predictions);
    expect(seen.answers["tuning-worker"]).toBeGreaterThan(0);
    expect(seen.kernelCalls).toBeGreaterThan(0);
  });

  test("workers share a long proof and large matrices", async () => {
    const { seen } = await call("useOtherWorkers");
    expect(seen.answers["exact-worker"]).toBeGreaterThan(0);
    expect(seen.answers["moments-worker"]).toBeGreaterThan(0);
  });

  checkBackend(call, "highs");

  test("the backend ts finds the optimum", async () => {
    expectSmallOptimum((await call("useBackend", "ts")).result);
  });
}

export function checkBackend(call, backend) {
  test(`the backend ${backend} finds the optimum, and solves in its worker`, async () => {
    const { result, seen } = await call("useBackend", backend);
    expectSmallOptimum(result);
    expect(seen.answers[`${backend}-worker`]).toBeGreaterThan(0);
  });
}

export function checkCommand(project, ...flags) {
  const words = ["npx slowvary fit", ...flags].join(" ");
  test(`${words} saves a model and a report, on threads and the WASM kernel`, async () => {
    project.write("sales.csv", csvOf(SALES_TO_FIT));
    project.write("new.csv", csvOf(SALES_TO_PREDICT));
    const outputs = ["--json", "--out", "model.json", "--report", "report.html"];
    const limits = ["--threads", "2", "--time-limit", "60"];
    // Only supports that differ are tuned on threads.
    const budgets = ["--local", "2", "--global", "3,4,5", "--changes", "4,8", "--gap", "0.01"];
    const fit = () => project.command(...FIT, ...flags, ...budgets, ...limits, ...outputs);
    let { stdout, seen } = await fit();
    // On a busy machine, tuning may end before its worker has booted.
    for (let i = 0; i < 3 && !seen.answers["tuning-worker"]; i++) ({ stdout, seen } = await fit());

    expect(JSON.parse(stdout).status).toBe("optimal");
    expect(seen.answers["tuning-worker"]).toBeGreaterThan(0);
    expect(seen.kernelCalls).toBeGreaterThan(0);
    expect(project.read("report.html")).toMatch(/^<!doctype html>.*<svg.*>x7</is);

    const table = (await project.command("predict", "model.json", "new.csv")).stdout;
    const [, ...lines] = table.trim().split("\n");
    expectTrueSales(lines.map((line) => Number(line.split(",").at(-1))));
  });
}

/** An easy proof may need no backend, so this runs Algorithm 1, which always does. */
export function checkCommandOnGlpk(project) {
  test("npx slowvary fit --method cutplane --backend glpk finds the optimum", async () => {
    const rows = SMALL.vertices.flatMap(({ X, y }, t) => X.map((x, r) => ({ ...x, t, y: y[r] })));
    project.write("small.csv", csvOf(rows));
    const columns = { target: "y", by: "t", scale: "none", intercept: "none" };
    const options = { ...columns, ...SMALL_OPTIONS, method: "cutplane", backend: "glpk" };
    const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
    const result = JSON.parse(
      (await project.command("fit", "small.csv", ...flags, "--json")).stdout,
    );
    expectSmallOptimum(result);
    expect(result.settings.backend).toBe("glpk");
  });
}

/** `advice` is the package that brings GLPK to this kind of install. */
export function checkWithoutGlpk(project, advice) {
  test("no GPL package is installed, and --backend glpk says what to add", async () => {
    expect(await gplPackages(project)).toEqual([]);
    project.write("sales.csv", csvOf(SALES_TO_FIT));
    await expect(project.command(...FIT, "--backend", "glpk")).rejects.toMatchObject({
      code: 2,
      stderr: expect.stringContaining(`npm install ${advice}`),
    });
  });
}

/** Installs DuckDB, so it comes after the project's other checks. */
export function checkDuckDb(project) {
  test("DuckDB is not installed, and the command that the message gives adds it", async () => {
    project.write("sales.csv", csvOf(SALES_TO_FIT));
    const fit = () => project.command(...FIT, "--engine", "duckdb", "--json");
    const { code, stderr } = await fit().catch((error) => error);
    expect(code).toBe(2);
    await project.run([.../npm install \S+/.exec(stderr)[0].split(" "), "--prefer-offline"]);
    expect(JSON.parse((await fit()).stdout).rows.used).toBe(SALES_TO_FIT.length);
  });
}

const PAGE = { lib: ["es2022", "dom"], types: [] };
const NODE = { lib: ["es2022"], types: ["node"] };

/** Compiles under nodenext, with every declaration file checked. Returns the complaints. */
export function compile(project, file, globals = PAGE) {
  const compilerOptions = { strict: true, module: "nodenext", outDir: "compiled", ...globals };
  project.write("tsconfig.json", JSON.stringify({ compilerOptions, files: [file] }));
  return project.run(["npx", "--no", "tsc"]);
}

export function checkTypes(project) {
  test.each([
    ["a page", PAGE],
    ["Node", NODE],
  ])("the types hold under nodenext, with the globals of %s alone", async (_, globals) => {
    expect(await compile(project, "typed.ts", globals)).toBe("");
    expect(await project.run(["node", "compiled/typed.js"])).toBe("3.000\n");
  });
}
