import { BackendError, openMaster, ProgramState, type Program } from "@slowvary/master";
import type { Highs, Model } from "highs";
import { expect, test, vi } from "vitest";
import { highs } from "../src/index.js";
import { runner } from "../src/runner.js";
import { tasks } from "../src/tasks.js";

const spy = vi.hoisted(() => ({ loads: 0, models: [] as Model[], abortNext: false }));

vi.mock("highs", async (original) => {
  const { default: load } = await original<typeof import("highs")>();
  async function loadWatched(): Promise<Highs> {
    const module = await load();
    spy.loads++;
    const createModel = () => {
      if (spy.abortNext) {
        spy.abortNext = false;
        throw new WebAssembly.RuntimeError("Aborted()");
      }
      spy.models.push(module.createModel());
      return spy.models.at(-1);
    };
    return Object.create(module, { createModel: { value: createModel } });
  }
  return { default: loadWatched };
});

const WEIGHTS = [31, 47, 59, 61, 73, 89, 97, 101, 113, 127, 131, 149];
const knapsack = (integer: boolean): Program => ({
  columns: WEIGHTS.map((weight) => ({ cost: -weight - 10, lower: 0, upper: 1, integer })),
  rows: [{ indices: [...WEIGHTS.keys()], values: WEIGHTS, lower: -Infinity, upper: 500 }],
});

test("the module loads once, and no HiGHS model outlives its owner", async () => {
  const [lp, milp] = await Promise.all(
    [false, true].map((kind) => openMaster(highs, knapsack(kind))),
  );
  await Promise.all([lp.solve(), milp.solve()]);
  expect(spy.models.filter((model) => !model.disposed)).toHaveLength(1);
  lp.dispose();
  expect(spy.models.filter((model) => !model.disposed)).toHaveLength(0);
  expect(spy.loads).toBe(1);
});

test("an LP is solved again from its basis, on a fresh clock", async () => {
  const master = await openMaster(highs, knapsack(false));
  await master.solve();
  const model = spy.models.at(-1)!;
  expect(model.info.get("simplex_iteration_count")).toBeGreaterThan(0);

  const zeroAllClocks = vi.spyOn(Object.getPrototypeOf(model), "zeroAllClocks");
  master.setCosts(Float64Array.from(WEIGHTS, (weight) => -weight - 11));
  expect((await master.solve({ timeLimit: 60 })).status).toBe("optimal");
  expect(spy.models.at(-1)).toBe(model);
  expect(model.info.get("simplex_iteration_count")).toBe(0);
  expect(zeroAllClocks).toHaveBeenCalledOnce();
  master.dispose();
});

test("an abort is one clear error, and open models carry on in a fresh module", async () => {
  const bystander = await openMaster(highs, knapsack(false));
  const { objective } = await bystander.solve();
  const victim = await openMaster(highs, knapsack(true));
  const loads = spy.loads;

  spy.abortNext = true;
  const solving = victim.solve();
  await expect(solving).rejects.toBeInstanceOf(BackendError);
  await expect(solving).rejects.toThrow(/highs backend failed: its WASM module aborted/);

  expect((await victim.solve()).status).toBe("optimal");
  expect((await bystander.solve()).objective).toBe(objective);
  expect(spy.loads).toBe(loads + 1);
  bystander.dispose();
});

test("a worker gives the calling thread's answers", async () => {
  const milp = { program: new ProgramState(knapsack(true)), gap: 0, deadline: Infinity };
  const lp = { program: new ProgramState(knapsack(false)), deadline: Infinity };
  const inline = [await tasks.solveMilp(milp), await tasks.finishLp(lp)];
  const modelsMadeHere = spy.models.length;

  const { basis } = await tasks.finishLp(lp);
  const moved = [await runner.run("solveMilp", () => milp), await runner.run("finishLp", () => lp)];
  expect(moved.map(({ result }) => result)).toEqual(inline);
  expect((await runner.run("finishLp", () => ({ ...lp, basis }))).result?.basis).toEqual(basis);
  expect(spy.models).toHaveLength(modelsMadeHere + 1);
});

test("a search reports points and valid bounds as it goes", async () => {
  const reports: { point?: Float64Array; bound?: number }[] = [];
  const job = { program: new ProgramState(knapsack(true)), gap: 0, deadline: Infinity };
  const { point, bound } = await tasks.solveMilp(job, (partial) => reports.push(partial));
  expect(reports.at(-1)?.point?.map(Math.round)).toEqual(point?.map(Math.round));
  expect(reports.at(-1)?.bound).toBeGreaterThan(-Infinity);
  for (const report of reports) expect(report.bound).toBeLessThanOrEqual(bound!);
});
