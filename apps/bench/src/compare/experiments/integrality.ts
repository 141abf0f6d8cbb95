import { openMaster, type MasterSolver } from "@slowvary/master";
import { budgetConstraints, graphOfKind, type Budgets } from "@slowvary/problem";
import { seeded } from "@slowvary/reference";
import type { Metrics } from "../metrics.js";
import type { Experiment } from "./experiment.js";

const SIDES = [2, 5, 10];
const COSTS = ["uniform", "correlated"] as const;
/** Nearer than this to 0 or 1 is a solver's noise. */
const WHOLE = 1e-6;

/** Algorithm 2's LP on a chain. */
export interface Program extends Budgets {
  /** [vertex][feature]. */
  readonly costs: readonly (readonly number[])[];
}

function drawPrograms(kind: string, T: number, D: number, count: number, seed: number): Program[] {
  const random = seeded(seed);
  const between = (low: number, high: number): number =>
    Math.floor(low) + random.below(Math.floor(high) - Math.floor(low) + 1);
  // The later features are cheaper in the first half of the chain, and the earlier ones in the second.
  const ceiling = (t: number, d: number): number =>
    kind === "uniform" ? 1 : t < Math.floor(T / 2) ? D - d : d + 1;
  return Array.from({ length: count }, () => {
    const local = between(D / 4, D / 2);
    const global = between(1.5 * local, 2.5 * local);
    const costs = Array.from({ length: T }, (_, t) =>
      Array.from({ length: D }, (_, d) => ceiling(t, d) * random.uniform()),
    );
    return { local, global, changes: 2 * (global - local), costs };
  });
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

export const integrality: Experiment = {
  title: "How often the LP of Algorithm 2 is integral (Appendix F)",
  metrics: ["integralSolutions", "integralVariables"],
  picture: { kind: "curves", x: "vertices" },
  methods: ["heuristic"],
  ownMethodsOnly: true,
  seeds: { paper: 1 },
  cases(size) {
    const count = size === "paper" ? 100 : 20;
    return COSTS.flatMap((costs) =>
      SIDES.flatMap((features) =>
        SIDES.map((vertices) => ({
          labels: { costs, features, vertices },
          options: {},
          data: { count },
          draw: (seed: number) => ({
            job: {
              task: "integrality" as const,
              programs: drawPrograms(costs, vertices, features, count, seed),
            },
          }),
        })),
      ),
    );
  },
};
