import { seeded } from "@slowvary/reference";
import type { Rows } from "../data/rows.js";
import { regression } from "./cases.js";
import type { Experiment, Instance } from "./experiment.js";

const [ROWS, LOCAL, RIDGE, NOISE] = [1000, 5, 10, 0.1];

/** Independent features, of which the first few have normal coefficients. */
function draw(features: number, seed: number): Instance {
  const { normal } = seeded(seed);
  const beta = Array.from({ length: features }, (_, d) => (d < LOCAL ? normal() : 0));
  const sample = (): Rows => {
    const values = Float64Array.from({ length: ROWS * features }, normal);
    const y = Float64Array.from({ length: ROWS }, (_, r) =>
      beta.reduce((sum, b, d) => sum + b * values[r * features + d], NOISE * normal()),
    );
    return { features, values, y };
  };
  return regression({ training: [sample()], test: [sample()], edges: [], truth: [beta] });
}

export const relaxations: Experiment = {
  title: "Algorithm 1 with the term μ · Σ(z² − z) (Appendix E)",
  metrics: ["seconds", "mae", "acc", "gap", "cuts"],
  picture: { kind: "curves", x: "mu" },
  methods: ["cutplane"],
  seeds: { quick: 3, paper: 20 },
  cases(size) {
    const features = size === "paper" ? 100 : 20;
    return [0, 0.1, 1, 2, 5].map((mu) => ({
      labels: { mu },
      options: {
        ...{ mu, local: LOCAL, global: LOCAL, changes: 0, ridge: RIDGE, smooth: 0 },
        ...{ scale: "none", intercept: "none", split: "forward" },
      },
      data: { rows: ROWS, features, noise: NOISE },
      draw: (seed) => draw(features, seed),
    }));
  },
};
