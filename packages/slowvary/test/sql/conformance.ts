// What an engine must do. Each fit is held to the same rows read by our own reader.
import { describe, expect, it } from "vitest";
import { fit, gatherStatistics, InputError } from "../../src/index.js";
import { HOSTILE_LEVELS, HOSTILE_NAME, tableOf } from "./table.js";

/** More than the sample of a plain fit, and of one that learns its features. */
const [LARGE, LARGER] = [30_000, 110_000];
export const FIXED = {
  local: 99,
  global: 99,
  changes: 0,
  ridge: 0.01,
  smooth: 5,
  method: "fast",
  threads: 1,
};
const BASIC = ["y", "zone", "x", "big"];

export function expectClose(actual, expected, tolerance = 1e-6) {
  const [a, b] = [actual, expected].map((values) => [values].flat(2));
  expect(a.length).toBe(b.length);
  const worst = a.reduce(
    (most, value, k) => Math.max(most, Math.abs(value - b[k]) / Math.max(1, Math.abs(b[k]))),
    0,
  );
  expect(worst).toBeLessThan(tolerance);
}

/** `engine.options()` gives the options that name it; `numbers(n)` is a table of i from 0 to n − 1. */
export function conformance(engine) {
  async function run(sql, options) {
    const steps = new Map();
    const onPass = ({ pass, step }) => steps.set(pass, step);
    const model = await fit(null, {
      target: "y",
      ...options,
      ...(await engine.options()),
      sql,
      onPass,
    });
    return { model, steps: [...steps.values()] };
  }

  async function expectAsFile(
    names,
    given,
    { count = LARGE, passes = ["sampling", "summing"] } = {},
  ) {
    const table = tableOf(engine, names, count);
    const options = { target: "y", by: "zone", ...FIXED, ...given };
    const { model, steps } = await run(table.sql, options);
    const file = await fit(table.rows(), options);
    expect(steps).toEqual(passes);
    expect(model.vertices).toEqual(file.vertices);
    expect(model.features).toEqual(file.features);
    expect(model.rows).toEqual(file.rows);
    expectClose(model.coefficients, file.coefficients);
    // What comes back from a logarithm is estimated by each reader on its own sample.
    const tolerance = given?.transform ? 1e-3 : 1e-6;
    expectClose(model.training.rmse, file.training.rmse, tolerance);
    const rows = table.rows().slice(0, 50);
    expectClose(model.predict(rows), file.predict(rows), tolerance);
    const about = ({ warnings }) =>
      warnings.filter((text) => /^(Dropped|Filled|Left out)/.test(text));
    expect(about(model)).toEqual(about(file));
    return { model, file };
  }

  const failure = (sql, options = {}) =>
    run(sql, { by: "zone", ...FIXED, ...options }).then(
      () => expect.unreachable(),
      (error) => (
        expect(error).toBeInstanceOf(InputError),
        expect(error.message).not.toContain("\n"),
        error
      ),
    );

  describe("the same model as from the rows", () => {
    it("with gaps, NaN, booleans, a counter and a column near 1e7", async () => {
      const { model } = await expectAsFile([...BASIC, "row", "gappy", "flag"]);
      expect(model.features).toEqual(["x", "big", "gappy", "flag"]);
      expectClose(
        model.coefficients.map((own) => own[1]),
        [-2, -2, -2, -2, -2],
        0.3,
      );
    });

    it("with names and levels full of quotes, backslashes and semicolons", async () => {
      const { model } = await expectAsFile([...BASIC, HOSTILE_NAME, "colour"]);
      for (const level of HOSTILE_LEVELS)
        expect(model.features).toContain(`${HOSTILE_NAME}=${level ?? "(missing)"}`);
      await expectAsFile([...BASIC, HOSTILE_NAME], { by: HOSTILE_NAME, graph: "complete" });
    });

    it("with too many levels to sum each combination", async () => {
      await expectAsFile(
        [...BASIC, "gappy", HOSTILE_NAME, "colour", "shop", "rareLevel", "w", "rareGap"],
        { weights: "w", by: "shop", graph: "complete", categorical: "zone" },
      );
    });

    it("with gaps and levels that the sample does not show", async () => {
      await expectAsFile([...BASIC, "rareGap", "rareLevel"], {}, { count: LARGER });
    });

    it("with decimal weights, and places on both sides of the date line", async () => {
      const options = { weights: "w", coordinates: "lon,lat", graph: "knn=1" };
      const { model, file } = await expectAsFile([...BASIC, "w", "lon", "lat"], options);
      expect(model.edges).toEqual(file.edges);
      const places = ({ inputs }) =>
        inputs.places.points
          .toSorted((a, b) => a.label - b.label)
          .map(({ x, y }) => [(x + 360) % 360, y]);
      expectClose(places(model), places(file));
    });

    it("with 64-bit integers as labels", async () => {
      const { model } = await expectAsFile([...BASIC, "code"], { by: "code" });
      expect(model.vertices).toEqual(["9007199254740993", "9007199254740994", "9007199254740995"]);
    });

    it("with a number that is 1e7 apart between vertices, in one more pass", async () => {
      await expectAsFile(
        ["y", "zone", "x", "perZone"],
        { scale: "vertex" },
        { passes: ["sampling", "summing", "summing"] },
      );
    });

    it("with numbers and booleans as text, and a spelling of missing", async () => {
      await expectAsFile(
        [...BASIC, "asText", "yesNo"],
        { missing: ["3.5", "0"] },
        { passes: ["sampling", "listing", "summing"] },
      );
    });

    it.each([
      "at:hour",
      "at:weekday",
      "at:week",
      "at:month",
      "at:year",
      "zoned:hour",
      "unix_timestamp:month",
      "day",
      "day:weekday",
    ])("by %s", async (by) => {
      await expectAsFile(["y", "x", by.split(":")[0]], { by });
    });

    it.each(["written:hour", "written:month"])("by %s, a text with the day first", async (by) => {
      await expectAsFile(
        ["y", "x", "written"],
        { by },
        { passes: ["sampling", "listing", "summing"] },
      );
    });

    it("with no vertices, and a date as a feature", async () => {
      await expectAsFile(["y", "x", "at"], { by: undefined, features: "x,at" });
    });

    it("by bins, and in one pass where the sample is the whole table", async () => {
      await expectAsFile(BASIC, { by: "x:bins=4" }, { passes: ["sampling"] });
      await expectAsFile(
        [...BASIC, "row", "gappy", "colour"],
        {},
        { count: 1000, passes: ["sampling"] },
      );
    });

    it("with the calendar and a logarithm", async () => {
      const options = { calendar: true, transform: "log" };
      await expectAsFile([...BASIC, "colour", "day"], options, {
        count: LARGER,
        passes: ["sampling", "counting", "summing"],
      });
    });

    it("for a yes-or-no target, whose rows are fetched", async () => {
      await expectAsFile(
        ["bought", "zone", "x"],
        { target: "bought", family: "binomial" },
        { count: 3000, passes: ["fetching"] },
      );
    });
  });

  describe("beyond the sample", () => {
    /** The engine's sums give the training error. Predicting each row gives it independently. */
    function expectTrueError(model, rows) {
      const used = rows.filter(({ y }) => y !== null);
      const squares = model
        .predict(used)
        .reduce((sum, value, r) => sum + (value - used[r].y) ** 2, 0);
      expect(model.rows.used).toBe(used.length);
      expectClose(model.training.rmse, Math.sqrt(squares / used.length));
    }

    it("sums the very shapes that the model predicts with", async () => {
      const table = tableOf(engine, [...BASIC, "gappy", "flag", HOSTILE_NAME, "at"], LARGER);
      const { model, steps } = await run(table.sql, {
        by: "zone",
        ...FIXED,
        shapes: "curves",
        calendar: true,
      });
      expect(steps).toEqual(["sampling", "counting", "summing"]);
      expectTrueError(model, table.rows());
      // The noise is uniform, and so is "gappy" where it is missing: in 17 rows of 77.
      expectClose(model.training.rmse, Math.sqrt((1 + 17 / 77) / 12), 0.05);
    });

    it("puts every row in the bin that the model's cuts say", async () => {
      const table = tableOf(engine, BASIC, LARGER);
      const { model } = await run(table.sql, { by: "x:bins=4", ...FIXED });
      expectTrueError(model, table.rows());
      expectClose(
        model.training.rows.map((count) => count / model.rows.used),
        [0.25, 0.25, 0.25, 0.25],
        0.01,
      );
      expect(model.vertices[0]).toMatch(/^0 to /);
    });

    it("tunes, with intervals that hold", async () => {
      const table = tableOf(engine, [...BASIC, "flag", "at"], LARGER);
      const { model } = await run(table.sql, { by: "zone", auto: true, threads: 1 });
      expect(model.status).toBe("optimal");
      expect(model.validation.split).toMatch(/^whole .* of "at"/);
      expect(model.settings.shapes).toBe("curves");
      const rows = table.rows().filter(({ y }, r) => y !== null && r % 19 === 0);
      const inside = model
        .predict(rows, { interval: 0.9 })
        .filter(({ lower, upper }, r) => lower <= rows[r].y && rows[r].y <= upper);
      expectClose(inside.length / rows.length, 0.9, 0.03);
    });
  });

  describe("folds", () => {
    /** The rows in each fold, at each vertex. */
    async function foldsOf(sql, options) {
      const saved = await gatherStatistics(null, {
        target: "y",
        folds: 4,
        ...options,
        ...(await engine.options()),
        sql,
      });
      return { saved, counts: foldCounts(saved) };
    }
    function foldCounts({ cells }) {
      const counts = {};
      for (const { vertex, fold, rows } of cells) {
        counts[vertex] ??= [0, 0, 0, 0];
        if (fold in counts[vertex]) counts[vertex][fold] += rows;
      }
      return counts;
    }
    const filled = (counts) => counts.filter((count) => count > 0).length;

    it("are even, and do not depend on the order of the rows", async () => {
      const { sql } = tableOf(engine, BASIC, LARGE);
      const { counts } = await foldsOf(sql, { by: "zone" });
      expectClose(
        Object.values(counts)
          .flat()
          .map((count) => count / 1485),
        new Array(20).fill(1),
        0.12,
      );
      expect((await foldsOf(`${sql} ORDER BY x LIMIT ${LARGE}`, { by: "zone" })).counts).toEqual(
        counts,
      );
      expect((await foldsOf(sql, { by: "zone", seed: 1 })).counts).not.toEqual(counts);
    });

    it.each([
      ["days", ["day"], { by: "day", time: "day" }],
      ["groups", ["shop"], { by: "shop", group: "shop" }],
    ])("keep %s whole, as a file's do", async (_, names, options) => {
      const table = tableOf(engine, ["y", "x", ...names], LARGE);
      const { counts } = await foldsOf(table.sql, options);
      const file = await gatherStatistics(table.rows(), { target: "y", folds: 4, ...options });
      expect(counts).toEqual(foldCounts(file));
      expect(new Set(Object.values(counts).map(filled))).toEqual(new Set([1]));
    });

    it("keep thousands of groups whole", async () => {
      const { sql } = tableOf(engine, ["y", "x", "customer"], LARGE);
      const { counts } = await foldsOf(sql, { by: "customer", group: "customer" });
      expect(new Set(Object.values(counts).map(filled))).toEqual(new Set([1]));
      expect(
        new Set(Object.values(counts).map((own) => own.findIndex((count) => count > 0))).size,
      ).toBe(4);
    });

    it("hold out the latest rows", async () => {
      const table = tableOf(engine, [...BASIC, "at"], LARGE);
      const { saved, counts } = await foldsOf(table.sql, { by: "zone", split: "forward" });
      const from = new Date(`${/from (.*) on/.exec(saved.folds.heldOut)[1]}Z`);
      const later = table.rows().filter(({ y, at }) => y !== null && at >= from);
      expect(
        Object.values(counts)
          .flat()
          .reduce((a, b) => a + b),
      ).toBe(later.length);
      expectClose(later.length / LARGE, 0.25, 0.1);
      expect(
        (await failure(tableOf(engine, BASIC, 1000).sql, { split: "forward", local: undefined }))
          .option,
      ).toBe("time");
    });

    it("let shards be merged and tuned", async () => {
      const { sql } = tableOf(engine, [...BASIC, "row", "flag"], 2 * LARGE);
      const half = (test) =>
        foldsOf(`SELECT y, zone, x, big, flag FROM (${sql}) AS s WHERE "row" ${test} ${LARGE}`, {
          by: "zone",
        });
      const model = await fit([(await half("<")).saved, (await half(">=")).saved], {
        threads: 1,
        prefer: "best",
      });
      expect(model.rows.used).toBe(2 * LARGE - Math.ceil((2 * LARGE) / 101));
      expectClose(model.validation.r2, model.training.r2, 0.002);
    });

    it("are sound where the table is a few rows many times over", async () => {
      const sql = `SELECT i % 3 AS zone, i % 7 AS x, 2 * (i % 7) + i % 5 AS y FROM ${engine.numbers(LARGER)}`;
      const { model } = await run(sql, { by: "zone", threads: 1 });
      // The variance of 2·x is 16, and that of the rest 2.
      expectClose(model.validation.r2, 16 / 18, 0.005);
    });
  });

  describe("failures", () => {
    const { sql } = tableOf(engine, [...BASIC, "row"], LARGE);
    const over = (list) => `SELECT ${list} FROM (${sql}) AS s`;

    it("give the engine's words for a wrong query, and not the query", async () => {
      const error = await failure(`SELECT nonesuch, 'hunter2' AS key FROM ${engine.numbers(1000)}`);
      expect(error).toMatchObject({
        code: "engine-failed",
        message: expect.stringContaining("nonesuch"),
      });
      expect(error.message).not.toContain("hunter2");
    });

    it("give no model if the engine fails on a late row", async () => {
      const error = await failure(
        over(
          `y, zone, CAST(CASE WHEN "row" = ${LARGE - 2} THEN 'oops' ELSE '1' END AS INTEGER) AS x`,
        ),
      );
      expect(error).toMatchObject({
        code: "engine-failed",
        message: expect.stringContaining("oops"),
      });
    });

    it.each([
      [`${sql} WHERE i < 0`, {}, /has no rows/],
      [over(`CAST(NULL AS DOUBLE) AS y, zone, x`), {}, /no "y"/],
      [
        over(`y, zone, CASE WHEN "row" = 5 THEN CAST('Infinity' AS DOUBLE) ELSE x END AS x`),
        {},
        /"x".*(infinity|finite)/,
      ],
      [
        over(`y, zone, CASE WHEN "row" = 5 THEN 'oops' ELSE CAST("row" % 50 AS VARCHAR) END AS x`),
        {},
        /column "x": "oops" is not a finite number/,
      ],
      [
        over(`y, zone, x, CASE WHEN "row" = 5 THEN -1 ELSE 1 END AS w`),
        { weights: "w" },
        /weight must be 0 or more/,
      ],
      [sql, { target: "z" }, /no column "z"/],
      [sql, { drop: "z" }, /no column "z"/],
    ])("name the cause (%#)", async (query, options, message) => {
      expect((await failure(query, options)).message).toMatch(message);
    });

    it("take a semicolon and comments at the end", async () => {
      const small = tableOf(engine, BASIC, 1000).sql;
      for (const end of [";\n", " -- all; of it", "; -- done\n"])
        expect(
          (await run(`-- first\n${small}${end}`, { by: "zone", ...FIXED })).model.rows.used,
        ).toBe(990);
    });

    it("end the query at a signal", async () => {
      const controller = new AbortController();
      let calls = 0;
      const onPass = () => ++calls === 3 && controller.abort(new Error("enough"));
      const endless = `SELECT a.i + b.i AS y, a.i * b.i AS x FROM (SELECT i FROM ${engine.numbers(1e6)}) AS a, (SELECT i FROM ${engine.numbers(1e6)}) AS b`;
      const options = {
        ...(await engine.options()),
        sql: endless,
        target: "y",
        signal: controller.signal,
        onPass,
      };
      await expect(fit(null, options)).rejects.toThrow("enough");
    });

    it("keep the query out of the model", async () => {
      const { model } = await run(`${over("y, zone, x")} WHERE 'hunter2' <> ''`, {
        by: "zone",
        ...FIXED,
      });
      expect(JSON.stringify(model)).not.toMatch(/hunter2|SELECT|127\.0/);
    });
  });
}
