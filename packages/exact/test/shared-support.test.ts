import { highs } from "@slowvary/master-highs";
import { solveShared } from "@slowvary/oracle/core";
import { createGraph, mostFeatures } from "@slowvary/problem";
import * as reference from "@slowvary/reference";
import { Proof } from "@slowvary/search";
import { expect, test } from "vitest";
import { isQuickToProve, solveExact } from "../src/index.js";
import { Root } from "../src/root.js";
import { cutAt, PENALTY_ALONE, perspectiveMatrix } from "../src/shared-support/perspective.js";
import { waterFill } from "../src/shared-support/relaxation.js";
import { gramShift } from "../src/shared-support/shift.js";
import { boundShared } from "../src/shared-support/steps.js";
import { SupportTree } from "../src/shared-support/tree.js";
import { expectSound, instanceOf, problemOf, slackOf } from "./regions.js";

function drawn(seed, dense = false) {
  const plain = reference.sharedInstance(seed, dense);
  const own = seed % 5 === 1 ? reference.withRequired(plain) : plain;
  if (seed % 2 === 0) return { instance: own, problem: problemOf(own) };
  const interceptSmooth = [0, 0.03, 2, 400][(seed >> 1) % 4];
  const instance = { ...reference.withIntercept(own), interceptSmooth };
  return { instance, problem: { ...problemOf(instance), interceptSmooth } };
}

/** The required features and then the first others: seldom a good start. */
function poorFit(problem) {
  const { features: D, local, required = [] } = problem;
  const features = [...new Set([...required, ...Array(D).keys()])].slice(0, local);
  return solveShared(
    problem,
    features.sort((a, b) => a - b),
  ).fit;
}

test("the two enumerations agree", () => {
  for (let seed = 0; seed < 60; seed++) {
    const own = instanceOf(seed);
    const instance = {
      ...own,
      local: Math.min(own.local, own.global),
      global: Math.min(own.local, own.global),
    };
    const difference = reference.sharedOptimumOf(instance) - reference.optimumOf(instance);
    expect(Math.abs(difference)).toBeLessThanOrEqual(slackOf(instance));
  }
});

test("a cut holds for every support: at any z, with or without a shift, however poor the solve", () => {
  let shifts = 0;
  for (let seed = 0; seed < 100; seed++) {
    const { instance, problem } = drawn(seed, seed % 25 === 3);
    const { features: D, required = [] } = problem;
    const random = reference.seeded(seed);
    const all = [...Array(D).keys()];
    const { shift } = gramShift(
      problem,
      all,
      all.filter((d) => !required.includes(d)),
      Infinity,
    );
    shifts += Number(shift !== null);
    const cuts = [PENALTY_ALONE, shift ?? PENALTY_ALONE].flatMap((own) => {
      const active = all.filter((d) => required.includes(d) || random.uniform() < 0.8);
      const z = active.map((d) => (required.includes(d) ? 1 : random.pick([1, 0.5, 0.05])));
      const { fit } = solveShared(problem, active, {}, perspectiveMatrix(problem, own, active, z));
      return [0, 1e-4, 0.1].map((noise) => {
        const coefficients = fit.coefficients.map((beta) => beta + noise * random.normal());
        return cutAt(problem, own, all, { ...fit, coefficients }, z);
      });
    });
    let excess = -Infinity;
    reference.forEachSharedSupport(instance, (features, objective) => {
      for (const { base, gains } of cuts) {
        excess = Math.max(excess, features.reduce((rest, d) => rest - gains[d], base) - objective);
      }
    });
    expect(excess, instance.name).toBeLessThanOrEqual(slackOf(instance));
  }
  expect(shifts).toBeGreaterThan(70);
});

test("the cut at a support is tight there, and what an inexact solve leaves is taken off", () => {
  for (let seed = 0; seed < 40; seed++) {
    const { instance, problem } = drawn(seed);
    const fit = poorFit(problem);
    let truth = NaN;
    reference.forEachSharedSupport(
      { ...instance, required: fit.features },
      (_, cost) => (truth = cost),
    );
    const valueAt = (coefficients) => {
      const ones = fit.features.map(() => 1);
      const { base, gains } = cutAt(
        problem,
        PENALTY_ALONE,
        fit.features,
        { ...fit, coefficients },
        ones,
      );
      return fit.features.reduce((rest, d) => rest - gains[d], base);
    };
    expect(Math.abs(valueAt(fit.coefficients) - truth)).toBeLessThanOrEqual(slackOf(instance));
    const random = reference.seeded(seed);
    expect(valueAt(fit.coefficients.map((beta) => beta + 1e-2 * random.normal()))).toBeLessThan(
      truth,
    );
  }
});

