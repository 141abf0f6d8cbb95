import { highs } from "@slowvary/master-highs";
import { ts } from "@slowvary/master-ts";
import { meetsBudgets, objectiveOf, optimumCases } from "@slowvary/reference";
import { describe, expect, test, vi } from "vitest";
import { BackendError, fit, InputError, Model } from "../src/index.js";

const cases = optimumCases();
const named = (name) => cases.find((instance) => instance.name === name);

function solve({ vertices, edges, local, global, changes, ridge, smooth }, options) {
  const plain = { scale: "none", intercept: "none", timeLimit: Infinity };
  return fit({ vertices, edges }, { local, global, changes, ridge, smooth, ...plain, ...options });
}

function expectProven(instance, model, gap) {
  const { objective, name } = instance;
  expect(model.status, name).toBe("optimal");
  expect(model.gap, name).toBeLessThanOrEqual(gap);
  expect(model.bound, name).toBeLessThanOrEqual(objective * (1 + 1e-10));
  expect(model.objective, name).toBeLessThanOrEqual(objective * (1 + gap + 1e-10));
  expect(
    Math.abs(objectiveOf(instance, model.coefficients) - model.objective),
    name,
  ).toBeLessThanOrEqual(1e-9 * objective);
  expect(meetsBudgets(instance, model.support), name).toBe(true);
}

describe.each(["highs", "glpk", "ts"])("on %s", (backend) => {
  test("exact proves every reference optimum", async () => {
    for (const instance of cases)
      expectProven(instance, await solve(instance, { backend, gap: 1e-7 }), 1e-7);
  });

  test("cutplane proves the quick ones, and counts its cuts", async () => {
    for (const name of [
      "random 12",
      "one vertex",
      "one feature",
      "no change allowed",
      "global budget below local",
    ]) {
      const model = await solve(named(name), { backend, method: "cutplane" });
      expectProven(named(name), model, 1e-4);
      expect(model.cuts.count).toBeGreaterThan(0);
      expect(model.cuts.secondsEach).toBeGreaterThan(0);
    }
  });

  test("cutplane proves a gap finer than the backend's tolerance", async () => {
    const instance = named("one vertex");
    expectProven(instance, await solve(instance, { backend, method: "cutplane", gap: 1e-9 }), 1e-9);
  });

  test("cutplane stops on time with a valid bound", async () => {
    const instance = named("random 15");
    // The proof takes well over a hundred cuts, which no machine makes within the shorter limit.
    for (const timeLimit of [0.005, 0.05]) {
      const model = await solve(instance, { backend, method: "cutplane", timeLimit });
      const mayEnd = timeLimit === 0.05 && model.gap <= 1e-4;
      expect(model.status).toBe(mayEnd ? "optimal" : "time-limit");
      expect(model.bound).toBeLessThanOrEqual(instance.objective);
      expect(model.objective).toBeGreaterThanOrEqual(instance.objective * (1 - 1e-10));
    }
  });
});

test("the μ term weakens the cuts, and leaves the optimum", async () => {
  const instance = named("one vertex");
  const [plain, curved] = await Promise.all(
    [0, 50].map((mu) => solve(instance, { backend: "ts", method: "cutplane", mu })),
  );
  expectProven(instance, curved, 1e-4);
  expect(curved.cuts.count).toBeGreaterThan(plain.cuts.count);
});

/** A backend whose answers pass through `change`, with the number of the solve. */
function wrapped(solver, change, capabilities = solver.capabilities) {
  const spy = { solves: 0, open: 0, name: "wrapped", capabilities };
  spy.createModel = async (program) => {
    const model = await solver.createModel(program);
    spy.open++;
    return {
      addRows: (rows) => model.addRows(rows),
      setCosts: (costs) => model.setCosts(costs),
      setBounds: (lower, upper) => model.setBounds(lower, upper),
      solve: async (options) => change(await model.solve(options), ++spy.solves),
      dispose: () => void (spy.open--, model.dispose()),
    };
  };
  return spy;
}

test("cutplane uses one tree only where lazy cuts are declared", async () => {
  const instance = named("random 12");
  const lazy = wrapped(ts, (result) => result);
  const plain = wrapped(ts, (result) => result, { ...ts.capabilities, lazyCuts: false });
  for (const backend of [lazy, plain])
    expectProven(instance, await solve(instance, { backend, method: "cutplane" }), 1e-4);
  // One LP for the warm start, and one tree.
  expect(lazy.solves).toBe(2);
  expect(plain.solves).toBeGreaterThan(3);
});

test("progress goes on while a backend works", async () => {
  let release;
  const reported = new Promise((resolve) => (release = resolve));
  let waiting = false;
  // This backend answers only once a report has come during its solve.
  const backend = wrapped(highs, (result) => ((waiting = true), reported.then(() => result)));
  const onProgress = () => waiting && release();
  const model = await solve(cases[0], { backend, method: "heuristic", onProgress });
  expect(model.status).toBe("heuristic");
});

test("exact needs no capability, and survives wrong duals", async () => {
  const instance = named("random 6");
  const bare = wrapped(highs, ({ status, point }) => ({ status, point }), {
    duals: false,
    milpBound: false,
    lazyCuts: false,
  });
  const sloppy = wrapped(highs, (result) => ({
    ...result,
    duals: result.duals?.map((y, i) => y * (i % 3) - 0.01),
  }));
  for (const backend of [bare, sloppy]) {
    expectProven(instance, await solve(instance, { backend, gap: 1e-7 }), 1e-7);
    expect(backend.solves).toBeGreaterThan(0);
    expect(backend.open).toBe(0);
  }
});

describe.each(["exact", "cutplane"])("when the backend fails under %s", (method) => {
  test.each([
    [
      "aborts",
      () => {
        throw new Error("out of memory");
      },
    ],
    ["returns NaN", (result) => ({ ...result, point: result.point.map(() => NaN) })],
    ["breaks the constraints", (result) => ({ ...result, point: result.point.map(() => 1) })],
    ["calls it infeasible", () => ({ status: "infeasible" })],
  ])("and %s, the error names it and carries the best model", async (_, fail) => {
    const instance = named("random 6");
    const backend = wrapped(highs, (result, count) => (count < 2 ? result : fail(result)));
    const error = await solve(instance, { backend, method }).catch((error) => error);
    expect(error).toBeInstanceOf(BackendError);
    expect(error.message).toMatch(/^The wrapped backend failed: /);
    expect(error.model).toBeInstanceOf(Model);
    expect(error.model.support.flat().length).toBeGreaterThan(0);
    expect(error.model.bound).toBeLessThanOrEqual(instance.objective);
    expect(backend.open).toBe(0);
  });
});

test("asking for glpk without its package says what to install", async () => {
  vi.doMock("@slowvary/master-glpk", () => Promise.reject(new Error("Cannot find package")));
  const error = await solve(cases[0], { backend: "glpk" }).catch((error) => error);
  vi.doUnmock("@slowvary/master-glpk");
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch("npm install @slowvary/master-glpk");
});
