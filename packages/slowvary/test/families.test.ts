import { seeded } from "@slowvary/reference";
import { describe, expect, test } from "vitest";
import { fit, gatherStatistics, Model } from "../src/index.js";

const BUDGETS = { local: 2, global: 2, changes: 0, ridge: 0.1, smooth: 3, threads: 1 };
const FIXED = { ...BUDGETS, target: "y" };
const logistic = (eta) => 1 / (1 + Math.exp(-eta));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const codesOf = (model) => model.codedWarnings().map(({ code }) => code);

function poisson(random, rate) {
  let count = 0;
  for (let left = rate; (left += Math.log(random.uniform())) > 0;) count++;
  return count;
}

function table(seed, count, target) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, r) => {
    const row = { t: r % 4, a: random.normal(), b: 1e6 + random.normal(), c: random.normal() };
    const eta = -0.5 + (0.5 + row.t / 6) * row.a - 0.6 * (row.b - 1e6);
    return { ...row, ...target(eta, random) };
  });
}

const yesOrNo = (eta, random) => ({ y: random.uniform() < logistic(eta) ? "left" : "stayed" });
const counts = (eta, random) => {
  const e = 1 + random.below(20);
  return { e, y: poisson(random, e * Math.exp(eta)) };
};

// R 4: glm(y ~ a + b, binomial, weights = w), and glm(y ~ a + b + offset(log(e)), poisson, weights = w).
test.each([
  {
    options: { family: "binomial", drop: "e" },
    y: [..."0111001100010011101110001010100111000101"],
    estimates: [-2.78640427363, 0.31035668984, -0.06173732486],
    errors: [1.1842474913, 0.1123723727, 0.0779696937],
  },
  {
    options: { family: "poisson", exposure: "e" },
    y: "8 5 2 8 0 2 0 10 10 0 1 4 3 0 3 1 1 6 6 1 0 3 3 0 3 5 3 0 6 0 0 9 7 6 0 3 2 1 32 2".split(
      " ",
    ),
    estimates: [-1.681875523102, 0.175531794551, -0.002857864647],
    errors: [0.35263539323, 0.03039585461, 0.01854328718],
  },
] as const)(
  "one vertex and a tiny ridge give R's $options.family glm",
  async ({ options, y, estimates, errors }) => {
    const rows = y.map((y, k) => {
      const i = k + 1;
      return { y, a: 3 * Math.sin(i) + 10, b: (7 * i) % 11, e: 1 + (i % 5), w: 1 + (i % 3) };
    });
    const model = await fit(rows, { target: "y", weights: "w", local: 2, ridge: 1e-9, ...options });
    expect(model).toMatchObject({ status: "optimal", version: 2 });
    model.tidy({ errors: true }).forEach(({ coefficient, standardError }, j) => {
      expect(coefficient).toBeCloseTo(estimates[j], 5);
      expect(standardError).toBeCloseTo(errors[j], 5);
    });
  },
);

