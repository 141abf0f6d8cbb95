import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { siteTable, workspace } from "./command.js";

const { cwd, read, save, shell } = workspace();
save("sites.csv", siteTable());
const QUESTION =
  "--target y --by site --features sun,rain --missing -99 --local 2 --global 2 --changes 0 --ridge 1 --smooth 1";

describe.skipIf(process.platform === "win32")("a query", () => {
  test("gives a model that predicts for a file, and a report without the query", async () => {
    const { status, stdout } = await shell(
      `slowvary fit --sql "from 'sites.csv' where 'hunter2' <> ''" ${QUESTION} --out model.json --report report.html >/dev/null &&
        slowvary predict model.json sites.csv`,
    );
    expect([status, stdout.trim().split("\n").length]).toEqual([0, 81]);
    const file = JSON.parse((await shell(`slowvary fit sites.csv ${QUESTION} --json`)).stdout);
    expect(JSON.parse(read("model.json")).coefficients.flat()).toEqual(
      file.coefficients.flat().map((value) => expect.closeTo(value, 6)),
    );
    expect(read("report.html")).toContain("--sql QUERY");
    expect(read("report.html") + read("model.json")).not.toContain("hunter2");
  });

  test("is cancelled by Ctrl-C, and leaves no model", async () => {
    // The engine reads the pipe only once the query runs, and the cross join would take days.
    const sql =
      "select i * j + length(content) as y, i as x from read_text('pipe'), range(10000000) a(i), range(10000000) b(j)";
    const { status, stdout } = await shell(
      `mkfifo pipe; set -m
      "$NODE" "$BIN" fit --sql "${sql}" --target y --out never.json &
      echo started > pipe; kill -INT $!; wait $!`,
    );
    expect([status, stdout, existsSync(join(cwd, "never.json"))]).toEqual([130, "", false]);
  });

  test("without DuckDB gets the command that installs it", async () => {
    save(
      "hooks.mjs",
      `export const resolve = (name, context, next) => next(name.replace("@duckdb/", "@nonesuch/"), context);`,
    );
    save("preload.mjs", `(await import("node:module")).register("./hooks.mjs", import.meta.url);`);
    const NODE_OPTIONS = `--import ${pathToFileURL(join(cwd, "preload.mjs"))}`;
    const { status, stderr } = await shell(`slowvary fit --sql "select 1" --target y`, {
      NODE_OPTIONS,
    });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: .*npm install @duckdb\/node-api\n$/);
  });
});
