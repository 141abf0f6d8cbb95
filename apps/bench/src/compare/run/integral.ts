import { openMaster, type MasterSolver } from "@slowvary/master";
import { budgetConstraints, graphOfKind, type Budgets } from "@slowvary/problem";
import type { Metrics } from "../metrics.js";

/** Nearer than this to 0 or 1 is a solver's noise. */
const WHOLE = 1e-6;

/** Algorithm 2's LP on a chain. */
export interface Program extends Budgets {
  /** [vertex][feature]. */
  readonly costs: readonly (readonly number[])[];
}

/** The z of least cost with exactly `local` at each vertex. */
async function relax({ costs, ...budgets }: Program, solver: MasterSolver): Promise<Float64Array> {
  const [T, features] = [costs.length, costs[0].length];
  const graph = graphOfKind("chain", T);
  const problem = { ...budgets, features, graph, vertices: [], ridge: 1, smooth: 0 };
  const { variables, rows } = budgetConstraints(problem, features);
  const flat = costs.flat();
  const master = await openMaster(solver, {
    columns: Array.from({ length: variables }, (_, j) => ({
      cost: flat[j] ?? 0,
      lower: 0,
      upper: 1,
    })),
    rows: rows.map((row, i) => (i < T ? { ...row, lower: row.upper } : row)),
  });
  try {
    const { status, point } = await master.solve();
    if (status !== "optimal" || !point) throw new Error(`The LP ended as ${status}.`);
    return point.subarray(0, flat.length);
  } finally {
    master.dispose();
  }
}

export async function countIntegral(
  programs: readonly Program[],
  solver: MasterSolver,
): Promise<Metrics> {
  let [solutions, shares] = [0, 0];
  for (const program of programs) {
    const z = await relax(program, solver);
    const whole = z.filter((value) => Math.abs(value - Math.round(value)) <= WHOLE).length;
    if (whole === z.length) solutions++;
    shares += whole / z.length;
  }
  return {
    integralSolutions: (100 * solutions) / programs.length,
    integralVariables: (100 * shares) / programs.length,
  };
}
