import { denseForm, seeded } from "@slowvary/reference";
import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { foldsOf, partOf, rowsOf, tuned } from "./folds.js";

const drifting = (t) => [3 + 0.3 * t, -2, 1];
/** The third feature gives way to the fourth halfway along. */
const switching = (t) => (t < 3 ? [2, -2, 2] : [2, -2, 0, 2]);

/** Forward selection by dense solves, and each size's squared error on other rows. */
function denseErrors(training, heldOut, { ridge, smooth }, most) {
  const [T, D] = [training.length, training[0].X[0].length];
  const edges = training.slice(1).map((_, t) => [t, t + 1]);
  const { Q, mu } = denseForm({ vertices: training, features: D, edges, ridge, smooth });
  const fitOf = (features) => {
    const indices = [...Array(T).keys()].flatMap((t) => features.map((d) => t * D + d));
    const target = indices.map((i) => mu[i]);
    const beta = solve(
      new Matrix(Q).selection(indices, indices),
      Matrix.columnVector(target),
    ).to1DArray();
    return { features, beta, gain: beta.reduce((sum, b, k) => sum + b * target[k], 0) };
  };
  const errors = [];
  for (let chosen = []; chosen.length < most;) {
    const { features, beta } = [...Array(D).keys()]
      .filter((d) => !chosen.includes(d))
      .map((d) => fitOf([...chosen, d]))
      .reduce((best, fit) => (fit.gain > best.gain ? fit : best));
    chosen = features;
    const residuals = heldOut.flatMap(({ X, y }, t) =>
      X.map((row, n) =>
        features.reduce((rest, d, j) => rest - row[d] * beta[t * features.length + j], y[n]),
      ),
    );
    errors.push(residuals.reduce((sum, residual) => sum + residual ** 2, 0));
  }
  return errors;
}

test("every size's error is that of forward selection on the training rows alone", async () => {
  const rows = rowsOf({ features: 6, slopes: (t) => [...drifting(t), 0.5, 0.25] });
  const weights = { ridge: 2, smooth: 40 };
  const { validation, batches } = await tuned(foldsOf(rows), {
    grid: { ridge: [2], smooth: [40] },
  });
  const folds = [0, 1, 2, 3, 4].map((k) =>
    denseErrors(partOf(rows, k, false), partOf(rows, k, true), weights, 6),
  );
  expect(validation.search.map(({ local }) => local)).toEqual([0, 1, 2, 3, 4, 5, 6]);
  validation.search.slice(1).forEach(({ rmse }, size) => {
    expect(rmse).toBeCloseTo(
      Math.sqrt(folds.reduce((sum, errors) => sum + errors[size], 0) / 400),
      9,
    );
  });
  expect(batches).toEqual([]);
});

test("finds the size, and smooths the more the less the coefficients vary", async () => {
  const [varying, constant] = [
    await tuned(foldsOf(rowsOf({ slopes: (t) => [3 * t + 3, -2, 1] }))),
    await tuned(foldsOf(rowsOf({ slopes: () => [3, -2, 1] }))),
  ];
  for (const { chosen } of [varying, constant])
    expect(chosen).toMatchObject({ local: 3, global: 3, changes: 0 });
  expect(constant.chosen.smooth).toBeGreaterThanOrEqual(30 * varying.chosen.smooth);
});

test("supports differ where the effects fall off sharply", async () => {
  const { chosen } = await tuned(foldsOf(rowsOf({ vertices: 6, slopes: switching })));
  expect(chosen).toMatchObject({ local: 3, global: 4, changes: 2 });
});

test("no fit starts from one that has seen its held-out rows", async () => {
  const rows = rowsOf({ vertices: 6, slopes: switching });
  const grid = { local: [3], ridge: [1], smooth: [1] };
  const { batches } = await tuned(foldsOf(rows), { grid });
  expect(batches[0].every(({ start }) => start)).toBe(true);
  // Fold 0 holds these rows out, and all the others train on them.
  const spoiled = rows.map(({ X, y }, t) => ({
    X,
    y: y.map((value, n) => value + ((n + t) % 5 === 0 ? 0.1 : 0)),
  }));
  const other = await tuned(foldsOf(spoiled), { grid });
  expect(other.batches[0][0].start).toEqual(batches[0][0].start);
  expect(other.batches[0][1].start).not.toEqual(batches[0][1].start);
  // The figure that is reported comes from fits with no start at all.
  expect(batches.at(-1).map(({ start }) => start)).toEqual(Array(5).fill(undefined));
});

