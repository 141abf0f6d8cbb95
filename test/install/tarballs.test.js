import { beforeAll, describe, expect, test } from "vitest";
import { smallCost } from "./answers.js";
import {
  checkBackend,
  checkCommand,
  checkCommandOnGlpk,
  checkDuckDb,
  checkLibrary,
  checkWithoutGlpk,
  gplPackages,
} from "./checks.js";
import { Project, tarball, usualTarballs } from "./project.js";
import { entriesOf, published } from "../../scripts/workspace.js";

describe("the tarballs", () => {
  const project = new Project("plain");
  beforeAll(() => project.install(...usualTarballs));

  checkWithoutGlpk(project, "@slowvary/master-glpk");
  checkCommand(project);
  checkLibrary((...call) => project.call("job.js", ...call));
  checkDuckDb(project);
});

describe("the tarballs with master-glpk", () => {
  const project = new Project("glpk");
  beforeAll(() => project.install(...usualTarballs, tarball("@slowvary/master-glpk")));

  test("glpk.js is the one GPL package", async () => {
    expect(await gplPackages(project)).toEqual(["glpk.js"]);
  });

  test("every entry of every package loads", async () => {
    const entries = [...published.keys()].flatMap(entriesOf).map(({ specifier }) => specifier);
    const code = `for (const entry of ${JSON.stringify(entries)})
      if (Object.keys(await import(entry)).length > 0) console.log(entry);`;
    const loaded = await project.run(["node", "--input-type=module", "--eval", code]);
    expect(loaded.trim().split("\n")).toEqual(entries);
  });

  checkCommand(project, "--backend", "glpk");
  checkCommandOnGlpk(project);
  checkBackend((...call) => project.call("job.js", ...call), "glpk");
});

describe("the oracle alone", () => {
  const project = new Project("oracle");
  const names = ["@slowvary/linalg", "@slowvary/oracle", "@slowvary/problem"];
  beforeAll(() => project.install(...names.map(tarball)));

  test("brings no solver, nor any other package", async () => {
    expect(Object.keys(await project.licences()).sort()).toEqual(names);
  });

  test.each([
    [0, 3],
    [5, 5],
  ])("gives the cost of features %i and %i, on the WASM kernel", async (a, b) => {
    const { result, seen } = await project.call("oracle.js", "costOf", a, b);
    expect(result).toBeCloseTo(smallCost(a, b), 8);
    expect(seen.kernelCalls).toBeGreaterThan(0);
  });
});