describe("a yes-or-no target", () => {
  const rows = table(1, 1200, yesOrNo);
  const options = { ...FIXED, by: "t", family: "binomial" } as const;

  test("is predicted as the chance of the rarer value, and scored by its deviance", async () => {
    const model = await fit(rows, options);
    expect(model.outcomes).toEqual({ no: "stayed", yes: "left" });
    expect(model.settings.intercept).toBe("smooth");
    const loaded = Model.load(JSON.parse(JSON.stringify(model)));
    expect(loaded).toEqual(model);
    const chances = loaded.predict(rows);
    const [[a, b], intercept] = [model.coefficients[1], model.intercepts[1]];
    expect(chances[1]).toBeCloseTo(logistic(intercept + a * rows[1].a + b * rows[1].b), 8);
    const deviance = (chanceAt) =>
      mean(rows.map(({ y }, r) => -2 * Math.log(y === "left" ? chanceAt(r) : 1 - chanceAt(r))));
    const share = mean(rows.map(({ y }) => +(y === "left")));
    expect(model.training.r2).toBeCloseTo(
      1 - deviance((r) => chances[r]) / deviance(() => share),
      8,
    );
    const opposite = await fit(rows, { ...options, positive: "Stayed" });
    expect(opposite.predict(rows)[1]).toBeCloseTo(1 - chances[1], 6);
  });

  test.each([
    [["No", "Yes", "yes"], "Yes"],
    [[false, true, "TRUE"], "true"],
    [[0, 1, "1.0"], "1"],
    [[2, 1, 1], "2"],
  ])("of %j has the yes %j", async (values, yes) => {
    const spelled = rows.slice(0, 90).map((row, r) => ({ ...row, y: values[r % 3] }));
    expect((await fit(spelled, options)).outcomes.yes).toBe(yes);
  });

  test("has intervals that hold the true chance as often as they say", async () => {
    const hits = [];
    for (let seed = 0; seed < 40; seed++) {
      const model = await fit(table(100 + seed, 600, yesOrNo), {
        ...options,
        positive: "left",
        method: "fast",
      });
      const fresh = table(seed, 20, (eta) => ({ chance: logistic(eta) }));
      model
        .predict(fresh, { interval: 0.8 })
        .forEach(({ lower, upper }, r) =>
          hits.push(+(lower < fresh[r].chance && fresh[r].chance < upper)),
        );
    }
    expect(mean(hits)).toBeGreaterThan(0.74);
    expect(mean(hits)).toBeLessThan(0.9);
  });

  test("is binomial under auto, and else a number with a warning", async () => {
    const bits = rows.map((row) => ({ ...row, y: +(row.y === "left") }));
    for (const own of [rows, bits]) {
      const model = await fit(own, { ...FIXED, by: "t", auto: true });
      expect(model.settings.family).toBe("binomial");
      expect(model.warnings[0]).toMatch(/chance that it is "(left|1)"/);
    }
    const plain = await fit(bits, { ...FIXED, by: "t" });
    expect(plain).toMatchObject({ version: 1, warnings: [expect.stringContaining("--family")] });
    expect((await fit(bits, { ...FIXED, by: "t", family: "gaussian" })).warnings).toEqual([]);
    const three = [...bits, { ...bits[0], y: 2 }];
    expect((await fit(three, { ...FIXED, by: "t", auto: true })).settings.family).toBe("gaussian");
  });

  test("gets its shape on the scale of the log-odds", async () => {
    const random = seeded(2);
    const bent = table(2, 4000, () => ({})).map((row) => ({
      ...row,
      y: random.uniform() < logistic(Math.abs(2 * row.a) - 1.5),
    }));
    const model = await fit(bent, { target: "y", by: "t", auto: true, threads: 1 });
    expect(model.support[0]).toEqual([0]);
    const cells = [-1.5, -0.7, 0.7, 1.5];
    model.predict(cells.map((a) => ({ t: 1, a }))).forEach((chance, k) => {
      expect(Math.abs(chance - logistic(Math.abs(2 * cells[k]) - 1.5))).toBeLessThan(0.06);
    });
  });

  test.each(["highs", "glpk", "ts"] as const)(
    "has one optimum by exact and by cutplane on %s",
    async (backend) => {
      const small = { ...options, local: 1, changes: 2, ridge: 30, backend };
      const [exact, cutplane] = await Promise.all(
        (["exact", "cutplane"] as const).map((method) =>
          fit(rows.slice(0, 200), { ...small, method }),
        ),
      );
      expect([exact.status, cutplane.status]).toEqual(["optimal", "optimal"]);
      expect(cutplane.objective / exact.objective).toBeCloseTo(1, 3);
    },
  );

  test.each([
    ["perfect separation", (row) => row.a > 0, {}],
    ["a vertex with one outcome", (row) => row.t > 0 && row.c > row.a, {}],
    ["one positive in a thousand", (_, r) => r === 17, {}],
    ["an island with one outcome", (row) => row.t > 0 && row.c > row.a, { graph: "none" }],
  ])("with %s has a finite model, tuned or not", async (_, isYes, more) => {
    const odd = rows.slice(0, 1000).map((row, r) => ({ ...row, y: isYes(row, r) }));
    for (const given of [options, { target: "y", by: "t", auto: true, threads: 1 }]) {
      const model = await fit(odd, { ...given, ...more });
      expect(Model.load(JSON.parse(JSON.stringify(model)))).toEqual(model);
      expect(model.bound).toBeLessThanOrEqual(model.objective);
      expect(codesOf(model).includes("capped")).toBe("graph" in more);
      for (const { lower, upper } of model.predict(odd.slice(0, 4), { interval: 0.9 }))
        expect(0 <= lower && lower <= upper && upper <= 1).toBe(true);
    }
  });

  test("can come as matrices", async () => {
    const vertices = [0, 1, 2, 3].map((t) => {
      const own = rows.filter((row) => row.t === t);
      return { X: own.map(({ a, b, c }) => [a, b, c]), y: own.map(({ y }) => +(y === "left")) };
    });
    const model = await fit({ vertices }, { ...BUDGETS, family: "binomial" });
    const ofTable = await fit(rows, options);
    expect(model.objective).toBeCloseTo(ofTable.objective, 6);
    const [[{ upper }]] = model.predict({ vertices }, { interval: 0.9 });
    expect(upper).toBeCloseTo(ofTable.predict(rows, { interval: 0.9 })[0].upper, 6);
  });
});

