import { optimumCases } from "@slowvary/reference";
import { expect, test } from "vitest";
import { check, faultsOf } from "../src/check/check.js";
import { BACKENDS, METHODS } from "../src/check/options.js";

test("a slice of the long check finds no fault", async () => {
  const { solves, faults } = await check({
    first: 0,
    count: 150,
    methods: METHODS,
    backends: BACKENDS,
  });
  expect(faults).toEqual([]);
  for (const kind of [
    "exact optimal",
    "exact cancelled",
    "cutplane optimal",
    "heuristic heuristic",
    "fast heuristic",
  ]) {
    expect(solves[kind], kind).toBeGreaterThan(5);
  }
});

test("so does a slice with yes-or-no and count targets", async () => {
  const { solves, faults } = await check({
    first: 100,
    count: 24,
    methods: ["exact", "fast"],
    backends: ["ts"],
    targets: ["families"],
  });
  expect(faults).toEqual([]);
  expect(solves["binomial exact optimal"]).toBeGreaterThan(5);
  expect(solves["poisson exact optimal"]).toBeGreaterThan(5);
});

test("the check notices each kind of fault", () => {
  const [instance] = optimumCases();
  const { objective, coefficients } = instance;
  const support = coefficients.map((beta) => [...beta.keys()].filter((d) => beta[d] !== 0));
  const right = {
    status: "optimal",
    objective,
    bound: objective,
    support,
    coefficients,
    intercepts: [0, 0, 0],
  };
  const faults = (change) =>
    faultsOf({ ...right, ...change }, instance, instance, objective, 1e-4).join();
  expect(faults({})).toBe("");
  expect(faults({ bound: objective * 1.00001 })).toMatch("above the optimum");
  expect(faults({ bound: objective * 0.99 })).toMatch("optimal without the gap");
  expect(faults({ objective: objective * 0.99 })).toMatch("below the optimum");
  expect(faults({ support: support.map(() => [0, 1, 2, 3, 4, 5]) })).toMatch("breaks a budget");
  expect(faults({ support: support.map(() => []) })).toMatch("outside the support");
  expect(faults({ coefficients: coefficients.map((beta) => beta.map((b) => 2 * b)) })).toMatch(
    "the objective is",
  );
});
