// The suite and the wrapper need a working backend to vary, and this one has every capability.
import type {
  MasterModel,
  MasterResult,
  MasterSolver,
  Program,
  SolveOptions,
} from "@slowvary/master";
import { conformanceChecks, runConformance } from "@slowvary/master/conformance";
import { expect, test } from "vitest";
import { ts } from "../src/index.js";

interface Variation {
  program?: (program: Program) => Program;
  options?: (options: SolveOptions) => SolveOptions;
  result?: (result: MasterResult) => MasterResult;
  edits?: Partial<MasterModel>;
}

function vary({
  program = (p) => p,
  options = (o) => o,
  result = (r) => r,
  edits,
}: Variation): MasterSolver {
  return {
    ...ts,
    async createModel(original) {
      const model = await ts.createModel(program(original));
      return {
        addRows: (rows) => model.addRows(rows),
        setCosts: (costs) => model.setCosts(costs),
        setBounds: (lower, upper) => model.setBounds(lower, upper),
        solve: async (given = {}) => result(await model.solve(options(given))),
        dispose: () => model.dispose(),
        ...edits,
      };
    },
  };
}

const columns = (change: (column: Program["columns"][number]) => object): Variation => ({
  program: (p) => ({
    ...p,
    columns: p.columns.map((column) => ({ ...column, ...change(column) })),
  }),
});
const calls = (from: MasterResult["status"], to: MasterResult["status"]): Variation => ({
  result: (r) => (r.status === from ? { ...r, status: to } : r),
});

test.each<[string, string, Variation]>([
  ["maximises", "LP optimum", columns(({ cost }) => ({ cost: -cost }))],
  ["ignores integrality", "MILP optimum", columns(() => ({ integer: false }))],
  [
    "assumes x ≥ 0",
    "negative bounds and free columns",
    columns((c) => ({ lower: Math.max(0, c.lower) })),
  ],
  ["flips duals", "LP duals", { result: (r) => ({ ...r, duals: r.duals?.map((y) => -y) }) }],
  ["confuses unbounded with infeasible", "unbounded LP", calls("unbounded", "infeasible")],
  ["confuses infeasible with unbounded", "infeasible MILP", calls("infeasible", "unbounded")],
  ["calls a time-out optimal", "time limit on a MILP", calls("time-limit", "optimal")],
  ["calls cancellation a time-out", "cancelling an LP", calls("cancelled", "time-limit")],
  ["forgets new rows", "MILP edited between solves", { edits: { addRows() {} } }],
  ["forgets new costs", "LP edited between solves", { edits: { setCosts() {} } }],
  ["forgets new bounds", "LP edited between solves", { edits: { setBounds() {} } }],
  ["ignores the signal", "a signal that is already aborted", { options: () => ({}) }],
  ["ignores lazy cuts", "random outer approximations, with lazy cuts", { options: () => ({}) }],
  ["stops at a wide gap", "a start and a gap", { options: (o) => ({ ...o, gap: 5 }) }],
  [
    "overstates its bound",
    "time limit on a MILP",
    { result: (r) => ({ ...r, bound: r.bound! + 0.5 }) },
  ],
  [
    "drops rows of small numbers",
    "badly scaled MILP",
    { program: (p) => ({ ...p, rows: p.rows.filter((row) => Math.abs(row.values[0]) > 1e-9) }) },
  ],
])("the suite fails an adapter that %s", async (_, name, variation) => {
  const check = conformanceChecks(vary(variation)).find((candidate) => candidate.name === name);
  expect(check).toBeDefined();
  await expect(check!.run()).rejects.toThrow();
});

test("an adapter with no capabilities conforms, its duals coming from the dual LP", async () => {
  const bare = vary({ result: ({ status, point }) => ({ status, point }) });
  const capabilities = { duals: false, milpBound: false, lazyCuts: false };
  expect(await runConformance({ ...bare, capabilities })).toEqual([]);
});

test("every failure is reported by name", async () => {
  const dead = { ...ts, createModel: () => Promise.reject(new Error("no licence")) };
  const failures = await runConformance(dead);
  expect(failures.map(({ name }) => name)).toEqual(conformanceChecks(dead).map(({ name }) => name));
});
