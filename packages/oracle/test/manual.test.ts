import { readFileSync } from "node:fs";
import { optimumOf } from "@slowvary/reference";
import { expect, test } from "vitest";
import { createOracle } from "../src/index.js";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

test("the manual's loop prints what it says, which is the optimum", () => {
  const [, code] = read("../../../docs/oracle.md").match(/```js\nimport .*\n([^`]*)```/);
  let printed;
  const log = (...values) => (printed = values.join(" "));
  const run = new Function("createOracle", "console", `${code}; return { vertices, best };`);
  const { vertices, best } = run(createOracle, { log });
  expect(code.trimEnd().endsWith(`// ${printed}`), printed).toBe(true);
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
  const [, code] = [
    ...read("../../../docs/oracle.md").matchAll(/```js\nimport .*\n([^`]*)```/g),
  ][1];
  let printed;
  new Function("createOracle", "console", code)(createOracle, {
    log: (...values) => (printed = values.join(" ")),
  });
  expect(code.trimEnd().endsWith(`// ${printed}`), printed).toBe(true);
});

test("installs nothing but its two numeric packages", () => {
  const needs = (name) =>
    Object.keys(JSON.parse(read(`../../${name}/package.json`)).dependencies ?? {});
  const all = (name) =>
    needs(name).flatMap((needed) => [needed, ...all(needed.replace("@slowvary/", ""))]);
  expect(new Set(all("oracle"))).toEqual(new Set(["@slowvary/linalg", "@slowvary/problem"]));
});
