import { seeded } from "@slowvary/reference";
import { describe, expect, it } from "vitest";
import { fit, Model, type FitOptions, type Warning } from "../src/index.js";
import { fileOf, toCsv, type Row } from "./helpers.js";

const FIXED = { local: 4, global: 4, changes: 0, ridge: 0.001, smooth: 1 };

interface Draw {
  readonly r: number;
  readonly a: number;
  readonly b: number;
  readonly noise: number;
}

function table(count: number, rowOf: (draw: Draw) => Row): Row[] {
  const random = seeded(5);
  return Array.from({ length: count }, (_, r) => {
    const [a, b, noise] = [random.normal(), random.normal(), random.normal()];
    return { site: 1 + (r % 4), a, b, ...rowOf({ r, a, b, noise }) };
  });
}

async function warningsOf(
  code: Warning["code"],
  data: Row[] | File[],
  options: Partial<FitOptions> = FIXED,
): Promise<Warning[]> {
  const heard: Warning[] = [];
  const onCodedWarning = (warning: Warning) => void heard.push(warning);
  const model = await fit(data, {
    target: "y",
    by: "site",
    threads: 1,
    onCodedWarning,
    ...options,
  });
  expect(heard.map(({ message }) => message)).toEqual(model.warnings);
  return heard.filter((warning) => warning.code === code);
}

const saying = (text: string | undefined) =>
  text === undefined ? [] : [expect.objectContaining({ message: expect.stringContaining(text) })];

describe("a leak", () => {
  it.each<[string, (draw: Draw) => Row, string | undefined]>([
    ["a copy in other units", ({ a }) => ({ y: 32 + 1.8 * a }), "--drop a."],
    ["a curve", ({ a }) => ({ y: Math.exp(a) }), "--drop a."],
    ["a sum", ({ a, b }) => ({ y: a + b }), "their sum), so"],
    ["a weighted sum", ({ a, b }) => ({ y: 1.2 * a + 3 * b }), "--drop a,b."],
    ["a small difference", ({ a, b }) => ({ c: a + b / 50, b: null, y: b / 50 }), "--drop a,c."],
    ["a sum with gaps", ({ r, a, b }) => ({ b: r % 9 ? b : null, y: a + b }), "--drop a,b."],
    [
      "a product",
      ({ a, b }) => ({ a: 5 + a, b: 7 + b, y: (5 + a) * (7 + b) }),
      "their product), so",
    ],
    ["a text", ({ r }) => ({ grade: "xyz"[r % 3], y: [1, 9, 4][r % 3] }), "--drop grade."],
    ["a strong honest model", ({ a, b, noise }) => ({ y: 3 * a + 2 * b + noise / 10 }), undefined],
    [
      "one huge row",
      ({ r, a, noise }) => (r === 7 ? { a: 1e4, y: 1e4 } : { y: a + noise }),
      undefined,
    ],
  ])("%s", async (_, rowOf, text) => {
    expect(await warningsOf("leak", table(300, rowOf))).toEqual(saying(text));
  });
});

describe("codes", () => {
  const effects = Array.from({ length: 23 }, seeded(2).normal);
  it.each<[string, number, "jumps" | "bends" | "nothing", boolean]>([
    ["zip", 98_001, "nothing", true],
    ["Store No.", 1, "nothing", true],
    ["region", 1, "jumps", true],
    ["kod", 40_117, "jumps", true],
    ["region", 1, "bends", false],
    ["hpa", 1001, "bends", false],
    ["school", 0, "nothing", false],
    ["store size", 1200, "jumps", false],
    ["distance to store", 1, "nothing", false],
  ])("%s from %i, whose effect is %s: %s", async (name, first, effect, warns) => {
    const rows = table(460, ({ r, a, noise }) => {
      const k = (7 * r) % 23;
      const own = { jumps: 3 * effects[k], bends: (k - 11) ** 2 / 10, nothing: 0 }[effect];
      return { [name]: first + k, y: a + own + noise };
    });
    expect(await warningsOf("codes-as-numbers", rows)).toEqual(saying(warns ? name : undefined));
  });
});

