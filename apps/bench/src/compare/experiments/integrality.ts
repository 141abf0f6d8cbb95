import { seeded } from "@slowvary/reference";
import type { Program } from "../run/integral.js";
import type { Experiment } from "./experiment.js";

const SIDES = [2, 5, 10];
const COSTS = ["uniform", "correlated"] as const;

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