test("every trial keeps to the values given, whichever they are", async () => {
  const VALUES = {
    local: [0, 2, 3, 20],
    global: [1, 3, 5, 20],
    changes: [0, 1, 6],
    ridge: [0.7, 40],
    smooth: [0, 9],
  };
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const given = Object.entries(VALUES).filter(() => random.uniform() < 0.45);
    const grid = Object.fromEntries(
      given.map(([name, values]) => [
        name,
        random.shuffle(values).slice(0, random.pick([1, 1, 2])),
      ]),
    );
    const rows = rowsOf({
      vertices: 6,
      rows: random.pick([5, 30]),
      features: 6,
      slopes: switching,
      seed,
    });
    const options = { grid, ownTrials: seed % 4 === 0, prefer: seed % 3 ? "smallest" : "best" };
    const { chosen, validation } = await tuned(
      foldsOf(rows, { intercept: random.pick(["vertex", "smooth"]) }),
      options,
    );
    expect(validation.search).toContainEqual(expect.objectContaining(chosen));
    for (const trial of validation.search) {
      for (const name in grid) expect(grid[name], `seed ${seed}, ${name}`).toContain(trial[name]);
    }
  }
});

test("a method with trials of its own runs one for every figure", async () => {
  const { validation, batches } = await tuned(foldsOf(rowsOf({ slopes: drifting })), {
    ownTrials: true,
  });
  expect(batches).toHaveLength(validation.search.length + 1);
});

/** Ever weaker effects, of which the last that count are hard to tell from noise. */
function wide({ noise = 2, common = 0 } = {}) {
  const slopes = () => Array.from({ length: 30 }, (_, d) => (-0.9) ** d);
  return foldsOf(rowsOf({ vertices: 3, rows: 120, features: 120, common, noise, slopes }));
}

test("a light ridge stays where its proof is quick, however many the supports", async () => {
  const { chosen } = await tuned(wide({ common: 0.5 }));
  expect(chosen.local).toBeGreaterThanOrEqual(8);
  expect(chosen.ridge).toBeLessThan(30);
  expect(chosen).not.toHaveProperty("refit");
});

test("where it is not, a heavy ridge selects and a light one refits", async () => {
  const { chosen, validation } = await tuned(wide());
  expect(chosen.ridge).toBeGreaterThanOrEqual(30);
  expect(chosen.refit).toBeLessThan(chosen.ridge);
  const least = Math.min(...validation.search.map(({ rmse }) => rmse));
  expect(validation.rmse).toBeLessThan(1.05 * least);
});

test.each([{ refit: null }, { refit: 2 }, { grid: { ridge: [3] } }])(
  "but no refit is chosen with %j",
  async (options) => {
    const { validation } = await tuned(wide(), options);
    expect(validation.search.filter((trial) => "refit" in trial)).toEqual([]);
  },
);

test("an intercept gets its own weight if `smooth` is tuned, and otherwise none", async () => {
  const rows = rowsOf({
    vertices: 300,
    rows: 1,
    features: 3,
    noise: 0.3,
    slopes: () => [1, -1],
    level: (t) => 2 * Math.sin(t / 5),
  });
  const folds = () => foldsOf(rows, { intercept: "smooth" });
  const { chosen, validation } = await tuned(folds());
  expect(chosen.local).toBe(2);
  expect(chosen.smooth).toBeGreaterThanOrEqual(30 * chosen.interceptSmooth);
  const fixed = await tuned(folds(), { grid: { smooth: [chosen.smooth] } });
  expect(fixed.chosen).not.toHaveProperty("interceptSmooth");
  expect(fixed.validation.rmse).toBeGreaterThan(1.5 * validation.rmse);
});

test("a cancelled search chooses among the trials that it has", async () => {
  let trials = 0;
  const options = { onTrial: () => trials++, proceed: async () => trials < 3 };
  const { chosen, validation, fits } = await tuned(foldsOf(rowsOf({ slopes: drifting })), options);
  expect(validation.search).toHaveLength(3);
  expect(chosen.local).toBe(2);
  expect(fits[0].support[0]).toEqual([0, 1]);
});

test("an exact relation gets the lightest ridge, and no other feature", async () => {
  const { chosen, validation } = await tuned(
    foldsOf(rowsOf({ rows: 20, noise: 0, slopes: () => [2] })),
  );
  expect(chosen.local).toBe(1);
  expect(validation.rmse).toBeLessThan(1e-3);
});
