import { ts } from "@slowvary/master-ts";
import { createGraph, graphOfKind } from "@slowvary/problem";
import { familyObjectiveOf, familyOptimumOf, seeded } from "@slowvary/reference";
import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { FAMILIES, familyProblemOf, INTERCEPT_CAP, scaleSample } from "../src/index.js";
import { solveFamilyExact, unscaleFamily, workingProblem } from "../src/index.js";

const WEIGHTS = { ridge: 1, smooth: 2 };

async function fit(name, vertices, graph, settings, scale = "global", intercept = "smooth") {
  const features = vertices[0].X[0].map((_, d) => `x${d}`);
  const samples = vertices.map((vertex) => ({ ...vertex, x: vertex.X.flat() }));
  const sample = { family: FAMILIES[name], target: "y", features, graph, included: [] };
  const scaled = scaleSample({ ...sample, vertices: samples }, scale, intercept);
  const problem = familyProblemOf(scaled, { global: settings.local, changes: 0, ...settings });
  const solution = await solveFamilyExact(problem, { backend: ts, gap: 1e-8 });
  return { scaled, problem, solution, models: unscaleFamily(scaled, problem, solution) };
}

// R 4: glm(y ~ a + b, binomial, weights = w), and glm(n ~ a + b + offset(log(e)), poisson, weights = w).
const index = Array.from({ length: 40 }, (_, k) => k + 1);
const GLM = {
  binomial: {
    y: [..."0111001100010011101110001010100111000101"].map(Number),
    estimates: [0.31035668984, -0.06173732486, -2.78640427363],
    errors: [0.1123723727, 0.0779696937, 1.1842474913],
    deviance: 102.2578138,
  },
  poisson: {
    y: "8 5 2 8 0 2 0 10 10 0 1 4 3 0 3 1 1 6 6 1 0 3 3 0 3 5 3 0 6 0 0 9 7 6 0 3 2 1 32 2"
      .split(" ")
      .map(Number),
    offsets: index.map((i) => Math.log(1 + (i % 5))),
    estimates: [0.175531794551, -0.002857864647, -1.681875523102],
    errors: [0.03039585461, 0.01854328718, 0.35263539323],
    deviance: 236.718262,
  },
};

test.each(["binomial", "poisson"])("one vertex and a tiny ridge give R's %s glm", async (name) => {
  const { y, offsets, estimates, errors, deviance } = GLM[name];
  const X = index.map((i) => [3 * Math.sin(i) + 10, (7 * i) % 11]);
  const vertices = [{ X, y, offsets, weights: index.map((i) => 1 + (i % 3)) }];
  const settings = { local: 2, ridge: 1e-9, smooth: 0 };
  const { scaled, problem, solution, models } = await fit(
    name,
    vertices,
    createGraph(1, []),
    settings,
  );
  expect(solution.status).toBe("optimal");
  expect(models.errors[0]).toBeCloseTo(deviance, 5);

  const [[centre], [divisor]] = [scaled.centres, scaled.divisors];
  const toUnits = new Matrix([
    [1 / divisor[0], 0, 0],
    [0, 1 / divisor[1], 0],
    [-centre[0] / divisor[0], -centre[1] / divisor[1], 1],
  ]);
  const information = Matrix.from1DArray(3, 3, workingProblem(problem, solution).vertices[0].gram);
  const variances = toUnits.mmul(inverse(information)).mmul(toUnits.transpose()).diag();
  [...models.coefficients[0], models.intercepts[0]].forEach((value, j) => {
    expect(value).toBeCloseTo(estimates[j], 6);
    expect(Math.sqrt(variances[j])).toBeCloseTo(errors[j], 6);
  });
});

function draw(seed, sizes, target) {
  const random = seeded(seed);
  return sizes.map((length, t) => {
    const X = Array.from({ length }, () => [
      5 + random.normal(),
      30 * random.normal(),
      random.normal(),
    ]);
    return { X, y: X.map((row, n) => target({ row, t, n, random })) };
  });
}

