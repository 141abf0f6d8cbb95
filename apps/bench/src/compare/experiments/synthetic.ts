import { generate } from "@slowvary/synthetic";
import { BACKENDS } from "../../check/options.js";
import { BASE, syntheticCase } from "./cases.js";
import { BUDGET_METRICS, SOLVER_METRICS, type Experiment, type Size } from "./experiment.js";

const TABLE_5 = ["mae", "acc", "fa", "testR2", ...BUDGET_METRICS, ...SOLVER_METRICS] as const;

export const standard: Experiment = {
  title: "The default synthetic data, with weights from our search and from the paper's grid",
  metrics: TABLE_5,
  picture: { kind: "dots" },
  seeds: { quick: 3 },
  cases: (size) => [
    syntheticCase({ weights: "searched" }, BASE[size], { preset: undefined }),
    syntheticCase({ weights: "paper" }, BASE[size], { preset: "paper" }),
  ],
};

/** The paper has 43 settings too, but prints only those of `rows`. */
const SWEPT: Record<string, Record<Size, number[]>> = {
  rows: { quick: [100, 1000], paper: [1000, 3000, 5000, 7000] },
  vertices: { quick: [2, 15], paper: [1, 2, 5, 10, 20, 50] },
  features: { quick: [20, 80], paper: [50, 100, 200, 500] },
  local: { quick: [2, 10], paper: [2, 5, 10, 15] },
  global: { quick: [5, 30], paper: [5, 10, 15, 30] },
  changes: { quick: [0, 50], paper: [0, 10, 20, 50] },
  variation: { quick: [0, 0.5], paper: [0, 0.1, 0.2, 0.5] },
  density: { quick: [0.5, 5], paper: [0.5, 1, 3, 5] },
  correlation: { quick: [0, 0.99], paper: [0, 0.3, 0.6, 0.9, 0.99] },
  signalToNoise: { quick: [0.5, 5], paper: [0.5, 1, 2, 5] },
};

export const sweep: Experiment = {
  title: "Each of the generator's ten parameters in turn (Table 1)",
  metrics: TABLE_5,
  picture: { kind: "curves", x: "value" },
  cases: (size) =>
    Object.entries(SWEPT).flatMap(([parameter, values]) =>
      values[size].map((value) =>
        syntheticCase({ parameter, value }, { ...BASE[size], [parameter]: value }),
      ),
    ),
};

export const vertices: Experiment = {
  title: "Ever more vertices (Figure 3)",
  metrics: TABLE_5,
  picture: { kind: "curves", x: "vertices" },
  cases: (size) =>
    [1, 2, 5, 10, 20, ...(size === "paper" ? [50, 100] : [])].map((vertices) =>
      syntheticCase({ vertices }, { ...BASE[size], vertices }),
    ),
};

export const budgets: Experiment = {
  title: "Unknown budgets, from half as many rows again (Table 2)",
  metrics: ["localError", "globalError", "changesError", "acc", "fa", "testR2", "tuningSeconds"],
  picture: { kind: "dots" },
  seeds: { quick: 3 },
  cases(size) {
    const rows = 1.5 * generate(BASE[size]).parameters.rows;
    return (["best", "smallest"] as const).map((prefer) =>
      syntheticCase({ prefer }, { ...BASE[size], rows }, { prefer }, "unknown"),
    );
  },
};

const SHARES = [1, 0.5, 0.25];

export const weights: Experiment = {
  title: "The paper's nine pairs of weights, with its refit (Figure 14)",
  metrics: ["testR2", "mae"],
  picture: { kind: "grid", x: "smooth / √N", y: "ridge or lasso / N" },
  cases: (size) =>
    (size === "paper" ? [1000, 3000, 5000, 7000] : [400]).flatMap((rows) =>
      SHARES.flatMap((heavy) =>
        SHARES.map((smooth) =>
          syntheticCase(
            { rows, "ridge or lasso / N": heavy, "smooth / √N": smooth },
            { ...BASE[size], rows },
            {
              ridge: heavy * rows,
              lasso: heavy * rows,
              smooth: smooth * Math.sqrt(rows),
              preset: "paper",
            },
          ),
        ),
      ),
    ),
};

/** Within the reach of the slowest backend. */
const SMALL = { vertices: 3, features: 10, local: 2, global: 4, changes: 4 };

export const backends: Experiment = {
  title: "Backend against backend, on the same problems",
  metrics: ["objective", "seconds", "gap", "cuts", "cutMilliseconds"],
  picture: { kind: "dots" },
  methods: ["exact", "cutplane", "heuristic"],
  backends: BACKENDS,
  cases(size) {
    const { rows } = generate(BASE[size]).parameters;
    const smooth = Math.sqrt(rows);
    return Object.entries({ small: SMALL, default: {} }).flatMap(([problem, shape]) =>
      Object.entries({ N: rows, "√N": smooth }).map(([name, ridge]) =>
        syntheticCase({ problem, ridge: name }, { ...BASE[size], ...shape }, { ridge, smooth }),
      ),
    );
  },
};