describe("counts", () => {
  const options = { target: "y", by: "t", family: "poisson", exposure: "e", threads: 1 } as const;
  const coverage = (model, fresh) =>
    mean(
      model
        .predict(fresh, { interval: 0.9 })
        .map(({ lower, upper }, r) => +(lower <= fresh[r].y && fresh[r].y <= upper)),
    );

  test("are proportional to their exposure, and their intervals hold", async () => {
    const model = await fit(table(3, 2000, counts), options);
    expect(model.support[0].map((d) => model.features[d])).toEqual(["a", "b"]);
    expect(model.warnings).toEqual([]);
    const [one, ten, none] = model.predict([1, 10, null].map((e) => ({ t: 0, a: 0, b: 1e6, e })));
    expect([ten / one, none]).toEqual([expect.closeTo(10, 6), null]);
    expect(one).toBeCloseTo(Math.exp(-0.5), 1);
    const held = coverage(model, table(4, 2000, counts));
    expect(held).toBeGreaterThan(0.88);
    expect(held).toBeLessThan(0.96);
  });

  test("that are overdispersed get a note, and intervals that still hold", async () => {
    const wild = (eta, random) => counts(eta + 0.7 * random.normal(), random);
    const model = await fit(table(5, 2000, wild), options);
    expect(codesOf(model)).toContain("overdispersed");
    const held = coverage(model, table(6, 2000, wild));
    expect(held).toBeGreaterThan(0.87);
    expect(held).toBeLessThan(0.95);
  });
});

describe("bad input gets one message", () => {
  const [binary, counted] = [table(7, 60, yesOrNo), table(7, 60, counts)];
  const changed = (rows, cells) => rows.map((row, r) => (r === 30 ? { ...row, ...cells } : row));

  test.each([
    [changed(binary, { y: "moved" }), { family: "binomial" }, /^Row 31.*"moved" is a third value/],
    [changed(binary, { y: "moved" }), { family: "poisson" }, /^Row 1, column "y"/],
    [binary, {}, /^Row 1, column "y": "\w+" is not a number, .* Fit it with --family binomial\.$/],
    [changed(binary, { y: "moved" }), {}, /^Row 1, column "y": .* or add --missing/],
    [changed(counted, { y: "many" }), {}, /^Row 31, column "y": .* or add --missing "many"/],
    [changed(counted, { y: -1 }), { family: "poisson" }, /^Row 31.*count must be 0 or more/],
    [
      changed(counted, { e: 0 }),
      { family: "poisson", exposure: "e" },
      /^Row 31.*exposure must be above 0/,
    ],
    [
      binary.map((row) => ({ ...row, y: "left" })),
      { family: "binomial" },
      /same value in every row/,
    ],
    [binary.map((row) => ({ ...row, y: "left" })), { auto: true }, /same value in every row/],
    [counted.map((row) => ({ ...row, y: 0 })), { family: "poisson" }, /same value in every row/],
    [binary, { family: "binomial", positive: "gone" }, /"gone".*"left"/],
    [binary, { family: "binomial", method: "heuristic" }, /"heuristic" cannot fit.*exact, fast/],
    [counted, { exposure: "e" }, /add --family poisson/],
    [counted, { auto: true, positive: "1" }, /--positive/],
    [counted, { family: "poisson", transform: "log" }, /leave out --transform/],
  ] as const)("(%#)", async (rows, options, message) => {
    await expect(fit(rows, { ...FIXED, by: "t", ...options })).rejects.toThrow(message);
  });

  test("from saved statistics", async () => {
    const saved = await gatherStatistics(counted, { target: "y", by: "t" });
    await expect(fit(saved, { ...FIXED, family: "poisson" })).rejects.toThrow(
      /no rows, which --family needs/,
    );
  });
});
