import { Trino } from "trino-client";
import { beforeAll, describe, expect, test } from "vitest";
import type { Engine } from "../src/engine.js";
import { trinoAt, trinoOver } from "../src/engines/trino.js";
import { endlessQuery, stateOf } from "./trino-queries.js";

const url = process.env.SLOWVARY_TEST_TRINO ?? "";

describe.skipIf(!url)("a real Trino cluster", () => {
  let engine: Engine;
  beforeAll(async () => {
    engine = await trinoAt(url, {});
  });

  const canceled = (sql: string) =>
    expect
      .poll(() => stateOf(engine, sql), { timeout: 60_000 })
      .toEqual(["FAILED", "USER_CANCELED"]);

  test("has two workers, and takes the session from the URL", async () => {
    const sql = `select current_user, current_catalog, current_schema,
      (select cast(count(*) as double) from system.runtime.nodes where not coordinator)`;
    expect(await engine.query(sql, {})).toEqual([["slowvary", "memory", "default", 2]]);
  });

  test("serves a caller's client", async () => {
    const server = new URL(url).origin;
    const extraHeaders = { "X-Trino-User": "ada" };
    const own = trinoOver(Trino.create({ server, catalog: "tpch", schema: "tiny", extraHeaders }));
    const sql = "select current_user, name from nation where nationkey = 0";
    expect(await own.query(sql, {})).toEqual([["ada", "ALGERIA"]]);
  });

  test("describes a query without rows", async () => {
    const sql = `select 1e0 as "a ""b", 1.50 as c, cast('x' as varchar) as "é" limit 0`;
    expect(await engine.describe(sql, {})).toEqual([
      { name: 'a "b', type: "double" },
      { name: "c", type: expect.stringMatching(/^decimal\(3, ?2\)$/) },
      { name: "é", type: "varchar" },
    ]);
  });

  test("points at the user's own line in a wrong query", async () => {
    await expect(engine.query("select * from (\nselect nothing\n)", {})).rejects.toMatchObject({
      code: "engine-failed",
      option: "sql",
      message: "Trino: line 1:8: Column 'nothing' cannot be resolved",
    });
  });

  test("keeps doubles exact, and text as text", async () => {
    const sql = `select nan(), infinity(), -infinity(), cast(null as double), 1e-1 + 2e-1, 4.9e-324,
      'NaN', '日本 %41+&😀'`;
    expect(await engine.query(sql, {})).toEqual([
      [NaN, Infinity, -Infinity, null, 0.1 + 0.2, Number.MIN_VALUE, "NaN", "日本 %41+&😀"],
    ]);
  });

  test("returns each row of a result of many pages once", async () => {
    const sql = "select cast(custkey as double), comment from tpch.sf1.customer";
    const keys = (await engine.query(sql, {})).map(([key]) => key as number);
    expect(keys).toHaveLength(150_000);
    expect(keys.sort((a, b) => a - b).every((key, index) => key === index + 1)).toBe(true);
  });

  test("rejects a query that fails after many rows", async () => {
    const sql = "select cast(1 / (custkey - 150000) as double), comment from tpch.sf1.customer";
    await expect(engine.query(sql, {})).rejects.toThrow("Trino: Division by zero");
  });

  test("cancels a running query", async () => {
    const sql = endlessQuery();
    const controller = new AbortController();
    const shares: (number | null)[] = [];
    const run = { signal: controller.signal, onProgress: shares.push.bind(shares) };
    const outcome = engine.query(sql, run).catch((error: unknown) => error);
    await expect.poll(() => shares.at(-1), { timeout: 60_000 }).toBeTypeOf("number");
    expect(await stateOf(engine, sql)).toEqual(["RUNNING", null]);
    controller.abort("enough");
    expect(await outcome).toBe("enough");
    await canceled(sql);
  });

  test("never starts a query that is cancelled before the first answer", async () => {
    const sql = endlessQuery();
    const controller = new AbortController();
    const outcome = engine.query(sql, { signal: controller.signal });
    controller.abort("at once");
    await expect(outcome).rejects.toBe("at once");
    expect([undefined, "FAILED"]).toContain((await stateOf(engine, sql))?.[0]);
  });

  test("cancels a query when our own side fails", async () => {
    const sql = endlessQuery();
    const onProgress = (share: number | null) => {
      if (share !== null) throw new Error("ours");
    };
    await expect(engine.query(sql, { onProgress })).rejects.toThrow("ours");
    await canceled(sql);
  });
});
