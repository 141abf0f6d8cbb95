import { seeded } from "@slowvary/reference";
import { describe, expect, test } from "vitest";
import { fit } from "../src/index.js";

const FIXED = {
  target: "y",
  local: 3,
  global: 3,
  changes: 0,
  ridge: 0.1,
  smooth: 2,
  method: "fast",
  threads: 1,
} as const;
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

function hours(seed, count) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, r) => {
    const date = new Date(Date.UTC(2021, 0, 1, 5 * r));
    const [x, day] = [random.normal(), date.getUTCDay()];
    const y = x + 3 * +(day % 6 === 0) + 2 * +(day === 3) + 0.3 * random.normal();
    return { when: date.toISOString().slice(0, 16).replace("T", " "), x, y };
  });
}

describe("the calendar", () => {
  const rows = hours(1, 1500);
  const partsOf = ({ inputs }) => inputs.columns.flatMap(({ part }) => part ?? []).join(" ");

  test("gives the model of the same terms made by hand", async () => {
    const options = { ...FIXED, by: "when:hour" };
    const withTerms = (row) => {
      const day = new Date(`${row.when}Z`).getUTCDay();
      return { ...row, weekend: day % 6 === 0, weekday: WEEKDAYS[day] };
    };
    const model = await fit(rows, { ...options, calendar: true });
    const byHand = await fit(rows.map(withTerms), options);
    expect(model.version).toBe(2);
    expect(model.support[0].map((d) => model.features[d])).toEqual([
      "x",
      "when:weekend",
      "when:weekday=Wednesday",
    ]);
    const fresh = hours(2, 40);
    const expected = byHand.predict(fresh.map(withTerms));
    model.predict(fresh).forEach((value, r) => expect(value).toBeCloseTo(expected[r], 9));
    expect(model.warnings).toEqual([]);
  });

  test.each([
    [{}, "weekend weekday month hour trend"],
    [{ by: "when:hour" }, "weekend weekday month trend"],
    [{ by: "when:weekday" }, "month hour trend"],
    [{ by: "when:month" }, "weekend weekday hour trend"],
    [{ drop: "when" }, ""],
  ])("with %j has the terms: %s", async (options, parts) => {
    expect(partsOf(await fit(rows, { ...FIXED, ...options, calendar: true }))).toBe(parts);
  });

  test("has no hour for bare dates, and nothing else for bare times", async () => {
    const sliced = (from, to) => rows.map((row) => ({ ...row, when: row.when.slice(from, to) }));
    expect(partsOf(await fit(sliced(0, 10), { ...FIXED, calendar: true }))).toBe(
      "weekend weekday month trend",
    );
    expect(partsOf(await fit(sliced(11), { ...FIXED, calendar: true }))).toBe("hour");
  });

  test("is chosen by auto where it helps, unless that is forbidden", async () => {
    const options = { target: "y", by: "when:month", auto: true, threads: 1 };
    expect((await fit(rows, options)).settings).toMatchObject({ calendar: true, graph: "cycle" });
    expect(
      (await fit(rows, { ...options, calendar: false, graph: "chain" })).settings,
    ).toMatchObject({ calendar: false, graph: "chain" });
    const idle = rows.map((row, r) => ({ ...row, y: row.x + rows[(r * 7 + 3) % 1500].x }));
    expect((await fit(idle, options)).settings.calendar).toBe(false);
  });

  test("has terms that can be included", async () => {
    const model = await fit(rows, { ...FIXED, auto: true, include: "when:trend" });
    expect(model.settings.include).toEqual(["when:trend"]);
  });

  test("stops at a bad date only if it was asked for", async () => {
    const bad = rows.map((row, r) => (r === 900 ? { ...row, when: "soon" } : row));
    await expect(fit(bad, { ...FIXED, calendar: true })).rejects.toMatchObject({
      code: "not-a-date",
      row: 901,
    });
    const model = await fit(bad, { ...FIXED, auto: true });
    expect(model.settings.calendar).toBe(false);
    expect(model.warnings[0]).toMatch(/No calendar terms come from "when".*"soon"/);
  });
});

describe("the logarithm", () => {
  const random = seeded(3);
  const rows = Array.from({ length: 1200 }, (_, r) => {
    const [t, a, b] = [r % 4, random.normal(), random.normal()];
    return { t, a, b, y: Math.exp(1 + t / 4 + 0.6 * a - 0.4 * b + 0.2 * random.normal()) };
  });
  const sum = (values) => values.reduce((a, b) => a + b);

  test("has the coefficients of a target logged by hand, and scores in its own units", async () => {
    const model = await fit(rows, { ...FIXED, by: "t", transform: "log" });
    const byHand = await fit(
      rows.map((row) => ({ ...row, y: Math.log(row.y) })),
      { ...FIXED, by: "t" },
    );
    expect(model.objective).toBeCloseTo(byHand.objective, 8);
    const [predictions, logarithms] = [model.predict(rows), byHand.predict(rows)];
    rows.forEach(({ t }, r) =>
      expect(predictions[r]).toBeCloseTo(model.smearing[t] * Math.exp(logarithms[r]), 8),
    );
    expect(sum(predictions)).toBeCloseTo(sum(rows.map(({ y }) => y)), 6);
    const squares = sum(rows.map(({ y }, r) => (y - predictions[r]) ** 2));
    expect(model.training.rmse).toBeCloseTo(Math.sqrt(squares / rows.length), 9);
  });

  test("is validated in the target's own units", async () => {
    const options = { ...FIXED, by: "t", transform: "log" } as const;
    const grouped = rows.map((row, r) => ({ ...row, half: r < 600 ? "first" : "second" }));
    const tuned = await fit(grouped, {
      ...options,
      ridge: [0.1, 1e6],
      group: "half",
      folds: 2,
      drop: "half",
    });
    const halves = [rows.slice(0, 600), rows.slice(600)];
    let squares = 0;
    for (const [k, heldOut] of halves.entries()) {
      const predictions = (await fit(halves[1 - k], options)).predict(heldOut);
      squares += sum(heldOut.map(({ y }, r) => (y - predictions[r]) ** 2));
    }
    expect(tuned.validation.rmse).toBeCloseTo(Math.sqrt(squares / rows.length), 6);
  });

  test("is chosen by auto where effects multiply, and needs a target above 0", async () => {
    const options = { target: "y", by: "t", threads: 1 };
    expect((await fit(rows, { ...options, auto: true })).settings.transform).toBe("log");
    const withZero = rows.map((row, r) => (r === 41 ? { ...row, y: 0 } : row));
    expect((await fit(withZero, { ...options, auto: true })).settings.transform).toBe("none");
    await expect(fit(withZero, { ...options, transform: "log" })).rejects.toMatchObject({
      option: "transform",
      row: 42,
    });
  });
});

describe("a mostly empty column of distinct words", () => {
  const withNotes = (count, every) =>
    Array.from({ length: count }, (_, r) => ({
      x: r % 7,
      note: r % every === 0 ? `feast ${r}` : "None",
      y: r % 5,
    }));

  test("is a feature while they are few", async () => {
    expect((await fit(withNotes(2000, 200), FIXED)).features).toContain("note=feast 200");
  });

  test("is an identifier once they prove many", async () => {
    const rows = withNotes(12_000, 200);
    const model = await fit(rows, FIXED);
    expect(model.features).toEqual(["x"]);
    expect(model.warnings).toContainEqual(expect.stringMatching(/identifiers: "note"/));
  });
});
