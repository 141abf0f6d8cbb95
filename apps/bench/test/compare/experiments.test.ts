import { highs } from "@slowvary/master-highs";
import { generate } from "@slowvary/synthetic";
import { expect, test } from "vitest";
import { syntheticCase } from "../../src/compare/experiments/cases.js";
import { SIZES } from "../../src/compare/experiments/experiment.js";
import { EXPERIMENTS } from "../../src/compare/experiments/index.js";
import { countIntegral } from "../../src/compare/run/integral.js";
import { METHODS } from "../../src/compare/methods/index.js";
import { planOf } from "../../src/compare/run/plan.js";
import { perform } from "../../src/compare/run/tasks.js";

const SMALL = { rows: 120, vertices: 3, features: 8, local: 2, global: 3, changes: 4 };
const OPTIONS = { seed: 2, timeLimit: 3, threads: 1, folds: 4, prefer: "best" } as const;

test.each([...EXPERIMENTS])("%s plans distinct trials at both sizes", async (_, experiment) => {
  for (const size of SIZES) {
    const plan = await planOf(experiment, { size, firstSeed: 0, options: {} });
    const keys = new Set(plan.trials.map(({ key }) => key));
    expect(keys.size).toBe(plan.cases.length * plan.contenders.length * plan.seeds.length);
    expect(keys.size).toBeGreaterThan(1);
  }
});

test("the sweep has the paper's 43 settings of all ten parameters", async () => {
  const cases = await EXPERIMENTS.get("sweep")!.cases("paper");
  expect(cases).toHaveLength(43);
  expect(new Set(cases.map(({ labels }) => labels.parameter)).size).toBe(10);
  for (const { labels, data } of cases) expect(data[labels.parameter]).toBe(labels.value);
});

test("a method gets neither the truth nor the test rows, on which the truth scores ξ²/(1 + ξ²)", () => {
  const parameters = { ...SMALL, rows: 2000, signalToNoise: 2 };
  const { job, score } = syntheticCase({}, parameters).draw(5);
  expect(Object.keys(job)).toEqual(["task", "vertices", "edges"]);
  const { coefficients } = generate({ ...parameters, seed: 5 });
  const metrics = score!({ metrics: {}, fitted: { coefficients, intercepts: [0, 0, 0] } });
  expect(metrics).toMatchObject({ mae: 0, acc: 100, fa: 0 });
  expect(metrics.testR2).toBeCloseTo(0.8, 1);
});

test("fitting noise exactly does not pay, since the test rows are fresh", async () => {
  const one = syntheticCase({}, { ...SMALL, rows: 9, signalToNoise: 0.1 });
  const { job, score } = one.draw(0);
  const options = { ...OPTIONS, split: "forward", smooth: 0, intercept: "vertex" } as const;
  const outcome = await perform(job, { method: "sum-of-norms-l1", options });
  expect(outcome.fitted!.objective).toBeLessThan(1e-3);
  expect(score!(outcome).testR2).toBeLessThan(0);
});

test.each([...METHODS.keys()])("%s tunes itself and learns an easy problem", async (method) => {
  const easy = { ...SMALL, changes: 0, global: 2, correlation: 0, signalToNoise: 10 };
  const { job, score } = syntheticCase({}, easy, {}, "unknown").draw(0);
  const outcome = await perform(job, { method, options: { ...OPTIONS, split: "forward" } });
  const metrics = score!(outcome);
  expect(metrics.acc).toBe(100);
  expect(metrics.testR2).toBeGreaterThan(0.95);
  expect(metrics.tuningSeconds).toBeDefined();
});

test("integrality counts whole solutions and whole variables", async () => {
  // prettier-ignore
  const costs = [[0, 1], [3, 0]];
  // Two changes let each vertex have its free feature. One lets the first go only half way.
  const programs = [2, 1].map((changes) => ({ costs, local: 1, global: 2, changes }));
  expect(await countIntegral(programs, highs)).toEqual({
    integralSolutions: 50,
    integralVariables: 75,
  });
});