describe("many vertices", () => {
  const rows = table(600, ({ r, a, b, noise }) => {
    return { depth: +b.toFixed(2), step: r >> 1, y: a + noise };
  });

  it("are reported before any progress", async () => {
    const events: string[] = [];
    await fit(rows, {
      ...{ target: "y", by: "depth", features: ["a"], ...FIXED, ridge: [1, 10], threads: 1 },
      onWarning: (message) => events.push(message),
      onProgress: () => events.push("progress"),
    });
    expect(events[0]).toMatch("--by depth:bins=20");
    expect(events).toContain("progress");
  });

  it.each(["step", "depth:bins=5"])("are not reported for %s", async (by) => {
    expect(await warningsOf("many-vertices", rows, { ...FIXED, by })).toEqual([]);
  });
});

describe("outliers", () => {
  const rows = table(200, ({ r, a, b, noise }) => {
    return { y: r === 10 || r === 150 ? 300 : 2 * a + b + noise };
  });

  it("are named by their rows in the files", async () => {
    const one = await warningsOf("outliers", [fileOf(toCsv(rows))]);
    expect(one).toEqual(saying("Rows 12 and 152 make"));
    const two = [
      fileOf(toCsv(rows.slice(0, 100)), "a.csv"),
      fileOf(toCsv(rows.slice(100)), "b.csv"),
    ];
    expect(await warningsOf("outliers", two, {})).toEqual(saying("12 of a.csv and 52 of b.csv"));
  });

  it("include a wild feature, which only a held-out row shows", async () => {
    const wild = table(200, ({ r, a, b, noise }) => ({ a: r === 30 ? 60 : a, y: a + b + noise }));
    const found = await warningsOf("outliers", [fileOf(toCsv(wild))], { ...FIXED, smooth: [1, 9] });
    expect(found).toEqual(saying("Row 32 makes"));
  });

  it("are placed by their vertex if the sample of a large table misses them", async () => {
    const long = table(120_000, ({ r, a, noise }) => ({ y: r === 110_002 ? 5000 : a + noise }));
    expect(await warningsOf("outliers", long)).toEqual(saying('at vertex "3"'));
  });

  it("are not found in plain noise", async () => {
    const plain = table(200, ({ a, noise }) => ({ y: a + noise }));
    expect(await warningsOf("outliers", plain, {})).toEqual([]);
  });
});

it.each([
  [0.13, {}, "almost nothing"],
  [0.13, FIXED, "almost nothing"],
  [0.5, {}, undefined],
  [0.5, FIXED, undefined],
])("a slope of %f beside noise of 1, with %j", async (slope, options, text) => {
  const rows = table(4000, ({ r, a, noise }) => ({ y: 5 * (r % 4) + slope * a + noise }));
  expect(await warningsOf("weak-features", rows, options)).toEqual(saying(text));
});

it("the verdict on varying follows the figures beside it", async () => {
  const model = await fit(
    table(200, ({ a, noise }) => ({ y: a + noise })),
    { target: "y", by: "site", threads: 1 },
  );
  const score = (r2: number) => ({ r2, rmse: Math.sqrt(1 - r2) });
  const summary = (own: number, pooled: number): string => {
    const validation = { ...model.validation, ...score(own), pooledRidge: score(pooled) };
    const saved = { ...model, validation: { ...validation, varyingHelped: false } };
    return Model.load(saved).summary({ width: 500 });
  };
  expect(summary(0.5, 0.6)).toMatch("did not help: that one model predicts better");
  expect(summary(0.5, 0.499)).toMatch("did not help: that one model predicts about as well");
  expect(summary(0.5, 0.49)).toMatch("helped only a little");
  expect(summary(0.5, 0.2)).not.toMatch("Letting");
});
