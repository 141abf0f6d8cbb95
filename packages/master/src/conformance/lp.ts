import type { Column, Program, Row } from "../program.js";
import {
  atLeast,
  atMost,
  between,
  continuous,
  ensureClose,
  ensureDualsProve,
  ensureOptimum,
  ensureStatus,
  forSeeds,
  solvesTo,
  withMaster,
  type Checks,
} from "./kit.js";

/** Its optimum is −11 at (3, 1), where the first two rows bind. */
const PLAN: Program = {
  columns: [continuous(-3), continuous(-2)],
  rows: [atMost([1, 1], 4), atLeast([-1, 0], -3), atMost([1, 3], 9)],
};

export const lpChecks: Checks = {
  "LP optimum": (solver) => solvesTo(solver, PLAN, -11),

  "LP duals": (solver) =>
    withMaster(solver, PLAN, async (master) => {
      const { duals } = await master.solve({ duals: true });
      [-2, 1, 0].forEach((dual, i) => ensureClose(duals?.[i], dual, `row ${i} to have the dual`));
    }),

  async "infeasible LP"(solver) {
    const columns = [continuous(1), continuous(-1)];
    const rows = [atMost([1, 1], 1), atLeast([1, 2], 3)];
    await solvesTo(solver, { columns, rows }, "infeasible");
    await solvesTo(solver, { columns: [continuous(1, 2, 1)], rows: [] }, "infeasible");
    await solvesTo(solver, { columns: [continuous(1)], rows: [atLeast([], 1)] }, "infeasible");
  },

  async "unbounded LP"(solver) {
    const columns = [continuous(-1), continuous(0)];
    await solvesTo(solver, { columns, rows: [atMost([1, -1], 1)] }, "unbounded");
    await solvesTo(solver, { columns: [continuous(1, -Infinity, 0)], rows: [] }, "unbounded");
  },

  "negative bounds and free columns": (solver) => {
    const columns = [
      continuous(1, -5, -1),
      continuous(-1, -Infinity, -2),
      continuous(2, -Infinity),
    ];
    const rows = [between(-4, [1, 0, 1], 6), between(-1, [1, -1, 0], -1)];
    // x₁ = x₀ + 1 and x₂ = −4 − x₀, so the cost is −9 − 2x₀ with x₀ ≤ −3.
    return solvesTo(solver, { columns, rows }, -3);
  },

  async "no rows, empty rows and fixed columns"(solver) {
    const columns = [continuous(-1, 0, 1), continuous(1, 0, 1), continuous(5, 1, 1)];
    const slack = [atMost([], 0), between(-Infinity, [1, 1], Infinity), atMost([0, 0, 1], 1)];
    await solvesTo(solver, { columns, rows: [] }, 4);
    await solvesTo(solver, { columns, rows: slack }, 4);
    await solvesTo(solver, { columns: columns.slice(2), rows: [atMost([1], 1)] }, 5);
    await solvesTo(solver, { columns: [], rows: [atMost([], 1)] }, 0);
  },

  "LP edited between solves": (solver) =>
    withMaster(solver, PLAN, async (master) => {
      ensureOptimum(await master.solve(), -11);
      master.addRows([atMost([2, 1], 6)]);
      ensureOptimum(await master.solve(), -10);
      master.setCosts(Float64Array.of(0, -1));
      ensureOptimum(await master.solve(), -3);
      master.setBounds(Float64Array.of(5, 0), Float64Array.of(9, 9));
      ensureStatus(await master.solve(), "infeasible");
      master.setBounds(Float64Array.of(2.5, 0), Float64Array.of(2.5, 9));
      ensureOptimum(await master.solve(), -1);
    }),

  async "badly scaled LP"(solver) {
    const rows = PLAN.rows.map((row, i) => rescale(row, [1e-11, 1e12, 1e-6][i]));
    await solvesTo(solver, { ...PLAN, rows }, -11);
    const columns = PLAN.columns.map((column) => ({ ...column, cost: column.cost * 1e-12 }));
    await withMaster(solver, { ...PLAN, columns }, async (master) => {
      const { point } = await master.solve();
      [3, 1].forEach((x, j) => ensureClose(point?.[j], x, `tiny costs to put column ${j} at`));
    });
  },

  "random LPs with changing costs and bounds": (solver, rounds) =>
    forSeeds(rounds, async (random) => {
      const { rows, columnsAround } = randomLp(random);
      await withMaster(solver, { columns: columnsAround(), rows }, async (master) => {
        for (let solve = 0; solve < 4; solve++) {
          const columns = columnsAround();
          const all = (key: "cost" | "lower" | "upper"): Float64Array =>
            Float64Array.from(columns, (column) => column[key]);
          master.setCosts(all("cost"));
          master.setBounds(all("lower"), all("upper"));
          ensureDualsProve({ columns, rows }, await master.solve({ duals: true }));
        }
      });
    }),
};

export function rescale({ indices, values, lower, upper }: Row, factor: number): Row {
  const scaled = values.map((value) => value * factor);
  return { indices, values: scaled, lower: lower * factor, upper: upper * factor };
}

/** Degenerate rows through one whole point, and a source of boxes that hold it. */
function randomLp(random: () => number): { rows: Row[]; columnsAround: () => Column[] } {
  const below = (limit: number): number => Math.floor(random() * limit);
  const centre = Array.from({ length: 2 + below(20) }, () => below(5) - 2);
  const rows = Array.from({ length: below(25) }, () => {
    const dense = centre.map(() => (random() < 0.4 ? below(7) - 3 : 0));
    const sum = dense.reduce((total, value, j) => total + value * centre[j], 0);
    const room = (): number => [0, 1, 2, Infinity, Infinity][below(5)];
    return rescale(between(sum - room(), dense, sum + room()), 10 ** (below(13) - 6));
  });
  const cost = (): number => (below(3) - 1) * 10 ** (-12 * random() ** 3);
  const columnsAround = (): Column[] =>
    centre.map((x) => continuous(cost(), x - below(3), x + below(3)));
  return { rows, columnsAround };
}
