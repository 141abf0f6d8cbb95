import type { Program } from "../program.js";
import {
  atLeast,
  atMost,
  between,
  continuous,
  ensure,
  ensureOptimum,
  ensureStatus,
  ensureValidBound,
  integer,
  solvesTo,
  withMaster,
  type Checks,
} from "./kit.js";
import { rescale } from "./lp.js";

/** Its optimum is −21, with all items but the first. The relaxation reaches −22. */
const KNAPSACK: Program = {
  columns: [-8, -11, -6, -4].map((cost) => integer(cost)),
  rows: [atMost([5, 7, 4, 3], 14)],
};

export const milpChecks: Checks = {
  "MILP optimum": (solver) => solvesTo(solver, KNAPSACK, -21),

  async "infeasible MILP"(solver) {
    const columns = [integer(1, 0, 9), integer(1, 0, 9)];
    await solvesTo(solver, { columns, rows: [atLeast([1, 1], 19)] }, "infeasible");
    // These have feasible relaxations.
    await solvesTo(solver, { columns, rows: [between(3, [2, -2], 3)] }, "infeasible");
    await solvesTo(solver, { columns: [integer(1, 0.2, 0.8)], rows: [] }, "infeasible");
    const downhill = [...columns, continuous(-1)];
    await solvesTo(solver, { columns: downhill, rows: [between(3, [2, -2], 3)] }, "infeasible");
  },

  "unbounded MILP": (solver) => {
    const columns = [integer(1), continuous(-1)];
    return solvesTo(solver, { columns, rows: [atMost([1, -1], 0)] }, "unbounded");
  },

  "integers with negative and fractional bounds": (solver) => {
    const columns = [integer(1, -4.5, 3), integer(-1, -7, -1.5), continuous(0.5, -Infinity)];
    const rows = [atLeast([2, 0, 0], -7), atLeast([0, 1, 1], -2.5)];
    return solvesTo(solver, { columns, rows }, -3 + 2 - 0.25);
  },

  "MILP edited between solves": (solver) =>
    withMaster(solver, KNAPSACK, async (master) => {
      ensureOptimum(await master.solve(), -21);
      master.addRows([atMost([1, 1, 1, 1], 2)]);
      ensureOptimum(await master.solve(), -19);
      master.setCosts(Float64Array.of(-1, -2, -3, -4));
      ensureOptimum(await master.solve(), -7);
      master.setBounds(Float64Array.of(1, 0, 0, 0), Float64Array.of(1, 1, 1, 0));
      ensureOptimum(await master.solve(), -4);
    }),

  "a start and a gap": (solver) =>
    withMaster(solver, KNAPSACK, async (master) => {
      ensureOptimum(await master.solve({ start: Float64Array.of(1, 0, 0, 0) }), -21);
      const rough = await master.solve({ gap: 0.25, start: Float64Array.of(1, 1, 0, 0) });
      ensureStatus(rough, "optimal");
      ensureValidBound(rough.bound, -21);
      const gap = 1 - rough.bound / rough.objective!;
      ensure(Math.abs(gap) <= 0.25 + 1e-6, `Asked for a gap of 0.25, got ${Math.abs(gap)}.`);
    }),

  async "badly scaled MILP"(solver) {
    for (const factor of [1e-11, 1e12]) {
      await solvesTo(solver, { ...KNAPSACK, rows: [rescale(KNAPSACK.rows[0], factor)] }, -21);
    }
    // z = 1e-6 passes for 0 under a loose integrality tolerance, and would hide the whole cost.
    const columns = [integer(2), continuous(1)];
    await solvesTo(solver, { columns, rows: [atLeast([1e6, 1], 1)] }, 1);
    // A presolver may think a row this close to a bound redundant.
    const near = [integer(1), continuous(1, 1)];
    await solvesTo(solver, { columns: near, rows: [atLeast([0, 1], 1.0005)] }, 1.0005);
  },
};
