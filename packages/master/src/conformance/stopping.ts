import type { CheckedResult } from "../audit.js";
import type { CheckedMaster } from "../checked.js";
import type { Program } from "../program.js";
import type { MasterSolver, SolveOptions } from "../solver.js";
import {
  between,
  continuous,
  ensureOptimum,
  ensureStatus,
  ensureValidBound,
  integer,
  seeded,
  withMaster,
  type Checks,
} from "./kit.js";

/** Long enough for a backend to be deep in its solve. */
const RUNNING_SECONDS = 0.4;
/** Guards against a hang. It is no measure of how promptly a backend stops. */
const PATIENCE_SECONDS = 30;

const onTime = (): SolveOptions => ({ timeLimit: RUNNING_SECONDS });
const onSignal = (): SolveOptions => ({ signal: AbortSignal.timeout(RUNNING_SECONDS * 1000) });

export const stoppingChecks: Checks = {
  "time limit on a MILP": (solver) => stops(solver, marketSplit(), onTime, "time-limit"),
  "time limit on an LP": (solver) => stops(solver, largeLp(), onTime, "time-limit"),
  "cancelling a MILP": (solver) => stops(solver, marketSplit(), onSignal, "cancelled"),
  "cancelling an LP": (solver) => stops(solver, largeLp(), onSignal, "cancelled"),

  async "a signal that is already aborted"(solver) {
    for (const column of [continuous(1), integer(1)]) {
      await withMaster(solver, { columns: [column], rows: [] }, async (master) => {
        ensureStatus(await master.solve({ signal: AbortSignal.abort() }), "cancelled");
        ensureOptimum(await master.solve(), 0);
      });
    }
  },
};

/** Stops a solve whose optimum is 0, then checks that the model still works. */
function stops(
  solver: MasterSolver,
  { program, optimum }: Planted,
  limits: () => SolveOptions,
  expected: "time-limit" | "cancelled",
): Promise<void> {
  return withMaster(solver, program, async (master) => {
    const stopped = await solveOrGiveUp(master, limits());
    ensureStatus(stopped, expected);
    ensureValidBound(stopped.bound, 0);
    master.setBounds(optimum, optimum);
    ensureOptimum(await solveOrGiveUp(master, {}), 0);
  });
}

function solveOrGiveUp(master: CheckedMaster, options: SolveOptions): Promise<CheckedResult> {
  return new Promise((resolve, reject) => {
    const late = new Error(`The solve was still running after ${PATIENCE_SECONDS} s.`);
    const timer = setTimeout(reject, PATIENCE_SECONDS * 1000, late);
    master
      .solve(options)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

/** A program built around a known optimal point of cost 0. */
interface Planted {
  readonly program: Program;
  readonly optimum: Float64Array;
}

/** Cornuéjols and Dawande's market split, which branch and bound cannot finish at this size. */
function marketSplit(): Planted {
  const random = seeded(1);
  const [markets, items] = [7, 60];
  const choice = Array.from({ length: items }, () => Math.round(random()));
  const misses = Array.from({ length: 2 * markets }, () => continuous(1));
  const rows = Array.from({ length: markets }, (_, i) => {
    const shares = choice.map(() => Math.floor(100 * random()));
    const target = shares.reduce((sum, share, j) => sum + share * choice[j], 0);
    const signs = misses.map((_, k) => (k >> 1 === i ? (-1) ** k : 0));
    return between(target, [...shares, ...signs], target);
  });
  return {
    program: { columns: [...choice.map(() => integer(0)), ...misses], rows },
    optimum: Float64Array.from([...choice, ...misses.map(() => 0)]),
  };
}

/** A least-absolute-deviations fit that fits exactly. Its bases fill in, so simplex is slow. */
function largeLp(): Planted {
  const random = seeded(2);
  const [equations, unknowns, terms] = [2500, 2000, 12];
  const truth = Array.from({ length: unknowns }, () => 1 + Math.floor(8 * random()));
  const misses = Array.from({ length: 2 * equations }, () => continuous(1));
  const rows = Array.from({ length: equations }, (_, i) => {
    const indices = [
      ...new Set(Array.from({ length: terms }, () => Math.floor(unknowns * random()))),
    ];
    const values = indices.map(() => Math.floor(19 * random()) - 9 || 1);
    const target = indices.reduce((sum, j, k) => sum + values[k] * truth[j], 0);
    indices.push(unknowns + 2 * i, unknowns + 2 * i + 1);
    values.push(1, -1);
    return { indices, values, lower: target, upper: target };
  });
  return {
    program: { columns: [...truth.map(() => continuous(0, 0, 10)), ...misses], rows },
    optimum: Float64Array.from([...truth, ...misses.map(() => 0)]),
  };
}
