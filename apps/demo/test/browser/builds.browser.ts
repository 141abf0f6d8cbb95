import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { csv, hourly } from "../tables.js";
import { fitInNode, visit } from "./visit.js";

/** The files that hold GLPK's own code, which its constants and messages give away. */
function glpkFiles(site: "plain" | "glpk"): string[] {
  const folder = join(inject(site).folder, "assets");
  return readdirSync(folder).filter((name) =>
    /GLP_MSG_OFF|glp_simplex/.test(readFileSync(join(folder, name), "latin1")),
  );
}

test("only the opt-in build holds GLPK", () => {
  expect(glpkFiles("plain")).toEqual([]);
  expect(glpkFiles("glpk")).not.toEqual([]);
  const licences = (site: "plain" | "glpk"): string =>
    readFileSync(join(inject(site).folder, "licences.txt"), "utf8");
  expect(licences("plain")).toMatch(/^== highs /m);
  expect(licences("plain")).not.toMatch(/^== .*GPL/m);
  expect(licences("glpk")).toMatch(/^== glpk.js .*GPL/m);
});

test.each([
  ["plain", ["highs", "ts"]],
  ["glpk", ["highs", "ts", "glpk"]],
] as const)("the %s build's backends prove Node's optimum", async (site, backends) => {
  const files = { "small.csv": csv(hourly({ vertices: 3, features: 4 })) };
  const user = await visit({ site });
  const offered = await user.page.$$eval("#backend option", (all) =>
    all.map((one) => one.getAttribute("value")),
  );
  expect(offered).toEqual(backends);
  await user.drop(files);
  await user.choose({ target: "sales", by: "hour" });
  await user.page.uncheck("#auto");
  await user.fit();
  const values = { local: "1", global: "2", changes: "2", ridge: "100", smooth: "5" };
  const entries = Object.entries(values);
  await user.choose(Object.fromEntries(entries.map(([name, value]) => [`${name}-value`, value])));
  const flags = entries.map(([name, value]) => `--${name} ${value}`).join(" ");
  const reference = await fitInNode(
    `slowvary fit small.csv --target sales --by hour ${flags}`,
    files,
  );

  // The cutting planes cannot do without a backend, as exact can on so small a problem.
  await user.choose({ timeLimit: "Infinity", method: "cutplane" });
  for (const backend of backends) {
    await user.choose({ backend });
    await user.settle();
    const model = await user.model();
    expect(model).toMatchObject({ status: "optimal", settings: { method: "cutplane", backend } });
    expect(model.objective / reference.objective).toBeCloseTo(1, 4);
  }
});
