import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { seeded } from "@slowvary/reference";
import { describe, expect, test } from "vitest";
import { workspace } from "./command.js";

const { cwd, read, save, shell } = workspace();

// Too many supports to try them all, so that every method needs its backend.
const random = seeded(1);
const names = Array.from({ length: 30 }, (_, d) => `x${d}`);
const lines = Array.from({ length: 160 }, (_, r) =>
  [r % 4, ...names.map(() => random.normal())].join(),
);
save("data.csv", [["site", ...names].join(), ...lines].join("\n"));

// The command takes a backend only by name, so a module hook puts a faulty one in the place of HiGHS.
save(
  "hooks.mjs",
  `export const resolve = (name, context, next) =>
    next(name === "@slowvary/master-highs" ? new URL("faulty.mjs", import.meta.url).href : name, context);`,
);
save("preload.mjs", `(await import("node:module")).register("./hooks.mjs", import.meta.url);`);
save(
  "faulty.mjs",
  `const crash = () => { throw new Error("out of memory\\n\\u001b[31min the simplex"); };
  const model = (solve) => new Proxy({ solve }, { get: (own, key) => key === "then" ? undefined : own[key] ?? (() => {}) });
  const faults = {
    loading: crash,
    solving: () => model(crash),
    answering: () => model(async () => ({ status: "optimal", objective: NaN, bound: NaN, values: [NaN] })),
  };
  export const highs = {
    name: "highs",
    capabilities: { duals: true, milpBound: true, lazyCuts: false },
    createModel: async () => faults[process.env.FAULT](),
  };`,
);
const NODE_OPTIONS = `--import ${pathToFileURL(join(cwd, "preload.mjs"))}`;

describe.skipIf(process.platform === "win32")("a failing backend", () => {
  test.each([
    ["exact", "loading", /out of memory/],
    ["exact", "solving", /out of memory/],
    ["exact", "answering", /point is missing/],
    ["cutplane", "solving", /out of memory/],
    ["heuristic", "solving", /out of memory/],
  ])("%s, when %s: one message, and any model found before", async (method, FAULT, cause) => {
    save("model.json", "precious");
    const { status, stdout, stderr } = await shell(
      `slowvary fit data.csv --target x0 --by site --local 5 --global 9 --changes 12 --ridge 1 --smooth 1 \\
        --method ${method} --json --out model.json --report report.html`,
      { NODE_OPTIONS, FAULT },
    );
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: The highs backend failed: [ -~]*--backend[ -~]*\n$/);
    expect(stderr).toMatch(cause);
    // Only `exact` searches before it calls its backend.
    expect(stdout && JSON.parse(stdout).status).toBe(method === "exact" ? "cancelled" : "");
    expect([read("model.json"), existsSync(join(cwd, "report.html"))]).toEqual(["precious", false]);
  });
});
