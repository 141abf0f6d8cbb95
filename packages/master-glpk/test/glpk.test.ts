import { openMaster, type Program } from "@slowvary/master";
import type { GLPK, Result } from "glpk.js/node";
import { expect, test, vi } from "vitest";
import { glpk } from "../src/index.js";

/** `tamper` changes GLPK's next answer, to reproduce its rarer faults. */
const spy = vi.hoisted(() => ({
  loads: 0,
  tamper: undefined as ((result: Result["result"], module: GLPK) => void) | undefined,
}));

vi.mock("glpk.js/node", async (original) => {
  const { default: load } = await original<typeof import("glpk.js/node")>();
  async function loadWatched(): Promise<GLPK> {
    const module = await load();
    spy.loads++;
    const solve: GLPK["solve"] = (lp, options) => {
      const answer = module.solve(lp, options);
      const { tamper } = spy;
      spy.tamper = undefined;
      tamper?.(answer.result, module);
      return answer;
    };
    return { ...module, solve };
  }
  return { default: loadWatched };
});

/** Minimise η over at most one of three binaries, with η + slopes · z ≥ height for each cut. */
function master(...cuts: [slopes: number[], height: number][]): Program {
  const binary = { cost: 0, lower: 0, upper: 1, integer: true };
  return {
    columns: [binary, binary, binary, { cost: 1, lower: 0, upper: Infinity }],
    rows: [
      { indices: [0, 1, 2], values: [1, 1, 1], lower: -Infinity, upper: 1 },
      ...cuts.map(([slopes, lower]) => ({
        indices: [0, 1, 2, 3],
        values: [...slopes, 1],
        lower,
        upper: Infinity,
      })),
    ],
  };
}

/** Its optimum is 4, at the third binary. The relaxation is lower. */
const MASTER = master([[9, 1, 6], 10], [[1, 9, 6], 9], [[4, 4, 5], 6]);

test("a coefficient of 1e-15 does not derail the search", async () => {
  const model = await openMaster(glpk, master([[8, 2, 1e-15], 13], [[9, 8, 8], 12]));
  expect((await model.solve({ timeLimit: 20 })).objective).toBeCloseTo(5, 7);
});

test("a gap does not end the search, because its status would read as a time-out", async () => {
  const model = await glpk.createModel(MASTER);
  expect(await model.solve({ gap: 10 })).toEqual({
    status: "optimal",
    point: Float64Array.of(0, 0, 1, 4),
  });
});

test("a feasible point at the deadline proves nothing", async () => {
  const model = await openMaster(glpk, MASTER);
  spy.tamper = (result, module) => {
    result.status = module.GLP_FEAS;
    vi.spyOn(Date, "now").mockReturnValue(Date.now() + 61_000);
  };
  const result = await model.solve({ timeLimit: 60 }).finally(() => vi.restoreAllMocks());
  expect(result).toMatchObject({ status: "time-limit", bound: -Infinity });
  expect(result.objective).toBeCloseTo(4, 9);
});

test.each<[string, NonNullable<typeof spy.tamper>]>([
  ["a false infeasible", (result, module) => (result.status = module.GLP_NOFEAS)],
  ["an undefined status", (result, module) => (result.status = module.GLP_UNDEF)],
  ["a point that breaks a cut", (result) => (result.vars = { 0: 1, 1: 0, 2: 0, 3: 1 })],
])("%s from the search is overruled", async (_, tamper) => {
  const model = await openMaster(glpk, MASTER);
  spy.tamper = tamper;
  expect((await model.solve()).objective).toBeCloseTo(4, 9);
  expect(spy.tamper).toBeUndefined();
});

test("a false infeasible from an LP is overruled", async () => {
  const model = await openMaster(glpk, { columns: [{ cost: 1, lower: 2, upper: 3 }], rows: [] });
  spy.tamper = (result, module) => (result.status = module.GLP_NOFEAS);
  expect((await model.solve()).objective).toBe(2);
});

test("an abort is one clear error, and the next solve has a fresh module", async () => {
  const model = await openMaster(glpk, MASTER);
  await model.solve();
  const loads = spy.loads;
  spy.tamper = () => {
    throw new WebAssembly.RuntimeError("Aborted()");
  };
  await expect(model.solve()).rejects.toThrow(/glpk backend failed: its WASM module aborted/);
  expect((await model.solve()).status).toBe("optimal");
  expect(spy.loads).toBe(loads + 1);
});
