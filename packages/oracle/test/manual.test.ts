import { readFileSync } from "node:fs";
import { optimumOf } from "@slowvary/reference";
import { expect, test } from "vitest";
import { createOracle } from "../src/index.js";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

/** The page's blocks are one module, so only the first has the import. */
const [loop, counts] = Array.from(
  read("../../../docs/oracle.md").matchAll(/```js\n(?:import .*\n)?([^`]*)```/g),
  ([, code]) => code,
);

/** Runs a block, checks its output against its closing comment, and returns the named values. */
function runBlock(code: string, names: string[] = []) {
  let printed;
  const log = (...values) => (printed = values.join(" "));
  const run = new Function("createOracle", "console", `${code}; return { ${names} };`);
  const values = run(createOracle, { log });
  expect(code.trimEnd().endsWith(`// ${printed}`), printed).toBe(true);
  return values;
}

test("the manual's loop prints what it says, which is the optimum", () => {
  const { vertices, best } = runBlock(loop, ["vertices", "best"]);
  const settings = {
    features: 3,
    edges: [[0, 1]],
    local: 1,
    global: 2,
    changes: 2,
    ridge: 1,
    smooth: 0.5,
  };
  expect(best.value).toBeCloseTo(optimumOf({ vertices, ...settings }), 9);
});

test("the manual's counts have the values that R's optim finds", () => {
  const { without, within } = runBlock(counts, ["without", "within"]);
  expect(without.value).toBeCloseTo(7.627, 3);
  expect(within.value).toBeCloseTo(2.982, 3);
});

test("installs nothing but its two numeric packages", () => {
  const needs = (name) =>
    Object.keys(JSON.parse(read(`../../${name}/package.json`)).dependencies ?? {});
  const all = (name) =>
    needs(name).flatMap((needed) => [needed, ...all(needed.replace("@slowvary/", ""))]);
  expect(new Set(all("oracle"))).toEqual(new Set(["@slowvary/linalg", "@slowvary/problem"]));
});
