import { describe, expect, test, vi } from "vitest";
import {
  BackendError,
  openMaster,
  type Capabilities,
  type MasterModel,
  type MasterResult,
  type MasterSolver,
  type Program,
} from "../src/index.js";

/** Minimise z + x with z binary, 0 ≤ x ≤ 4 and 2z + x ≥ 2. The optimum is 1, at (1, 0). */
const MILP: Program = {
  columns: [
    { cost: 1, lower: 0, upper: 1, integer: true },
    { cost: 1, lower: 0, upper: 4 },
  ],
  rows: [{ indices: [0, 1], values: [2, 1], lower: 2, upper: Infinity }],
};
const LP: Program = { ...MILP, columns: MILP.columns.map((c) => ({ ...c, integer: false })) };
const at = (...values: number[]) => Float64Array.from(values);
const BEST = at(1, 0);

function scripted(model: Partial<MasterModel>, capabilities?: Partial<Capabilities>): MasterSolver {
  const idle = { addRows() {}, setCosts() {}, setBounds() {}, dispose() {} };
  return {
    name: "scripted",
    capabilities: { duals: true, milpBound: true, lazyCuts: true, ...capabilities },
    createModel: async () => ({ ...idle, ...model }) as MasterModel,
  };
}

function answering(answer: unknown, capabilities?: Partial<Capabilities>, program = MILP) {
  return openMaster(scripted({ solve: async () => answer as MasterResult }, capabilities), program);
}

const crash = () => {
  throw new Error("out of memory");
};

describe("nonsense is a BackendError", () => {
  test.each([
    [undefined, /unknown status/],
    [{ status: "solved" }, /unknown status "solved"/],
    [{ status: "optimal" }, /point is missing/],
    [{ status: "optimal", point: at(1) }, /1 values for 2 columns/],
    [{ status: "optimal", point: at(1, NaN) }, /column 1 is NaN/],
    [{ status: "optimal", point: at(1, 5) }, /column 1 is 5, outside \[0, 4\]/],
    [{ status: "optimal", point: at(0.5, 1) }, /integer column 0 is 0.5/],
    [{ status: "optimal", point: at(0, 1) }, /row 0 is 1, outside/],
    [{ status: "optimal", point: BEST, bound: 1.01 }, /bound 1.01 is above 1/],
    [{ status: "time-limit", bound: NaN }, /bound is NaN/],
    [{ status: "time-limit", bound: 1.5 }, /feasible start/],
    [{ status: "optimal", point: at(0, 2), bound: 2 }, /feasible start/],
    [{ status: "infeasible" }, /feasible start infeasible/],
  ])("%j", async (answer, message) => {
    const solving = (await answering(answer)).solve({ start: BEST });
    await expect(solving).rejects.toThrow(message);
    await expect(solving).rejects.toBeInstanceOf(BackendError);
  });

  test.each([undefined, at(), at(NaN)])("the duals %j", async (duals) => {
    const master = await answering({ status: "optimal", point: BEST, duals }, {}, LP);
    await expect(master.solve({ duals: true })).rejects.toThrow(/scripted backend failed.*dual/);
  });

  test("whatever the backend throws", async () => {
    const blamed = { backend: "scripted", message: "The scripted backend failed: out of memory" };
    const unloadable = { ...scripted({}), createModel: crash };
    await expect(openMaster(unloadable, MILP)).rejects.toMatchObject(blamed);
    const master = await openMaster(scripted({ solve: crash, addRows: crash }), MILP);
    await expect(master.solve()).rejects.toMatchObject(blamed);
    expect(() => master.addRows([])).toThrow(BackendError);
  });
});

