import { FAMILIES, familyProblemOf, unscaleFamily } from "@slowvary/families";
import { graphOfKind } from "@slowvary/problem";
import { familyObjectiveOf, seeded } from "@slowvary/reference";
import { expect, test } from "vitest";
import { createFamilyFold, tuneFamily } from "../src/index.js";

const [T, FOLDS] = [4, 3];

/** Each vertex's rows. Only features 1 and 3 act, and the first of them drifts along the chain. */
function draw(family, { D = 6, strength = 1, rows = 240 } = {}) {
  const random = seeded(5);
  return Array.from({ length: T }, (_, t) =>
    Array.from({ length: rows }, () => {
      const x = Array.from({ length: D }, () => random.normal());
      const offset = family === "poisson" ? random.uniform() : 0;
      const eta = offset + strength * ((0.5 * t - 0.5) * x[1] - 0.8 * x[3]);
      let y = random.uniform() < 1 / (1 + Math.exp(-eta)) ? 1 : 0;
      if (family === "poisson") {
        y = 0;
        for (let p = random.uniform(); p > Math.exp(-Math.exp(eta)); p *= random.uniform()) y++;
      }
      return { x, y, offset };
    }),
  );
}

function foldsOf(family, data, intercept = "smooth") {
  const part = (keep) =>
    data.map((all) => {
      const rows = all.filter((_, n) => keep(n % FOLDS));
      const X = rows.map(({ x }) => x);
      return {
        X,
        x: X.flat(),
        y: rows.map(({ y }) => y),
        offsets: rows.map(({ offset }) => offset),
      };
    });
  const features = data[0][0].x.map((_, d) => `x${d}`);
  const sample = {
    family: FAMILIES[family],
    target: "y",
    features,
    graph: graphOfKind("chain", T),
    included: [],
  };
  const heldOut = Array.from({ length: FOLDS }, (_, k) => part((fold) => fold === k));
  const folds = heldOut.map((own, k) =>
    createFamilyFold({ ...sample, vertices: part((fold) => fold !== k) }, own, "global", intercept),
  );
  return { folds, heldOut };
}

/** The deviance of a model for each vertex, whose intercept comes last. */
function devianceOf(family, vertices, beta) {
  const own = vertices.map((vertex) => ({ ...vertex, X: vertex.X.map((x) => [...x, 1]) }));
  return familyObjectiveOf({ family, vertices: own, features: 0, edges: [] }, beta);
}

test.each([
  ["binomial", "smooth"],
  ["poisson", "smooth"],
  ["poisson", "vertex"],
  ["binomial", "none"],
])(
  "%s with intercept %s: finds the features, and reports the held-out deviance",
  async (family, intercept) => {
    const data = draw(family);
    const { folds, heldOut } = foldsOf(family, data, intercept);
    const { chosen, fits, validation } = await tuneFamily(folds, { grid: {}, prefer: "smallest" });
    expect(chosen).toMatchObject({ local: 2, global: 2, changes: 0 });
    expect("interceptSmooth" in chosen).toBe(intercept === "smooth");

    let deviance = 0;
    folds.forEach(({ training }, k) => {
      const models = unscaleFamily(training, familyProblemOf(training, chosen), fits[k]);
      expect(models.support[0]).toEqual([1, 3]);
      deviance += devianceOf(
        family,
        heldOut[k],
        models.coefficients.map((b, t) => [...b, models.intercepts[t]]),
      );
    });
    const rows = data.flat();
    const rate =
      rows.reduce((sum, { y }) => sum + y, 0) /
      rows.reduce((sum, { offset }) => sum + Math.exp(offset), 0);
    const level = Math.log(family === "poisson" ? rate : rate / (1 - rate));
    const flat = heldOut.flat();
    const total = devianceOf(
      family,
      flat,
      flat.map(() => [0, 0, 0, 0, 0, 0, level]),
    );
    expect(validation.rmse).toBeCloseTo(Math.sqrt(deviance / rows.length), 10);
    expect(validation.r2).toBeCloseTo(1 - deviance / total, 10);
    expect(validation.search).toContainEqual(
      expect.objectContaining({ ...chosen, r2: validation.r2 }),
    );
    expect(validation.vertexMeans.r2).toBeLessThan(validation.pooledRidge.r2);
    expect(validation.varyingHelped).toBe(true);
  },
);

test.each(["binomial", "poisson"])("%s noise gets no feature", async (family) => {
  const { folds } = foldsOf(family, draw(family, { strength: 0 }));
  const { chosen } = await tuneFamily(folds, { grid: {}, prefer: "smallest" });
  expect(chosen.local).toBe(0);
});

test("among very many supports a heavy ridge selects and a light one refits, unless that is forbidden", async () => {
  const { folds } = foldsOf("binomial", draw("binomial", { D: 44 }));
  const options = { grid: { local: [3] }, prefer: "smallest" };
  const { chosen } = await tuneFamily(folds, options);
  expect(chosen.refit).toBeLessThan(chosen.ridge);
  expect((await tuneFamily(folds, { ...options, refit: null })).chosen.refit).toBeUndefined();
});

test("keeps to a grid, in which supports may differ", async () => {
  const { folds } = foldsOf("poisson", draw("poisson"));
  const grid = { local: [1], global: [2], changes: [2], ridge: [1, 1e5], smooth: [2] };
  const { chosen, validation } = await tuneFamily(folds, { grid, prefer: "best" });
  expect(chosen).toEqual({ local: 1, global: 2, changes: 2, ridge: 1, smooth: 2 });
  expect(validation.search).toHaveLength(2);
});

test("a cancelled tuning chooses among its trials so far", async () => {
  const { folds } = foldsOf("binomial", draw("binomial"));
  let trials = 0;
  const { validation, fits } = await tuneFamily(folds, {
    grid: {},
    prefer: "smallest",
    onTrial: () => trials++,
    proceed: async () => trials < 2,
  });
  expect(validation.search).toHaveLength(2);
  expect(fits).toHaveLength(FOLDS);
});