test.each([
  ["factored", 80, false],
  ["solved iteratively", 8, true],
])(
  "from a poor start the tree finds the optimum, and its bound holds all the way: %s",
  (_, count, dense) => {
    let open = 0;
    for (let seed = 0; seed < count; seed++) {
      const { instance, problem } = drawn(seed, dense);
      const [optimum, slack] = [reference.sharedOptimumOf(instance), slackOf(instance)];
      const start = poorFit(problem);
      expect(solveShared(problem, start.features).solver.direct).toBe(!dense);
      const gap = [0, 1e-4, 0.05][seed % 3];
      const tree = new SupportTree(problem, start, gap);
      for (const steps = tree.search(); !steps.next().done;) {
        expect(tree.bound, instance.name).toBeLessThanOrEqual(optimum + slack);
        open += Number(tree.bound > 0 && tree.bound < optimum - slack);
      }
      expect(tree.bound, instance.name).toBeLessThanOrEqual(optimum + slack);
      expect(tree.best.objective, instance.name).toBeGreaterThanOrEqual(optimum - slack);
      expect(tree.bound, instance.name).toBeGreaterThanOrEqual(
        (1 - gap) * tree.best.objective - slack,
      );
    }
    expect(open).toBeGreaterThan(count);
  },
);

test("`exact` takes this path, with no backend, and is sound when stopped", async () => {
  const backend = { ...highs, createModel: () => expect.unreachable("a backend was started") };
  const statuses = new Set();
  for (let seed = 200; seed < 260; seed++) {
    const { instance, problem } = drawn(seed);
    const signal = seed % 3 === 0 ? reference.abortsAfter(seed % 14) : undefined;
    const solution = await solveExact(problem, { backend, gap: 1e-7, threads: 1, signal });
    expectSound(instance, solution, reference.sharedOptimumOf(instance));
    statuses.add(solution.status);
    if (!signal) expect(solution.bound).toBeGreaterThanOrEqual((1 - 1e-7) * solution.objective);
  }
  expect(statuses).toEqual(new Set(["optimal", "cancelled"]));
});

test("no support within the budgets uses more features than `mostFeatures`, and their bound holds", async () => {
  let tighter = 0;
  for (let seed = 0; seed < 200; seed++) {
    const instance = { ...instanceOf(seed), changes: seed % 7 };
    const problem = problemOf(instance);
    let [most, optimum] = [0, Infinity];
    reference.forEachSupport(instance, (masks, objective) => {
      most = Math.max(
        most,
        masks
          .reduce((a, b) => a | b)
          .toString(2)
          .replaceAll("0", "").length,
      );
      optimum = Math.min(optimum, objective);
    });
    expect(mostFeatures(problem), instance.name).toBeGreaterThanOrEqual(most);
    tighter += Number(mostFeatures(problem) < problem.global);
    const proof = new Proof(problem, { gap: 1e-7 });
    const root = new Root(proof, highs, 1);
    await proof.finish("optimal", () => boundShared.run(root));
    root.dispose();
    expect(proof.bound, instance.name).toBeLessThanOrEqual(optimum + slackOf(instance));
    if (mostFeatures(problem) === problem.local) {
      expect(proof.bound, instance.name).toBeGreaterThanOrEqual(
        (1 - 1e-6) * optimum - slackOf(instance),
      );
    }
  }
  expect(tighter).toBeGreaterThan(10);
});

test("a feature that is not everywhere changes once across a bridge, and otherwise twice", () => {
  const on = (size, edges) =>
    mostFeatures({ graph: createGraph(size, edges), local: 2, global: 9, changes: 4 });
  const triangle = (first) => [0, 1, 2].map((t) => [first + t, first + ((t + 1) % 3)]);
  expect(on(3, triangle(0))).toBe(3);
  expect(on(5, [...triangle(0), ...triangle(2)])).toBe(3);
  expect(on(6, [...triangle(0), ...triangle(3), [2, 3]])).toBe(5);
  expect(on(6, [...triangle(0), ...triangle(3)])).toBe(9);
});

test("water filling caps the largest at 1 and shares the rest in proportion", () => {
  expect(waterFill([10, 1, 3, 0], 2)).toEqual([1, 0.25, 0.75, 0]);
  expect(waterFill([1e300, 1e-20, 1e-20], 2)).toEqual([1, 0.5, 0.5]);
});

test("a probe tells a quick proof from a hopeless one", async () => {
  const random = reference.seeded(1);
  const vertices = [0, 1].map(() => {
    const X = Array.from({ length: 40 }, () => Array.from({ length: 100 }, () => random.normal()));
    return { X, y: X.map((row) => row[0] + random.normal()) };
  });
  const isQuick = (local, ridge) => {
    const budgets = { local, global: local, changes: 0 };
    const problem = problemOf({
      vertices,
      edges: [[0, 1]],
      features: 100,
      ...budgets,
      ridge,
      smooth: 1,
    });
    return isQuickToProve(problem, poorFit(problem), async () => {});
  };
  expect(await isQuick(8, 3000)).toBe(true);
  expect(await isQuick(8, 0.01)).toBe(false);
});
