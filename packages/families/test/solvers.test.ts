import { glpk } from "@slowvary/master-glpk";
import { highs } from "@slowvary/master-highs";
import { ts } from "@slowvary/master-ts";
import { abortsAfter, familyFaultsOf, familyInstance, familyOptimumOf } from "@slowvary/reference";
import { expect, test } from "vitest";
import { solveFamilyCutplane, solveFamilyExact, solveFamilyFast } from "../src/index.js";
import { problemOf } from "./problems.js";

/** The last has so few counts that a quadratic guide overshoots until its means overflow. */
const cases = [...Array(48).keys(), 2749].map((seed) => {
  const instance = familyInstance(seed);
  return { seed, instance, problem: problemOf(instance), optimum: familyOptimumOf(instance) };
});

test("exact proves the optimum, with and without changes", async () => {
  for (const { instance, problem, optimum } of cases) {
    const solution = await solveFamilyExact(problem, { backend: highs, gap: 1e-7 });
    expect(solution.status, instance.name).toBe("optimal");
    expect(familyFaultsOf(solution, instance, optimum, 1e-7), instance.name).toEqual([]);
  }
});

test("a proof that is stopped has a true bound, as has each report on the way", async () => {
  let cancelled = 0;
  for (const { seed, instance, problem, optimum } of cases) {
    const bounds = [];
    const solution = await solveFamilyExact(problem, {
      backend: ts,
      gap: 1e-7,
      signal: abortsAfter(seed),
      onProgress: ({ bound }) => bounds.push(bound),
    });
    expect(familyFaultsOf(solution, instance, optimum, 1e-7), instance.name).toEqual([]);
    expect(Math.max(...bounds), instance.name).toBeLessThanOrEqual(optimum + 1e-9 * (1 + optimum));
    expect(bounds.at(-1)).toBe(solution.bound);
    if (solution.status === "cancelled") cancelled++;
  }
  expect(cancelled).toBeGreaterThan(10);
});

test("with no time, exact returns a model and says that it has no proof", async () => {
  const { instance, problem, optimum } = cases.find(({ problem }) => problem.changes > 2);
  const solution = await solveFamilyExact(problem, { backend: ts, gap: 1e-7, timeLimit: 0 });
  expect(solution.status).toBe("time-limit");
  expect(familyFaultsOf(solution, instance, optimum, 1e-7)).toEqual([]);
});

test("fast claims no bound, and mostly finds the optimum", async () => {
  let found = 0;
  for (const { instance, problem, optimum } of cases) {
    const solution = await solveFamilyFast(problem);
    expect(solution).toMatchObject({ status: "heuristic", bound: null });
    expect(familyFaultsOf(solution, instance, optimum, 0), instance.name).toEqual([]);
    if (solution.objective <= optimum + 1e-8 * (1 + optimum)) found++;
  }
  expect(found).toBeGreaterThan(0.8 * cases.length);
});

test.each([highs, glpk, ts])("cutplane proves the optimum on $name", async (backend) => {
  const firm = cases.filter(({ instance }) => instance.ridge >= 1).slice(0, 8);
  expect(new Set(firm.map(({ seed }) => seed % 4)).size).toBe(4);
  for (const { instance, problem, optimum } of firm) {
    const solution = await solveFamilyCutplane(problem, { backend, gap: 1e-4, mu: 0 });
    expect(solution.status, instance.name).toBe("optimal");
    expect(familyFaultsOf(solution, instance, optimum, 1e-4), instance.name).toEqual([]);
  }
});

test("a smoothing that swamps the rows in doubles is solved as well as one that does not", async () => {
  for (const { instance } of cases.slice(0, 12)) {
    const heavy = (smooth) => ({ ...instance, smooth, interceptSmooth: smooth });
    const solution = await solveFamilyExact(problemOf(heavy(1e30)), { backend: ts, gap: 1e-4 });
    expect(solution.status, instance.name).toBe("optimal");
    // Beyond 1e10 the optimum hardly moves.
    const limit = familyOptimumOf(heavy(1e10));
    expect(solution.bound, instance.name).toBeLessThanOrEqual(limit * (1 + 1e-6) + 1e-9);
    const faults = familyFaultsOf({ ...solution, bound: null, status: "" }, heavy(1e30), 0, 0);
    expect(faults, instance.name).toEqual([]);
    expect(solution.objective, instance.name).toBeLessThanOrEqual(limit * (1 + 1e-4) + 1e-9);
  }
});