/** The same problem in the user's units, which it is with free intercepts and no scaling. */
function unscaled(family, vertices, { edges }, local) {
  const own = vertices.map((vertex) => ({ ...vertex, X: vertex.X.map((row) => [...row, 1]) }));
  const budgets = { local: local + 1, global: local + 1, changes: 0, required: [3] };
  return {
    family,
    vertices: own,
    edges,
    features: 4,
    intercept: 3,
    interceptSmooth: 0,
    ...budgets,
    ...WEIGHTS,
  };
}

const betaOf = ({ coefficients, intercepts }) => coefficients.map((b, t) => [...b, intercepts[t]]);

test.each([
  ["perfect separation", "binomial", [20, 20, 20], ({ row }) => Number(row[0] > 5), []],
  ["a vertex of one outcome", "binomial", [20, 0, 9], ({ t, n }) => (t === 2 ? 1 : n % 2), [2]],
  ["a vertex of zeros", "poisson", [20, 9, 20], ({ t, n }) => (t === 1 ? 0 : n % 4), [1]],
  [
    "one positive in a thousand",
    "binomial",
    [500, 300, 200],
    ({ t, n }) => Number(t + n === 0),
    [1, 2],
  ],
  ["counts in the millions", "poisson", [20, 20, 20], ({ row }) => Math.round(1e6 * row[0]), []],
])("%s gives finite coefficients and a true bound", async (_, family, sizes, target, capped) => {
  const [vertices, graph] = [draw(1, sizes, target), graphOfKind("chain", 3)];
  const { solution, models } = await fit(
    family,
    vertices,
    graph,
    { local: 2, ...WEIGHTS },
    "none",
    "vertex",
  );
  const instance = unscaled(family, vertices, graph, 2);
  const optimum = familyOptimumOf(instance);
  expect(solution.status).toBe("optimal");
  expect(solution.bound / optimum).toBeLessThan(1 + 1e-9);
  expect(familyObjectiveOf(instance, betaOf(models)) / optimum).toBeCloseTo(1, 7);
  expect(models.capped).toEqual(capped);
  for (const t of capped) {
    const etas = instance.vertices[t].X.map((row) =>
      row.reduce((sum, x, d) => sum + x * betaOf(models)[t][d], 0),
    );
    expect(Math.min(...etas.map(Math.abs))).toBeCloseTo(INTERCEPT_CAP, 9);
  }
});

test("smoothing holds an intercept, unless its whole island has one outcome", async () => {
  const vertices = draw(2, [30, 10, 10, 10], ({ t, n }) => (t === 0 ? n % 2 : 0));
  // prettier-ignore
  const graph = createGraph(4, [[0, 1], [2, 3]]);
  const { models } = await fit("binomial", vertices, graph, { local: 1, ...WEIGHTS });
  expect(models.capped).toEqual([2, 3]);
  expect(models.errors[1]).toBeGreaterThan(1);
  expect(models.errors[2] + models.errors[3]).toBeLessThan(1e-10);
});

test.each([
  ["global", "smooth"],
  ["vertex", "smooth"],
  ["vertex", "vertex"],
  ["global", "none"],
])(
  "the models in the user's units have the deviances, under scale %s and intercept %s",
  async (scale, intercept) => {
    const vertices = draw(3, [25, 1, 0, 25], ({ random }) => 1 + random.below(9)).map((vertex) => ({
      ...vertex,
      offsets: vertex.y.map((_, n) => n % 3),
    }));
    const graph = graphOfKind("cycle", 4);
    const { models } = await fit(
      "poisson",
      vertices,
      graph,
      { local: 2, ...WEIGHTS },
      scale,
      intercept,
    );
    const unpenalised = { ...unscaled("poisson", vertices, graph, 2), ridge: 0, smooth: 0 };
    expect(models.errors.reduce((a, b) => a + b)).toBeCloseTo(
      familyObjectiveOf(unpenalised, betaOf(models)),
      8,
    );
    expect(models.intercepts.every((value) => value === 0)).toBe(intercept === "none");
  },
);