describe("a sound answer", () => {
  test("is rounded, priced, and never below its bound", async () => {
    const master = await answering({
      status: "optimal",
      point: at(1 - 1e-7, -1e-9),
      bound: 1 + 1e-9,
    });
    expect(await master.solve()).toEqual({
      status: "optimal",
      point: BEST,
      objective: 1,
      bound: 1,
    });
  });

  test("loses only its bad point after a time-out", async () => {
    const master = await answering({ status: "time-limit", point: at(0, 0), bound: 0.5 });
    expect(await master.solve()).toEqual({ status: "time-limit", bound: 0.5 });
  });

  test("is not refuted by an infeasible start", async () => {
    const master = await answering({ status: "infeasible" });
    expect((await master.solve({ start: at(0, 0) })).bound).toBe(Infinity);
  });

  test("is judged against the edited program", async () => {
    const master = await answering({ status: "optimal", point: BEST });
    master.setCosts(at(7, 1));
    expect((await master.solve()).objective).toBe(7);
    master.addRows([{ indices: [1], values: [1e-12], lower: 1e-12, upper: Infinity }]);
    await expect(master.solve()).rejects.toThrow(/row 1/);
    master.setBounds(at(0, 0), at(0, 4));
    await expect(master.solve()).rejects.toThrow(/column 0/);
  });
});

describe("a backend without a MILP bound", () => {
  test("proves its optimum less the tolerance, and is never given a gap", async () => {
    const solve = vi.fn<MasterModel["solve"]>(async () => ({ status: "optimal", point: BEST }));
    const master = await openMaster(scripted({ solve }, { milpBound: false }), MILP);
    expect((await master.solve({ gap: 0.1 })).bound).toBe(1 - 2e-6);
    expect(solve.mock.calls[0][0]?.gap).toBe(0);
  });

  test("proves nothing when stopped, whatever it says", async () => {
    const master = await answering(
      { status: "time-limit", point: BEST, bound: 1 },
      { milpBound: false },
    );
    expect(await master.solve()).toMatchObject({ objective: 1, bound: -Infinity });
  });
});

describe("lazy cuts", () => {
  /** Offers one point, swallows any error, and calls the point optimal. */
  const offering = (point: Float64Array) =>
    openMaster(
      scripted({
        async solve(options) {
          await Promise.resolve()
            .then(() => options?.lazyCuts?.(point, 0))
            .catch(() => undefined);
          return { status: "optimal", point, bound: 0 };
        },
      }),
      MILP,
    );

  test("never see an infeasible point", async () => {
    const lazyCuts = vi.fn(() => []);
    await expect((await offering(at(0, 0))).solve({ lazyCuts })).rejects.toThrow(/lazy cuts/);
    expect(lazyCuts).not.toHaveBeenCalled();
  });

  test("bind the final point", async () => {
    const lazyCuts = () => [{ indices: [0], values: [1], lower: -Infinity, upper: 0 }];
    await expect((await offering(BEST)).solve({ lazyCuts })).rejects.toThrow(/row 1/);
  });

  test("throw their own errors unchanged", async () => {
    const mine = new RangeError("mine");
    const lazyCuts = () => {
      throw mine;
    };
    await expect((await offering(BEST)).solve({ lazyCuts })).rejects.toBe(mine);
  });
});

test("misuse is the caller's error, not the backend's", async () => {
  const dispose = vi.fn();
  const master = await openMaster(scripted({ dispose }, { lazyCuts: false }), MILP);
  expect(() => master.setCosts(at(1))).toThrow(new RangeError("Got 1 costs for 2 columns."));
  expect(() => master.setCosts(at(1, NaN))).toThrow(RangeError);
  expect(() => master.setBounds(at(0, NaN), at(1, 1))).toThrow(RangeError);
  expect(() => master.addRows([{ indices: [2], values: [1], lower: 0, upper: 1 }])).toThrow(
    RangeError,
  );
  await expect(master.solve({ lazyCuts: () => [] })).rejects.toThrow(TypeError);
  await expect(master.solve({ duals: true })).rejects.toThrow(TypeError);
  master.dispose();
  master.dispose();
  expect(dispose).toHaveBeenCalledOnce();
  await expect(master.solve()).rejects.toThrow(/disposed/);
});
